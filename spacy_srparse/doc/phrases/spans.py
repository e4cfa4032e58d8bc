"""Phrases as spaCy Spans, and the matches of a search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from spacy.tokens import Doc, Span, Token

from ...trees.heads import collins
from ...trees.tree import Tree


class PhraseSpan(Span):
    """A Span that knows its head without a dependency parse."""

    _phrase: Tree
    _positions: Sequence[int]  # Of the words of its tree, in the Doc.

    @property
    def root(self) -> Token:
        if "root" in self.doc.user_span_hooks or any(token.dep for token in self):
            return super().root
        return self.doc[self._positions[head_leaf(self._phrase).index]]


class _Result:
    """What a search gives: a spaCy Span where the phrase is continuous, and otherwise a stand-in for one."""

    node: Any  # A Constituent.
    named: dict[str, Match]


class SpanMatch(_Result, PhraseSpan):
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
        return self.node.text

    @property
    def root(self) -> Token:
        return self.node.head

    def __len__(self) -> int:
        return len(self.node.leaves())

    def __getitem__(self, index: Any) -> Token | list[Token]:
        return self.node.tokens[index]

    def __repr__(self) -> str:
        return self.text


Match = SpanMatch | GappedMatch


def phrase_span(doc: Doc, positions: Sequence[int], phrase: Tree, last_word: int) -> PhraseSpan:
    span = PhraseSpan(doc, positions[phrase.index], positions[last_word] + 1)
    span._phrase, span._positions = phrase, positions
    return span


def make_match(node: Any, named: dict[str, Any] | None = None) -> Match:
    match: Match = GappedMatch()
    if (span := node.span) is not None:
        match = SpanMatch(span.doc, span.start, span.end, label=node.label)
        match._phrase, match._positions = node, span._positions
    match.node, match.named = node, {name: make_match(each) for name, each in (named or {}).items()}
    return match


def head_leaf(node: Tree) -> Tree:
    """By head rules, where a treebank marks no heads."""
    while node.children:
        node = node.head_child or collins().head_child(node)
    return node
