"""benepar's five extensions, so that code written for it runs unchanged.

They see a tree as spans: a unary chain is one constituent with several labels, and a tag is no label.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from ...errors import NonConstituentException
from ...formats.treebanks import ptb
from ...trees.analysis import shown_nodes
from ...trees.tree import Tree
from ..records import CONSTITUENCY, StoredParse
from ..registration import set_getter
from .spans import phrase_span
from .strings import stored_string


def register_benepar_extensions() -> None:
    for getter in (labels, parse_string, constituents, children, parent):
        set_getter(Span, getter.__name__, getter)
    for getter in (labels, parse_string, parent):
        set_getter(Token, getter.__name__, partial(_of_token, getter))


def labels(span: Span) -> tuple[str, ...]:
    node, _ = _find(span)
    return tuple(each.label for each in _chain(node) if not each.is_leaf) if node else ()


def parse_string(span: Span) -> str:
    if (place := _place(span)) is None:
        return ""
    parse, first, last = place
    is_sentence = first == parse.positions[0] and last == parse.positions[-1]
    if is_sentence and (string := stored_string(span.doc, parse, "ptb", with_root=False)):
        return string
    return ptb.to_string(_node_at(span, *place)[0])


def constituents(span: Span) -> Iterator[Span]:
    node, span_of = _find(span)
    below = node.subtrees() if node else ()
    return (
        span_of(each) for each in below if each is node or (each.parent and len(each.parent.children) > 1)
    )


def children(span: Span) -> Iterator[Span]:
    node, span_of = _find(span)
    return map(span_of, _chain(node)[-1].children if node else ())


def parent(span: Span) -> Span | None:
    node, span_of = _find(span)
    return span_of(node.parent) if node and node.parent and len(node.parent.children) > 1 else None


def _of_token(getter: Callable[[Span], Any], token: Token) -> Any:
    return getter(token.doc[token.i : token.i + 1])


def _chain(node: Tree) -> list[Tree]:
    chain = [node]
    while len(chain[-1].children) == 1:
        chain.append(chain[-1].children[0])
    return chain


class _SpanIndex:
    """A sentence's outermost node over each range of words."""

    latest: _SpanIndex | None = None  # Walking a tree asks about one sentence many times over.

    def __init__(self, doc: Doc, parse: StoredParse) -> None:
        self.record = parse.record
        self.last_words: dict[Tree, int] = {}
        *nodes, root = shown_nodes(parse.analyses[0], parse.words(doc), Tree)
        for node in nodes if len(root.children) == 1 else [*nodes, root]:
            self.last_words[node] = self.last_words[node.children[-1]] if node.children else node.index
        self.nodes = {(node.index, last): node for node, last in self.last_words.items()}


def _place(span: Span) -> tuple[StoredParse, int, int] | None:
    """The parse in which a span starts, and its first and last tokens that are words. None for white space."""
    doc, first, last = span.doc, span.start, span.end - 1
    while first <= last and doc[first].text.isspace():
        first += 1
    while first < last and doc[last].text.isspace():
        last -= 1
    if first > last:
        return None
    parses = CONSTITUENCY.read_over(span if first == span.start else doc[first : first + 1])
    return next(((parse, first, last) for parse in parses if first <= parse.positions[-1]), None)


def _find(span: Span) -> tuple[Tree | None, Callable[[Tree], Span]]:
    """The node that a span is, None for white space, and a function from nodes back to spans."""
    place = _place(span)
    return (None, lambda node: span) if place is None else _node_at(span, *place)


def _node_at(span: Span, parse: StoredParse, first: int, last: int) -> tuple[Tree, Callable[[Tree], Span]]:
    index = _SpanIndex.latest
    if index is None or index.record is not parse.record:
        index = _SpanIndex.latest = _SpanIndex(span.doc, parse)
    positions, last_words = parse.positions, index.last_words
    found = index.nodes.get((bisect_left(positions, first), bisect_left(positions, last)))
    if found is None:
        raise NonConstituentException(f"{span.text[:60]!r} is not a constituent.")
    return found, lambda node: phrase_span(span.doc, positions, node, last_words[node])
