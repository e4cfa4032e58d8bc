"""What bracket files do beyond `(TAG word)`: lemmas, words without tags, morphology in labels, and ids.

Each function changes in place a tree that has just been read.
"""

from __future__ import annotations

import re

from ...errors import FormatError
from ...trees.tree import Tree

_PENN_TAG = re.compile(
    r"C[CD]|P?DT|EX|FW|IN|JJ[RS]?|MD|NNP?S?|POS|PRP\$?|RB[RS]?|RP|TO|UH|VB[DGNPZ]?|W(?:DT|P\$?|RB)|[.,:]"
)
_EMPTY_ELEMENT = re.compile(r"\*(?:\w+\*)?(?:-\d+)?")
_NULL = re.compile(r"0(?:-\d+)?")
_SPMRL = re.compile(r"(.+?)##(.*)##(.*)")


def settle_loose_words(root: Tree, loose: set[Tree], had_lemmas: bool) -> bool:
    """Make leaves of the words that stood in no `(TAG word)` of their own. Says whether the file has lemmas."""
    holders = [node for node in root.postorder() if not loose.isdisjoint(node.children)]
    pairs = {node for node in holders if len(node.children) == 2 and loose.issuperset(node.children)}
    tagged = [leaf for leaf in root.leaves() if leaf not in loose and not _is_empty(leaf)]
    has_lemmas = had_lemmas or (
        len(pairs) > len(tagged) and 2 * sum(map(_is_lemmatised, pairs)) >= len(holders)
    )
    has_penn_tags = any(_PENN_TAG.fullmatch(leaf.label) for leaf in tagged)
    for node in holders:
        first = next(child for child in node.children if child in loose)
        if len(node.children) == 1 or (has_lemmas and node in pairs):
            lemma = node.children[1].word if node in pairs else None
            node.word, node.children = first.word, []
            node.info = {**(first.info or {}), **({"lemma": lemma} if lemma else {})} or None
        elif _PENN_TAG.fullmatch(node.label):
            raise FormatError(f"expected ')' after the word {first.word!r}")
        elif has_penn_tags and not loose.issuperset(node.children):
            raise FormatError(f"the word {first.word!r} has no tag, or a bracket is missing near it")
    n_words = 0
    for node in root.postorder():
        node.index = n_words if node.is_leaf else node.children[0].index
        n_words += node.is_leaf
    return has_lemmas


def read_annotated_labels(root: Tree) -> None:
    """The SPMRL treebanks have labels such as `NC##lem=chat|g=m##`."""
    for node in root.postorder():
        if match := _SPMRL.fullmatch(node.label):
            features = [each for each in match[2].split("|") if each not in ("", "_")]
            known = {
                "annotation": f"##{match[2]}##",
                "lemma": next((each[4:] for each in features if each.startswith("lem=")), ""),
                "morph": "|".join(each for each in features if not each.startswith("lem=")),
            }
            node.label = match[1] + match[3]
            node.info = {**(node.info or {}), **{name: value for name, value in known.items() if value}}


def sentence_id(root: Tree) -> str | None:
    """The Penn historical corpora end each tree with `(ID TEXT,1.1)`."""
    last = root.children[-1]
    return last.word if last.label == "ID" and len(root.children) > 1 else None


def has_historical_clauses(root: Tree) -> bool:
    return any(
        child.label.startswith(("IP-MAT", "IP-SUB", "IP-IMP", "CP-QUE", "CP-THT")) for child in root.children
    )


def mark_empty_elements(root: Tree, is_historical: bool) -> None:
    """These treebanks have no -NONE-: they write `(NP-SBJ *pro*)` and `(C 0)`."""
    for leaf in root.leaves():
        is_null = _NULL.fullmatch(leaf.word or "") and not leaf.label.startswith(("NUM", "CD"))
        is_note = leaf.label.startswith("CODING") or (leaf.label == "ID" and leaf.parent is root)
        if _is_empty(leaf) or (is_historical and (is_null or is_note)):
            leaf.info = {**(leaf.info or {}), "empty": True}


def _is_empty(leaf: Tree) -> bool:
    return (
        bool(_EMPTY_ELEMENT.fullmatch(leaf.word or "")) and leaf.label[:1].isalpha() and leaf.label != "SYM"
    )


def _is_lemmatised(node: Tree) -> bool:
    """Tells `(vmip3s0 juega jugar)` from `(NP the owl)`."""
    word, lemma = ((child.word or "").casefold() for child in node.children)
    return word[:2] == lemma[:2] or any(map(str.isdigit, node.label))
