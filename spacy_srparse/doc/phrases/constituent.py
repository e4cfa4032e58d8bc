"""The tree nodes that users get from a Doc, and the matches of a search among them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from spacy.tokens import Doc, Span, Token

from ...drawing import PICTURE_FORMATS, picture, scrolling
from ...errors import FormatError
from ...formats import formatted
from ...formats.treebanks import discbracket
from ...patterns.syntax import compile_pattern
from ...trees.analysis import Analysis, unflatten
from ...trees.binarization import binarized
from ...trees.gaps import blocks, has_gap
from ...trees.tree import Tree
from ..records import StoredParse


class Constituent(Tree):
    """A phrase, or a word under its tag, tied to the tokens of its Doc."""

    __slots__ = ()
    default_format = "ptb"

    # Shared by a tree's nodes: the Doc, its words, the score, and any phrases' confidences.
    _origin: tuple[Doc, Sequence[int], float | None, dict[Tree, float]]

    @classmethod
    def from_stored(cls, doc: Doc, parse: StoredParse, analysis: Analysis) -> Constituent:
        confidences: dict[Tree, float] = {}
        nodes = unflatten(
            analysis, parse.words(doc), cls, (doc, parse.positions, analysis.score, confidences)
        )
        if analysis.confidences:
            confidences.update(zip(nodes[len(analysis.tags) :], analysis.confidences, strict=True))
        return nodes[-1]

    @property
    def score(self) -> float | None:
        """The model's score of the whole tree, at its root; None elsewhere, and for a treebank's tree."""
        return self._origin[2] if self.parent is None else None

    @property
    def confidence(self) -> float | None:
        """From 0 to 1, for a phrase whose parser had `confidence` on."""
        return self._origin[3].get(self)

    @property
    def tokens(self) -> list[Token]:
        doc, positions, *_ = self._origin
        return [doc[positions[leaf.index]] for leaf in self.leaves()]

    @property
    def span(self) -> Span | None:
        """None when the phrase has a gap."""
        doc, positions, *_ = self._origin
        leaves = self.leaves()
        if leaves[-1].index - self.index >= len(leaves):
            return None
        return doc[positions[self.index] : positions[leaves[-1].index] + 1]

    @property
    def head(self) -> Token | None:
        """None only in a treebank's tree that marks no heads."""
        doc, positions, *_ = self._origin
        node: Tree = self
        while node.head_child is not None:
            node = node.head_child
        return doc[positions[node.index]] if node.is_leaf else None

    @property
    def blocks(self) -> list[Span]:
        """The phrase's continuous parts."""
        doc, positions, *_ = self._origin
        return [doc[positions[run[0].index] : positions[run[-1].index] + 1] for run in blocks(self)]

    @property
    def gap_degree(self) -> int:
        return len(blocks(self)) - 1

    def search(self, pattern: str) -> list[Match]:
        """The nodes here and below that match a Tregex pattern, in pre-order."""
        return [make_match(*found) for found in compile_pattern(pattern).search(self)]

    def binarized(self) -> Constituent:
        """A copy in which each head takes one sister at a time, as in the parser. An @NP is part of an NP."""
        copy = binarized(self)
        for node in copy.postorder():
            node._origin = self._origin
        return copy  # type: ignore[return-value]

    def to_string(self, format: str | None = None) -> str:
        """By default in its parser's format: `ptb` or `discbracket`."""
        format = format or self.default_format
        if format in PICTURE_FORMATS:
            return picture(self, format)
        if format == "discbracket":  # A file would number a phrase's words from 0, and so hide its gaps.
            return discbracket.to_string(self)
        return "".join(formatted([self], format)).rstrip("\n")

    def to_nltk(self) -> Any:
        """An `nltk.Tree`, whose leaves are the words as they stand in the Doc."""
        try:
            from nltk import Tree as NltkTree
        except ImportError:
            raise ImportError("to_nltk() needs NLTK: install nltk, or this package's `nltk` extra.") from None
        if has_gap(self):
            raise FormatError(
                "This tree has a gap, which nltk.Tree cannot hold; use to_string('discbracket')."
            )
        built: dict[int, Any] = {}
        for node in self.postorder():
            children = [built.pop(id(child)) for child in node.children]
            built[id(node)] = NltkTree(node.label, children or [node.word])
        return built[id(self)]

    def _repr_svg_(self) -> str:
        return self.to_string("svg")

    def _repr_html_(self) -> str:
        return scrolling(self)

    def __str__(self) -> str:
        return self.to_string()


class DiscontinuousConstituent(Constituent):
    __slots__ = ()
    default_format = "discbracket"


class _Result:
    """What a search gives: a spaCy Span where the phrase is continuous, and otherwise a stand-in for one."""

    node: Constituent
    named: dict[str, Match]


class SpanMatch(_Result, Span):
    """A Span with the node's label."""

    @property
    def span(self) -> Span:
        return self


class GappedMatch(_Result):
    span = None

    @property
    def label_(self) -> str:
        return self.node.label

    @property
    def text(self) -> str:
        return " … ".join(block.text for block in self.node.blocks)

    def __len__(self) -> int:
        return len(self.node.leaves())

    def __getitem__(self, index: Any) -> Token | list[Token]:
        return self.node.tokens[index]

    def __repr__(self) -> str:
        return self.text


Match = SpanMatch | GappedMatch


def make_match(node: Any, named: dict[str, Any] | None = None) -> Match:
    span = node.span
    match = GappedMatch() if span is None else SpanMatch(span.doc, span.start, span.end, label=node.label)
    match.node, match.named = node, {name: make_match(each) for name, each in (named or {}).items()}
    return match
