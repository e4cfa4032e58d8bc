"""What a search gives: a spaCy Span where the phrase is continuous, and otherwise a stand-in for one."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from spacy.tokens import Span, Token

if TYPE_CHECKING:
    from .constituent import Constituent


class _Result:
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
