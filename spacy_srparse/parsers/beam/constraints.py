"""Spans that must be phrases. The search builds each span; a label that no move could give it is added here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...scorers.batch import Words
from ...trees.analysis import Analysis, flatten, unflatten
from ...trees.tree import Tree

COLUMN = "constraints"  # For each word, None or the list of those that start there.
_UNKNOWN_PHRASE = "X"


class Constraint(NamedTuple):
    length: int
    label: str | None


def spans_of(words: Words) -> Iterator[tuple[int, int, str | None]]:
    """The first word, the last, and the label."""
    for first, own in enumerate(words.columns.get(COLUMN, ())):
        yield from ((first, first + length - 1, label) for length, label in own or ())


def completed(analysis: Analysis, spans: Sequence[tuple[int, int, str | None]]) -> Analysis:
    """Of two labels for one span, the earlier goes above."""
    nodes = unflatten(analysis, [""] * len(analysis.tags), Tree)
    lasts: dict[Tree, int] = {}
    for node in nodes:
        lasts[node] = lasts[node.children[-1]] if node.children else node.index
    is_changed = False
    for first, last, label in reversed(spans):
        host, chain = nodes[first], []
        while host.parent is not None and host.index == first and lasts[host] <= last:
            chain += [host.label] * (lasts[host] == last and not host.is_leaf)
            host = host.parent
        if not (label in chain if label else chain):
            inside = [child for child in host.children if first <= child.index <= last]
            phrase = Tree(label or _UNKNOWN_PHRASE, inside)
            phrase.head_child = host.head_child if host.head_child in inside else inside[-1]
            host.head_child = phrase if host.head_child in inside else host.head_child
            host.adopt([phrase, *(child for child in host.children if child.parent is host)])
            lasts[phrase], is_changed = last, True
    return flatten(nodes[-1])._replace(score=analysis.score) if is_changed else analysis
