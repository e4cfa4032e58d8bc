"""From a treebank's annotation to the trees that a parser learns and is scored on."""

from __future__ import annotations

import re
from functools import lru_cache

from .labels import parse_label
from .tree import ROOT, Tree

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
    # What stands for each node in the copy: itself, or its children when it is spliced out.
    copies = {
        leaf: [_with_info(Tree(_bare_tag(leaf.label), word=leaf.word, index=index), leaf)]
        for index, leaf in enumerate(words)
    }
    kept = {leaf: copy for leaf, (copy,) in copies.items()}
    for node in tree.postorder():
        if node.word is not None:
            continue
        children = [copy for child in node.children for copy in copies.pop(child, ())]
        label = _bare_category(node.label)
        if not children or (label in _SPLICED_OUT and node is not tree):
            copies[node] = children
        else:
            kept[node] = _with_info(Tree(label, children), node)
            copies[node] = [kept[node]]
    _redirect_secondary_edges(kept)
    return copies[tree][0]


def _redirect_secondary_edges(copies: dict[Tree, Tree]) -> None:
    for copy in copies.values():
        if copy.info and "secondary" in copy.info:
            edges = copy.info["secondary"]
            copy.info["secondary"] = [(label, copies[parent]) for label, parent in edges if parent in copies]


def is_word(leaf: Tree) -> bool:
    word = (leaf.word or "").strip()  # White space is no leaf in a Doc either.
    return bool(word) and _bare_tag(leaf.label) not in _NOT_WORDS and not _INDEXED_TRACE.fullmatch(word)


def _with_info(copy: Tree, original: Tree) -> Tree:
    if original.info is not None:
        copy.info = dict(original.info)
    if functions := _functions(original):
        copy.info = {**(copy.info or {}), "functions": functions}
    return copy


def _functions(node: Tree) -> str:
    """An edge label, or else a phrase's function tags."""
    if (edge := (node.info or {}).get("edge")) not in (None, "--"):
        return str(edge)
    return "-".join(parse_label(node.label).functions) if node.children else ""


@lru_cache(maxsize=4096)
def _bare_category(label: str) -> str:
    category = parse_label(label).category
    return _RENAMED_PHRASES.get(category, category)


@lru_cache(maxsize=4096)
def _bare_tag(tag: str) -> str:
    match = _ANNOTATED_TAG.fullmatch(tag)
    return match[1] if match else _RENAMED_TAGS.get(tag, tag)
