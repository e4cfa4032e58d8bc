"""English words that tell whether a full stop ends a sentence. Abbreviations are listed without it."""

from ...formats.english import word_set

# These lead up to something, so they never end a sentence.
LEADING_ABBREVIATIONS = word_set("""
    mr mrs ms mx messrs mme mlle dr drs prof profs rev fr hon pres gov sen supt insp
    gen adm capt cmdr col cpl lt maj pvt sgt mt e.g eg i.e ie cf viz vs v.s approx attn
    p.s p.p.s asst lieut brig cdr pfc msgr atty
""")

# Ordinary words too, or rare: abbreviations only before a number.
NUMBER_ABBREVIATIONS = word_set("""
    no nos nr fig figs tab eq eqs eqn ref refs sec sect ch chap art para pg pp vol vols op ex ext
    tel ph rm ste ca est max min ver mar sat sun wed
""")

MONTHS = word_set("jan feb mar apr jun jul aug sep sept oct nov dec")
WEEKDAYS = word_set("mon tue tues wed thu thur thurs fri sat sun")

# These stand inside a sentence more often than at its end.
ABBREVIATIONS = word_set("""
    al etc inc ltd co corp bros llc dept univ assn assoc govt jr sr esq ph.d st ave blvd rd hwy apt ft
    jan feb apr jun jul aug sep sept oct nov dec mon tue tues thu thur thurs fri
    fig figs eq eqs vol vols pp eds ibid suppl resp incl excl esp misc avg sp spp subsp var
    oz lb lbs tsp tbsp pt qt sq hr hrs yr yrs mos wk wks
    mgr mgmt mfg mfr acct amt appt bldg dist div intl natl inst dep secy treas pkg qty doz
    ln pkwy sts mts twp yd yds abbr obs orig transl illus assy tel
""")

# Ordinary words too: abbreviations before a word in lower case, if the writer starts sentences with capitals.
SHORTENED_WORDS = word_set("""
    feat prod dir arr comp ed trans pub est min mins max sec secs temp gal in lit fl ref reg admin exec sub
    prep cont ext int opp pop mod vet lab tech doc spec std cap cert chem eng lib math med sci
    mi km cm mm kg mg ml
""")

# Ordinary words too: with a capital and before a name, titles or credits.
TITLES = word_set("Rep Reps Sens Amb Det Ft Feat Prod Dir Assoc Exec")

DOMAINS = word_set("Com Org Net Edu Gov COM ORG NET")

EXCLAIMED_NAMES = word_set("Yahoo Jeopardy Wham")

# As in: "Why?" Ann asked.
REPORTING_VERBS = word_set("""
    said says asked asks cried shouted yelled called replied answered whispered exclaimed wondered
    demanded screamed muttered added
""")
