"""From a treebank's annotation to the trees that a parser learns and is scored on."""

from __future__ import annotations

import re
from functools import lru_cache

from .labels import PENN_FUNCTIONS, parse_label, split_label
from .tree import ROOT, Tree

# These have a place of their own for functions, so a hyphen is part of a label.
FORMATS_WITH_EDGE_LABELS = frozenset({"export", "export3", "tiger", "alpino"})

# Empty elements, and MASC's marks for speaker turns and the ends of utterances.
_NOT_WORDS = frozenset({"-NONE-", "CODE", "SU"})
# An indexed trace is no word even where the annotators forgot its -NONE-, as in `(NP-SBJ *PRO*-1)`.
_INDEXED_TRACE = re.compile(r"\*[A-Z]+\*-\d+")
# CRAFT's labels for a sentence's place in the article, which are no syntax, and stray root brackets.
_SPLICED_OUT = frozenset({"TITLE", "HEADING", "CAPTION", ROOT, ""})
_RENAMED_PHRASES = {"CIT": "FRAG"}
# Penn's tag set has one pair of tags for brackets of every shape.
_RENAMED_TAGS = {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "-LCB-": "-LRB-", "-RCB-": "-RRB-"}

# Narrower than for phrases, because some tag sets have hyphens of their own, as in `VB-S---3P`.
_ANNOTATED_TAG = re.compile(r"([A-Z$]+)(?:-[A-Z]{3}|[-=]\d+)+")


def clean(tree: Tree) -> Tree | None:
    """A copy without empty elements and indices, or None when no word is left. Function tags move to `info`."""
    words = [leaf for leaf in tree.leaves() if is_word(leaf)]
    if not words:
        return None
    whole = hyphenated_categories(tree)
    kept = {leaf: _copy(leaf, leaf in whole, index=index) for index, leaf in enumerate(words)}
    # What stands for each node in the copy: itself, or its children when it is spliced out.
    copies = {leaf: [copy] for leaf, copy in kept.items()}
    for node in tree.postorder():
        if node.word is not None:
            continue
        children = [copy for child in node.children for copy in copies.pop(child, ())]
        if not children or (node.category in _SPLICED_OUT and node is not tree):
            copies[node] = children
        else:
            kept[node] = _copy(node, node in whole)
            kept[node].adopt(children)
            copies[node] = [kept[node]]
    _redirect_secondary_edges(kept)
    return kept[tree]


def is_word(leaf: Tree) -> bool:
    if leaf.info and leaf.info.get("empty"):  # The reader knew the corpus's own empty elements.
        return False
    word = (leaf.word or "").strip()  # White space is no leaf in a Doc either.
    return bool(word) and _bare_tag(leaf.label) not in _NOT_WORDS and not _INDEXED_TRACE.fullmatch(word)


def hyphenated_categories(tree: Tree) -> set[Tree]:
    """The nodes whose hyphens mark no function tags, because their file's format has edge labels for that."""
    if (tree.info or {}).get("format") not in FORMATS_WITH_EDGE_LABELS:
        return set()
    nodes = tree.postorder()
    # Penn's brackets keep their labels when they are converted, and get no edge labels.
    may_be_penn = not any(node.stated_functions for node in nodes)
    return {
        node
        for node in nodes
        if "-" in node.label
        and not (may_be_penn and all(each in PENN_FUNCTIONS for each in parse_label(node.label).functions))
    }


def _copy(node: Tree, is_whole: bool, index: int = 0) -> Tree:
    stated = (node.stated_functions or "") if is_whole else node.stated_functions
    category, functions = split_label(node.label, node.is_leaf, stated)
    if not node.is_leaf:
        category = _RENAMED_PHRASES.get(category, category)
    elif stated is None or category in _RENAMED_TAGS:
        category = _bare_tag(category)
    copy = Tree(category, word=node.word, index=index)
    if node.info is not None:
        copy.info = dict(node.info)
    if functions or is_whole:
        copy.info = {**(copy.info or {}), "functions": functions}
    return copy


def _redirect_secondary_edges(copies: dict[Tree, Tree]) -> None:
    for copy in copies.values():
        if copy.info and "secondary" in copy.info:
            edges = copy.info["secondary"]
            copy.info["secondary"] = [(label, copies[parent]) for label, parent in edges if parent in copies]


@lru_cache(maxsize=4096)
def _bare_tag(tag: str) -> str:
    match = _ANNOTATED_TAG.fullmatch(tag)
    return match[1] if match else _RENAMED_TAGS.get(tag, tag)
