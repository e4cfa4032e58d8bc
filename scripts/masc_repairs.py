"""Mend MASC's plain tagging faults, and bring its tags in line with those of the newer treebanks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.labels import parse_label
from spacy_srparse.trees.tree import Tree

_OPENING, _CLOSING = "``", "''"
_FIXED_TAGS = {"“": _OPENING, "”": _CLOSING, ";": ":", "?": ".", "!": "."}
_RETAGGED = {
    ("so", "CC"): "RB",
    (":", ","): ":",
    ("...", ","): ":",
    ("...", "NFP"): ":",
    # Transcribers' marks for the end of an utterance, which cleaning removes under their proper tag.
    ("/", "."): "SU",
    ("/-", "."): "SU",
}


def repair_document(trees: Iterable[Tree]) -> Iterator[Tree]:
    """Takes one document's cleaned trees in order, since a quotation can run over several sentences."""
    return filter(None, map(clean, repair_tags(trees)))


def repair_tags(trees: Iterable[Tree]) -> Iterator[Tree]:
    """The same in place, for trees that may have traces and function tags."""
    in_quotation = False
    for tree in trees:
        leaves = [leaf for leaf in tree.leaves() if leaf.label != "-NONE-"]
        in_quotation = _pair_straight_quotes(leaves, in_quotation)
        for leaf in leaves:
            _retag(leaf)
        yield tree


def _pair_straight_quotes(leaves: list[Tree], in_quotation: bool) -> bool:
    """Tag the quotes as opening and closing by turns. Gives whether a quotation is left open."""
    quotes = [leaf for leaf in leaves if leaf.word == '"']
    if not quotes:
        return in_quotation
    # The sentence's own evidence comes first, so that one unpaired quote cannot upset a whole document.
    if quotes[0] is leaves[0]:
        is_open = False
    elif quotes[-1] is leaves[-1]:
        is_open = len(quotes) % 2 == 1
    else:
        is_open = in_quotation and len(quotes) % 2 == 1
    for quote in quotes:
        quote.label = _CLOSING if is_open else _OPENING
        is_open = not is_open
    if quotes[-1] is leaves[-1]:
        quotes[-1].label = _CLOSING
        return False
    return is_open or (in_quotation and len(quotes) % 2 == 0)


def _retag(leaf: Tree) -> None:
    word, phrase = (leaf.word or "").lower(), leaf.parent
    assert phrase is not None
    if leaf.label == "TO" and parse_label(phrase.label).category in ("PP", "WHPP", "QP"):
        leaf.label = "IN"
    elif (word, leaf.label) == ("now", "UH") and phrase.label == "INTJ" and len(phrase.children) == 1:
        leaf.label, phrase.label = "RB", "ADVP"
    else:
        leaf.label = _FIXED_TAGS.get(word) or _RETAGGED.get((word, leaf.label), leaf.label)
