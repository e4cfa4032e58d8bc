"""The tree nodes that users get from a Doc, a file or a string."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from operator import eq
from typing import Any

from spacy.language import BaseDefaults
from spacy.tokens import Doc, Span, Token
from spacy.vocab import Vocab, create_vocab

from ...drawing import PICTURE_FORMATS, image, picture, scrolling
from ...errors import FormatError
from ...formats import formatted, read_sentences
from ...formats.treebanks import discbracket, ptb
from ...patterns.syntax import compile_pattern
from ...trees.analysis import Analysis, shown_nodes
from ...trees.binarization import binarized
from ...trees.cleaning import hyphenated_categories
from ...trees.gaps import blocks, has_gap
from ...trees.heads import collins
from ...trees.preparation import mark_edge_heads
from ...trees.tree import Tree
from ..records import CONSTITUENCY, DISCONTINUOUS, StoredParse
from ..sentence_docs import tree_doc
from .spans import GappedMatch, Match, SpanMatch, head_leaf, make_match, phrase_span

__all__ = ["Constituent", "DiscontinuousConstituent", "GappedMatch", "SpanMatch"]  # Pickles name these.

_LINE_END = re.compile(r"\r\n?|\n")
_FIRST_LABEL = re.compile(r"\(\s*([^\s()]+)")
_NUMBERED_WORD = re.compile(r"\s\d+=[^\s()]+\s*\)", re.ASCII)
_PLAIN_WORD = re.compile(r"\s(?!\d+=)[^\s()]+\s*\)", re.ASCII)


class Constituent(Tree):
    """A phrase, or a word under its tag, tied to the tokens of its Doc.

    Nodes are equal if they have the same labels over the same words, at the same places in their sentences.
    So no two nodes of one tree are equal.
    """

    __slots__ = ()
    default_format = "ptb"
    _store = CONSTITUENCY

    # Shared by a tree's nodes: the Doc, its words, the score, and any phrases' confidences.
    # A tree that was read has its root in place of the Doc, until that is needed.
    _origin: Any

    @classmethod
    def from_stored(cls, doc: Doc, parse: StoredParse, analysis: Analysis) -> Constituent:
        confidences: dict[Tree, float] = {}
        nodes = shown_nodes(
            analysis, parse.words(doc), cls, (doc, parse.positions, analysis.score, confidences)
        )
        if analysis.confidences:
            confidences.update(zip(nodes[len(analysis.tags) :], analysis.confidences, strict=True))
        return nodes[-1]

    @staticmethod
    def from_string(text: str) -> Constituent:
        """One tree in Penn's brackets, or in discbracket. Its outermost bracket is its root."""
        if not isinstance(text, str):
            raise FormatError(f"Expected a tree in brackets as a string, not {type(text).__name__}.")
        text = text.removeprefix("\ufeff").strip()
        if not text.startswith("("):
            raise FormatError(f"Expected a tree in brackets, as in (NP (NNS owls)), found {text[:40]!r}.")
        lines = _LINE_END.split(text)
        format = "discbracket" if _NUMBERED_WORD.search(text) and not _PLAIN_WORD.search(text) else "ptb"
        trees = list(islice(read_sentences(format, lines, "<string>"), 2))
        if len(trees) != 1:
            found = "several. For a file of trees, use read_trees" if trees else f"none in {text[:40]!r}"
            raise FormatError(f"Expected one tree in brackets, found {found}.")
        (tree,) = trees
        outermost = _FIRST_LABEL.match(text)
        if outermost and outermost[1] != tree.label and len(tree.children) == 1:  # The reader added a root.
            (child,) = tree.children
            child.parent, child.info = None, {**(tree.info or {}), **(child.info or {})}
            tree = child
        return as_constituent(tree)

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
        """The phrase's words, without white space."""
        doc, positions = self._place()
        return [doc[positions[leaf.index]] for leaf in self.leaves()]

    @property
    def span(self) -> Span | None:
        """None when the phrase has a gap."""
        words = [node.index for node in self.postorder() if node.word is not None]
        if not words or max(words) - self.index >= len(words):
            return None
        return phrase_span(*self._place(), self, max(words))

    @property
    def head(self) -> Token | None:
        """None only in a failed parse, which has no words."""
        doc, positions = self._place()
        leaf = head_leaf(self)
        return doc[positions[leaf.index]] if leaf.is_leaf else None

    @property
    def blocks(self) -> list[Span]:
        """The phrase's continuous parts."""
        doc, positions = self._place()
        return [doc[positions[run[0].index] : positions[run[-1].index] + 1] for run in blocks(self)]

    @property
    def text(self) -> str:
        """As the Doc has it, or for a tree that was read, with a space between words. A gap is an ellipsis."""
        if isinstance(self._origin[0], Doc):
            return " … ".join(block.text for block in self.blocks)
        return " … ".join(" ".join(leaf.word or "" for leaf in run) for run in blocks(self))

    @property
    def gap_degree(self) -> int:
        """The number of gaps in the phrase."""
        return len(blocks(self)) - 1

    def search(self, pattern: str) -> list[Match]:
        """The nodes here and below that match a Tregex pattern, in pre-order."""
        return [make_match(*found) for found in compile_pattern(pattern).search(self)]

    def binarized(self) -> Constituent:
        """A copy in which each head takes one sister at a time, as in the parser. An @NP is part of an NP."""
        collins().mark(self)
        copy = binarized(self)
        for node in copy.postorder():
            node._origin = self._origin
        return copy  # type: ignore[return-value]

    def to_string(self, format: str | None = None) -> str:
        """By default in its parser's format: `ptb` or `discbracket`."""
        format = format or self.default_format
        if format in PICTURE_FORMATS:
            return picture(self._drawable(), format)
        if format == "discbracket":  # A file would number a phrase's words from 0, and so hide its gaps.
            return discbracket.to_string(self)
        return "".join(formatted([self], format)).rstrip("\n")

    def to_nltk(self) -> Any:
        """An `nltk.Tree`, whose leaves are escaped as in `to_string`, so that its own string can be read."""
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
            built[id(node)] = NltkTree(ptb.escape(node.label), children or _nltk_words(node))
        return built[id(self)]

    def to_image(self, format: str = "png") -> bytes:
        """The content of a `png` or `pdf` file."""
        return image([self._drawable()], format)

    def _repr_svg_(self) -> str | None:
        return self.to_string("svg") if self.leaves() else None

    def _repr_html_(self) -> str | None:
        return scrolling(self) if self.leaves() else None

    def __str__(self) -> str:
        return self.to_string()

    def __repr__(self) -> str:
        return discbracket.to_string(self) if has_gap(self) else self.to_string()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Constituent):
            return NotImplemented
        return self is other or all(map(eq, _outline(self), _outline(other)))

    def __hash__(self) -> int:
        """Kept, and so without the labels, which users change."""
        if self._hash is None:
            unhashed = [self]
            for node in unhashed:
                unhashed += [child for child in node.children if child._hash is None]  # type: ignore[misc]
            for node in reversed(unhashed):
                node._hash = hash((node.word, node.index, *[child._hash for child in node.children]))
        return self._hash

    def _drawable(self) -> Constituent:
        if not self.leaves():
            raise FormatError.at((self.info or {}).get("source", ""), "a failed parse has no words to draw")
        return self

    def _place(self) -> tuple[Doc, Sequence[int]]:
        """The Doc, and where the tree's words are in it."""
        if isinstance(root := self._origin[0], Tree):
            self._origin[0] = tree_doc(self._store, root, _vocab())
        return self._origin[0], self._origin[1]


