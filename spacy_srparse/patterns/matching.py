"""The parts of a pattern. Each gives every way in which it holds of a node, as the names that it binds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..trees.tree import Tree
from .nodes import Nodes
from .relations import Relation

Names = dict[str, Any]  # A name's node; and under VARIABLE + name, a variable's text.
Condition = Callable[[Nodes, int, Names], Iterable[Names]]

VARIABLE = "%"


class Found(NamedTuple):
    """A word is given as its leaf."""

    node: Tree
    named: dict[str, Tree]


@dataclass(frozen=True)
class NodePattern:
    fits: Callable[[str], object]  # Of a label.
    conditions: Sequence[Condition]
    names_nothing: bool  # Then one way to hold is as good as any other.

    def __call__(self, nodes: Nodes, node: int, names: Names) -> Iterable[Names]:
        return all_of(self.conditions)(nodes, node, names) if self.fits(nodes.labels[node]) else ()

    def search(self, tree: Tree) -> list[Found]:
        """The matches at or below a node, in pre-order. Relations see the whole tree."""
        nodes, found = Nodes(tree.root), []
        start = next(node for node, each in enumerate(nodes.trees) if each is tree)
        holds = all_of(self.conditions)
        for node in (start, *nodes.below(start)):
            if self.fits(nodes.labels[node]):
                for names in dict.fromkeys(map(_without_variables, holds(nodes, node, {}))):
                    found.append(Found(nodes.trees[node], {name: nodes.trees[each] for name, each in names}))
        return found


def _without_variables(names: Names) -> tuple[tuple[str, int], ...]:
    return tuple(each for each in names.items() if each[0][0] != VARIABLE)


def related(relation: Relation, other: NodePattern) -> Condition:
    holds, fits = all_of(other.conditions), other.fits

    def ways(nodes: Nodes, node: int, names: Names) -> Iterator[Names]:
        for each in relation(nodes, node):
            if fits(nodes.labels[each]):
                for found in holds(nodes, each, names):
                    yield found
                    if other.names_nothing:
                        return

    return ways


def all_of(conditions: Sequence[Condition]) -> Condition:
    def ways(nodes: Nodes, node: int, names: Names) -> list[Names]:
        so_far = [names]
        for condition in conditions:
            so_far = [found for each in so_far for found in condition(nodes, node, each)]
        return so_far

    return conditions[0] if len(conditions) == 1 else ways


def any_of(conditions: Sequence[Condition]) -> Condition:
    def ways(nodes: Nodes, node: int, names: Names) -> Iterable[Names]:
        return {
            tuple(found.items()): found for each in conditions for found in each(nodes, node, names)
        }.values()

    return conditions[0] if len(conditions) == 1 else ways


def negated(condition: Condition) -> Condition:
    return lambda nodes, node, names: () if any(True for _ in condition(nodes, node, names)) else (names,)


def optional(condition: Condition) -> Condition:
    return lambda nodes, node, names: list(condition(nodes, node, names)) or (names,)


def named(name: str) -> Condition:
    """Bind the name, or if it is bound, be that node."""
    return lambda nodes, node, names: ({**names, name: node},) if names.get(name, node) == node else ()


def labelled_like(name: str, part: Callable[[str], str]) -> Condition:
    return lambda nodes, node, names: (
        (names,) if name in names and part(nodes.labels[names[name]]) == part(nodes.labels[node]) else ()
    )


def is_root(nodes: Nodes, node: int, names: Names) -> Iterable[Names]:
    return () if node else (names,)


def has_children(count: int) -> Condition:
    return lambda nodes, node, names: (names,) if len(nodes.children[node]) == count else ()


def captured(variable: str, capture: Callable[[str], str | None]) -> Condition:
    """Set the variable to a part of the label, or if it is set, have that part. None sets nothing."""
    key = VARIABLE + variable

    def ways(nodes: Nodes, node: int, names: Names) -> Iterable[Names]:
        text = capture(nodes.labels[node])
        if key in names:
            return (names,) if names[key] == text else ()
        return (names if text is None else {**names, key: text},)

    return ways
