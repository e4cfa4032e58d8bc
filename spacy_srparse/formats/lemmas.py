"""English lemmas from words and their Penn tags, for pipelines that have no lemmatizer."""

from __future__ import annotations

import re
from functools import lru_cache

from .english import word_classes, word_set


def _forms(text: str) -> dict[str, str]:
    """From entries such as `go:went,gone`."""
    entries = (entry.partition(":") for entry in text.split())
    return {form: lemma for lemma, _, forms in entries for form in forms.split(",")}


_VERBS = _forms("""
    be:am,is,are,was,were,been,being,'m,'re,'s,m,s,re,ai have:has,had,having,'ve,ve,'d do:does,did,done,doing
    go:goes,went,gone,going,gon want:wan can:ca will:wo,'ll,ll shall:sha arise:arose,arisen awake:awoke,awoken
    bear:bore,born,borne beat:beaten begin:began,begun bend:bent bind:bound bite:bit,bitten bleed:bled blow:blew,blown
    break:broke,broken breed:bred bring:brought build:built burn:burnt buy:bought catch:caught choose:chose,chosen
    cling:clung come:came creep:crept deal:dealt die:dying,died,dies dig:dug dive:dove draw:drew,drawn dream:dreamt
    drink:drank,drunk drive:drove,driven dwell:dwelt eat:ate,eaten fall:fell,fallen feed:fed feel:felt fight:fought
    find:found flee:fled fling:flung fly:flew,flown forbid:forbade,forbidden forsake:forsook,forsaken
    freeze:froze,frozen get:got,gotten give:gave,given grind:ground grow:grew,grown hang:hung hear:heard
    hide:hid,hidden hold:held keep:kept kneel:knelt know:knew,known lay:laid lead:led leap:leapt learn:learnt
    leave:left lend:lent lie:lay,lain,lying,lied,lies light:lit lose:lost make:made mean:meant meet:met pay:paid
    prove:proven ride:rode,ridden ring:rang,rung rise:rose,risen run:ran say:said see:saw,seen seek:sought sell:sold
    send:sent sew:sewn shake:shook,shaken shine:shone shoot:shot show:shown shrink:shrank,shrunk sing:sang,sung
    sink:sank,sunk sit:sat slay:slew,slain sleep:slept slide:slid smell:smelt sow:sown speak:spoke,spoken speed:sped
    spell:spelt spend:spent spill:spilt spin:spun spit:spat spoil:spoilt spring:sprang,sprung stand:stood
    steal:stole,stolen stick:stuck sting:stung stink:stank,stunk stride:strode strike:struck,stricken string:strung
    strive:strove,striven swear:swore,sworn sweep:swept swell:swollen swim:swam,swum swing:swung take:took,taken
    teach:taught tear:tore,torn tell:told think:thought throw:threw,thrown tie:tying,tied,ties tread:trod,trodden
    wake:woke,woken wear:wore,worn weave:wove,woven weep:wept win:won wind:wound write:wrote,written
    shed:shed wed:wed embed:embed use:used,using,uses expel:expelled,expelling
""")
_NOUNS = _forms("""
    child:children grandchild:grandchildren foot:feet tooth:teeth goose:geese mouse:mice louse:lice ox:oxen
    calf:calves half:halves knife:knives leaf:leaves life:lives loaf:loaves self:selves shelf:shelves thief:thieves
    wife:wives wolf:wolves analysis:analyses crisis:crises diagnosis:diagnoses hypothesis:hypotheses thesis:theses
    criterion:criteria phenomenon:phenomena bacterium:bacteria fungus:fungi nucleus:nuclei stimulus:stimuli
    alumnus:alumni index:indices matrix:matrices bus:buses gas:gases toe:toes shoe:shoes
""")
_ONLY_PLURAL = word_set("""
    people series species means news clothes goods jeans pants trousers scissors thanks regards headquarters politics
    economics whereabouts surroundings
""")
_DEGREES = _forms(
    "good:better,best bad:worse,worst far:further,farther,furthest,farthest more:more most:most"
)
_OTHERS = _forms("""
    I:i,me we:us,'s he:him she:her they:them,'em not:n't,nt to:na,ta a:an this:these that:those would:'d can:ca
    will:wo,'ll,ll shall:sha
""")
_PLAIN_QUOTES = str.maketrans("“”‘’", "\"\"''")
_PREFIXES = re.compile(r"(?:be|fore?|inter|mis|out|over|re|under|un|up|with)(?=[a-z]{3})")
_ENDINGS = {"VBD": "ed", "VBN": "ed", "VBG": "ing", "JJR": "er", "RBR": "er", "JJS": "est", "RBS": "est"}
# Stems that have lost an e, by their spelling alone: mak-ing, lov-ed, danc-ed, judg-ed, tabl-ed, relat-ed.
_LOST_E = re.compile(
    r"(?:^(?:[^aeiou]*|s?qu)[aeiouy][^aeiouwxy]|[cuv]|[^sz][sz]|[^gn]g|(?:ch|r)ang|eng|[^aeiourwl]l|[^aeo]at|[^aeiou]u[drt]|[^aeo]i[dnr])$"
)


