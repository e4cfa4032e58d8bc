"""From the phrase parsers' records in Docs to the trees and lines of files."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc

from ..formats.treebanks.ptb import ROOT_LABELS
from ..trees.analysis import shown_nodes
from ..trees.tree import Tree
from .phrases.strings import BRACKET_FORMATS, stored_string
from .records import CONSTITUENCY, RecordStore, texts

_OF_THE_OLD_TREE = ("edge", "functions", "secondary")


def doc_trees(store: RecordStore, doc: Doc, original: Any) -> Iterator[Tree]:
    lemmas = texts(doc, doc.to_array("LEMMA").tolist()) if doc.has_annotation("LEMMA") else None
    for parse in store.read_all(doc):
        nodes = shown_nodes(parse.analyses[0], parse.words(doc), Tree)
        leaves, root = nodes[: len(parse.positions)], nodes[-1]
        root.info = {"format": "ptb" if store is CONSTITUENCY else "discbracket"}
        if lemmas:
            for leaf, position in zip(leaves, parse.positions, strict=True):
                if lemmas[position]:
                    leaf.info = {**(leaf.info or {}), "lemma": lemmas[position]}
        if isinstance(original, Tree):
            _take_over(original, root, leaves)
        yield root


def bracket_lines(store: RecordStore, doc: Doc, original: Any, format: str) -> list[str] | None:
    """What the format's writer makes of `doc_trees`, many times sooner. None where it takes those trees."""
    if format not in BRACKET_FORMATS or isinstance(original, Tree):
        return None
    strings = [stored_string(doc, parse, format) for parse in store.read_all(doc)]
    return None if None in strings else [f"{string}\n" for string in strings]


def _take_over(original: Tree, root: Tree, leaves: list[Tree]) -> None:
    """A treebank's id, root label and notes on words, so that its scorers take the parse."""
    if original.label in ROOT_LABELS:
        root.label = original.label
    if original.info and "id" in original.info:
        root.info = {**(root.info or {}), "id": original.info["id"]}
    for leaf, given in zip(leaves, original.leaves(), strict=False):
        if given.info and given.word == leaf.word:
            kept = {key: value for key, value in given.info.items() if key not in _OF_THE_OLD_TREE}
            leaf.info = {**(leaf.info or {}), **kept}
