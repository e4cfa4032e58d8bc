"""One small file in each format that is read, as text."""

from pipeline_helpers import OWL

from spacy_srparse.formats import formatted
from spacy_srparse.formats.treebanks import conll, discbracket, ptb

_GAPPED = ["(S (VP (WP 0=Qué) (VB 2=eat)) (VBP 1=do))", "(S (NNS 0=Owls) (VBP 1=hoot))"]
_ALPINO = """<?xml version="1.0" encoding="UTF-8"?>
<alpino_ds version="1.3">
  <node begin="0" cat="top" end="2" id="0" rel="top">
    <node begin="0" cat="smain" end="2" id="1" rel="--">
      <node begin="0" end="1" id="2" pt="n" rel="su" word="Cafés"/>
      <node begin="1" end="2" id="3" pt="ww" rel="hd" word="sluiten"/>
    </node>
  </node>
</alpino_ds>
"""
_CONLL = (
    "# sent_id = 1\n1\tCafés\t_\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tclose\t_\tVERB\tVBP\t_\t0\troot\t_\t_\n\n"
    * 2
)
_RELATIONS = (
    '{"words": ["Cafés", "close"], "relations": [{"type": "", "predicate": 1, "role": "A", "argument": 0}]}\n'
)

TREEBANKS = {
    "ptb": "".join(formatted(ptb.read([OWL, "(NP (NNS Cafés))"], ""), "ptb")),
    **{
        name: "".join(formatted(discbracket.read(_GAPPED, ""), name))
        for name in ("discbracket", "export", "tiger")
    },
    "alpino": _ALPINO,
    "conllu": _CONLL,
    "conllx": "".join(formatted(conll.read(_CONLL.splitlines(), ""), "conllx")),
    "jsonl": _RELATIONS * 2,
}
GRAMMAR = "S -> NP VP\nNP -> 'Cafés' | NP NP |\nVP -> 'close'\n"
DOCUMENTS = {
    "a.csv": 'Reviews\nid;text;stars\n1;"Cafés close; we ""wait""\nhere.";4\n2;They open.;5\n',
    "a.tsv": 'id\ttext\n1\t"Cafés close," we said.\n2\tThey open.\n',
    "a.jsonl": '{"id": 1, "text": "Caf\\u00e9s close.", "by": {"name": null}}\n{"id": 2, "text": "They open."}\n',
    "a.md": "---\nby: me\n---\n# Cafés\n\n> They *close* [soon](x).[^1]\n\n- One\n\n```\ncode\n```\n<p>Two</p>\n",
    "a.html": '<!DOCTYPE html><meta charset="utf-8"><!-- a --><![if b]>'
    '<p id="c">Caf&eacute;s &#99;lose.<br><script>1</script>',
}
DIALECTS = [
    "( (S (sn.e *0*) (sn (nc0 Cafés café) (aq0 old old))))\n(S (NP the café) (VP closes (.)))\n(())",
    "/*\na note\n*/\n( (IP-MAT (NP *pro*) (N##lem=a|g=m## a) (SYM \\)))\n  (ID A,1))",
]
