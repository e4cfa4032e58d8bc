"""benepar's five extensions, so that code written for it runs unchanged.

They see a tree as spans: a unary chain is one constituent with several labels, and a tag is no label.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from spacy.tokens import Span, Token

from ...errors import NonConstituentException
from ...formats.treebanks import ptb
from ...trees.analysis import unflatten
from ...trees.tree import Tree
from ..records import CONSTITUENCY, StoredParse


def register_benepar_extensions() -> None:
    for getter in (labels, parse_string, constituents, children, parent):
        Span.set_extension(getter.__name__, getter=getter, force=True)
    for getter in (labels, parse_string, parent):
        Token.set_extension(getter.__name__, getter=partial(_of_token, getter), force=True)


def labels(span: Span) -> tuple[str, ...]:
    node, _ = _find(span)
    return tuple(each.label for each in _chain(node) if not each.is_leaf) if node else ()


def parse_string(span: Span) -> str:
    node, _ = _find(span)
    return ptb.to_string(node) if node else ""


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
    """A sentence's outermost node over each range of tokens, counted from the sentence's start."""

    latest: _SpanIndex | None = None  # Walking a tree asks about one sentence many times over.

    def __init__(self, sentence: Span, parse: StoredParse) -> None:
        self.record = parse.record
        self.ranges: dict[Tree, tuple[int, int]] = {}
        *nodes, root = unflatten(parse.analyses[0], [sentence.doc[i].text for i in parse.positions], Tree)
        for node in nodes if len(root.children) == 1 else [*nodes, root]:
            start = parse.positions[node.index] - sentence.start
            self.ranges[node] = (start, self.ranges[node.children[-1]][1] if node.children else start + 1)
        self.nodes = {bounds: node for node, bounds in self.ranges.items()}


def _find(span: Span) -> tuple[Tree | None, Callable[[Tree], Span]]:
    """The node that a span is, None for white space, and a function from nodes back to spans."""
    doc, start, end = span.doc, span.start, span.end
    while start < end and doc[start].text.isspace():
        start += 1
    while start < end and doc[end - 1].text.isspace():
        end -= 1
    sentence = CONSTITUENCY.sentence_of(doc[start : start + 1]) if start < end else None
    parse = CONSTITUENCY.read(sentence) if sentence else None
    if sentence is None or parse is None:
        return None, lambda node: span
    index = _SpanIndex.latest
    if index is None or index.record is not parse.record:
        index = _SpanIndex.latest = _SpanIndex(sentence, parse)
    offset, ranges = sentence.start, index.ranges
    found = index.nodes.get((start - offset, end - offset))
    if found is None:
        raise NonConstituentException(f"{span.text[:60]!r} is not a constituent.")
    return found, lambda node: doc[offset + ranges[node][0] : offset + ranges[node][1]]