@lru_cache(maxsize=1 << 16)
def lemma(word: str, tag: str) -> str:
    lower = word.lower().replace("’", "'")
    if tag in ("NNS", "NNPS"):
        if lower in _ONLY_PLURAL or not lower[:1].isalpha():
            return lower if tag == "NNS" else word
        singular = _NOUNS.get(lower) or _without_s(lower)
        if tag == "NNS" or not lower.startswith(singular):
            return singular if tag == "NNS" else singular.capitalize()
        return word[: len(singular)]
    if tag in ("POS", "``", "''"):
        return "'s" if tag == "POS" else word.translate(_PLAIN_QUOTES)
    if tag.startswith(("NNP", "ADD", "SYM", "NFP")) or not any(map(str.isalpha, word)):
        return word
    if tag.startswith("VB"):
        return _verb(lower, tag)
    if tag in _ENDINGS:
        if tag[0] == "R" and lower in ("better", "best"):
            return "well"
        return _DEGREES.get(lower) or _stem(lower, _ENDINGS[tag], "JJ")
    if tag in ("PRP", "RB", "TO", "DT", "MD"):
        return _OTHERS.get(lower, lower)
    # "French" keeps its capital, and "Big" at the start of a sentence does not.
    return word if tag == "JJ" and word_classes().get(lower, "").endswith("/name") else lower


def _verb(word: str, tag: str) -> str:
    if tag in ("VB", "VBP"):  # "found" and "lay" are verbs of their own.
        return _VERBS[word] if _VERBS.get(word) in ("be", "have", "want") else word
    if word in _VERBS:
        return _VERBS[word]
    if (prefix := _PREFIXES.match(word)) and word[prefix.end() :] in _VERBS:
        whole = prefix[0] + _VERBS[word[prefix.end() :]]
        if whole in word_classes() or not word.endswith(("s", "ed", "ing")):
            return whole
    return _without_s(word) if tag == "VBZ" else _stem(word, _ENDINGS.get(tag, "ed"), "VB")


def _without_s(word: str) -> str:
    if word.endswith("men"):
        return word[:-2] + "an"
    if len(word) < 3 or not word.endswith("s") or word.endswith(("ss", "is")):
        return word
    if word.endswith("ies") and len(word) > 4:
        return _first_known([word[:-3] + "y", word[:-1]])
    if word.endswith(("sses", "shes", "ches", "xes", "zzes", "oes")):
        return _first_known([word[:-2], word[:-1]])
    return _first_known([word[:-1], word[:-2]]) if word.endswith("ses") else word[:-1].removesuffix("'")


def _stem(word: str, ending: str, word_class: str) -> str:
    stem = word.removesuffix(ending)
    if stem == word or len(stem) < 2:
        return word
    if stem.endswith("i") and ending != "ing":
        return stem[:-1] + "y"
    if stem.endswith("e"):
        return stem if ending == "ing" else stem + "e"
    if len(stem) > 3 and stem[-1] == stem[-2]:
        return _first_known(
            [stem, stem[:-1], stem + "e"] if stem[-1] in "flsz" else [stem[:-1], stem], word_class
        )
    return _first_known([stem + "e", stem] if _LOST_E.search(stem) else [stem, stem + "e"], word_class)


def _first_known(candidates: list[str], word_class: str = "") -> str:
    """The likeliest comes first, and stands unless only another is a common word."""
    classes = {each: word_classes().get(each, "/name") for each in candidates}
    common = [each for each in candidates if not classes[each].endswith("/name")]
    fitting = [each for each in common if classes[each].startswith((word_class, "NN"))]
    return (fitting or common or candidates)[0]
