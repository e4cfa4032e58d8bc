"""One German sentence with a gap, in each format."""

from spacy_srparse.formats import TREEBANK_FORMATS, formatted, guess_format

EXPORT = """%% A header
#FORMAT 3
#BOT ORIGIN
0\tinvented
#EOT ORIGIN
#BOS 7 2 899 0 %% a comment
Darüber\t\tPROAV\t--\t\tMO\t500
muss\t\tVMFIN\t3.Sg\t\tHD\t501
,\t\t$,\t--\t\t--\t0
nachgedacht\tVVPP\t--\t\tHD\t500\tOC\t501 %% a secondary edge
#500\t\tVP\t--\t\tOC\t501
#501\t\tS\t--\t\t--\t0
#EOS 7
"""
TIGER = """<?xml version="1.0" encoding="ISO-8859-1"?>
<corpus id="x"><head/><body><s id="s7"><graph root="s7_501"><terminals>
<t id="s7_1" word="Darüber" pos="PROAV" morph="--"/><t id="s7_2" word="muss" pos="VMFIN" morph="3.Sg"/>
<t id="s7_3" word="," pos="$,"/>
<t id="s7_4" word="nachgedacht" pos="VVPP"><secedge label="OC" idref="s7_501"/></t>
</terminals><nonterminals>
<nt id="s7_500" cat="VP"><edge label="MO" idref="s7_1"/><edge label="HD" idref="s7_4"/></nt>
<nt id="s7_501" cat="S"><edge label="HD" idref="s7_2"/><edge label="OC" idref="s7_500"/></nt>
</nonterminals></graph></s></body></corpus>
"""
ALPINO = """<?xml version="1.0" encoding="UTF-8"?>
<alpino_ds version="1.3"><node cat="top" rel="top"><node begin="3" pt="let" rel="--" word="."/>
<node cat="smain" rel="--"><node begin="2" index="1" pt="vnw" rel="su" word="ik"/>
<node begin="1" pt="ww" rel="hd" word="wil"/>
<node cat="inf" rel="vc"><node index="1" rel="su"/><node begin="0" pt="ww" rel="hd" word="Slapen"/></node>
</node></node></alpino_ds>
"""
GERMAN = "(VROOT (S (VP (PROAV 0=Darüber) (VVPP 3=nachgedacht)) (VMFIN 1=muss)) ($, 2=,))"


def read(text, format=None):
    lines = text.split("\n")
    return list(TREEBANK_FORMATS[format or guess_format(lines)].read(lines, "a.txt"))


def written(treebank, format):
    return "".join(formatted(treebank, format))
