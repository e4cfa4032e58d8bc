"""Texts of several lines, for the sentence splitter and the text reader. A bar marks where a new one starts."""

LINES = [
    *(
        f"What to buy:\n|{first} fresh milk\n|{second} six large brown eggs\n|The shop shuts at five."
        for first, second in ("--", "**", "••", ("1.", "2."), ("1)", "2)"), ("(a)", "(b)"))
    ),
    "Steps:\n|1. Mix\n|2. Bake",
    "Bring these\n|- a map\n|- a good strong torch\n|Ann has the rest.",
    "- a map that shows every path over the hills and\n  down to the coast\n|- a torch",
    "- a map that shows every path over hills from\nLeeds to the coast, and all of the streams too\n|- a torch",
    "First Steps\n|The kit fits in a small bag.",
    "Results and discussion\n|Marsh counted forty owls in the valley during the winter of that year.",
    "A Field Guide to the Owls of Northern Europe\n|Owls hunt at night.",
    "2.1 Methods\n|Traps were set each night along the edge of the wood and\nchecked again at dawn.",
    "CHAPTER ONE\n|The Barn\n|It stood alone at the end of the lane.",
    "Find us\n|Turn left here.",
    "- Feed the hens.\n|- Shut the gate.\n|1) Walk home.\n|2) Rest.",
    "Notes\n|=====\n|Owls hoot.",
    "Dear Ann,\n|Tom says that the roof of the barn is mended.",
    "Ann Marsh\n|12 Mill Lane\n|Leeds",
    "my phone will not charge\n|it was fine yesterday\n|please help",
    "the train was late again\n|nobody told us anything\n|we waited for two hours",
    "THE GOODS ARE SOLD AS SEEN AND THE SELLER GIVES NO\n"
    "WARRANTY OF ANY KIND THAT THEY ARE FIT FOR ANY ONE\nPURPOSE WHATEVER.",
    "At noon, when the crowd had waited for hours, Air Force\nOne landed at last.",
    "She wrote that\nTom would mend the roof of the barn in the spring.",
    "We flew from\nLeeds to Rome.",
    "Last spring she visited\nNew York with us.",
    "When the rain stopped at last,\nI went out to feed the hens.",
    "The owl\nhunts at night in the old barn\nby the river.",
    "For years he wrote long reviews about\nThe Beatles and other bands.",
    "The count was lower than we had hoped for\n- only nine birds were seen in all of May\n"
    "- and so we went out and counted them all\nagain.",
    "so what we did then was to go down to the river and look\n"
    "for the nest which we had seen the year before but it\nwas gone",
]

PROSE = (
    "The survey was begun in 1998 by Ann Marsh and T. Reed of the Northern Owl Trust, who had read about it in "
    "The Times. Each spring - weather permitting - they walked from Leeds to York, and I went with them. By May "
    'they had counted 12. "Why so few?" asked Dr. Lee (a vet from St. Albans). The Department of Farming and Rural '
    "Affairs gave three reasons: Roads, poison and the loss of old barns. Nobody in the U.S. Embassy agreed, "
    "although Mr. J. K. Hill wrote on 3 June 2004 that it was Britain's best study."
)