class DiscontinuousConstituent(Constituent):
    __slots__ = ()
    default_format = "discbracket"
    _store = DISCONTINUOUS


def as_constituent(tree: Tree) -> Constituent:
    """Turn a reader's tree, in place, into nodes for users."""
    for node in hyphenated_categories(tree):
        node.info = {**(node.info or {}), "functions": node.stated_functions or ""}
    kind: type[Constituent] = Constituent
    format = (tree.info or {}).get("format")
    if format != "ptb" if format else has_gap(tree):
        kind = DiscontinuousConstituent
        mark_edge_heads(tree)
    nodes = tree.postorder()
    origin = [tree, range(sum(node.word is not None for node in nodes)), None, {}]
    for node in nodes:
        node.__class__, node._origin = kind, origin
    return tree  # type: ignore[return-value]


@cache
def _vocab() -> Vocab:
    """One for all the trees that are read, so that their Docs can be joined."""
    return create_vocab("xx", BaseDefaults)


def _outline(tree: Tree) -> Iterator[tuple[Any, ...]]:
    return ((node.label, node.word, node.index, len(node.children)) for node in tree.subtrees())


def _nltk_words(node: Tree) -> list[str]:
    """NLTK would take a last backslash and the bracket after it for a part of the word."""
    return [] if node.word is None else [re.sub(r"\\$", "-U+005C-", ptb.escape(node.word))]
