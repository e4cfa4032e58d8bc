"""Tregex's relations. Each gives, for the node A, every B of which `A relation B` holds.

A phrase with a gap precedes what starts after its last word. Sisters are in the order of their first words.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from .nodes import Nodes

Relation = Callable[[Nodes, int], Iterable[int]]

_NUMBERED = re.compile(r"(<<<|>>>|<|>)(-?[1-9]\d{0,5})")


def find_relation(operator: str) -> Relation | None:
    if numbered := _NUMBERED.fullmatch(operator):
        arrows, number = numbered[1], int(numbered[2])
        downwards = _nth_word(number) if len(arrows) == 3 else nth_child(number)
        if arrows[0] == "<":
            return downwards
        return _upwards(downwards, _ancestors if arrows == ">>>" else Nodes.parent)
    return _RELATIONS.get(_SYNONYMS.get(operator, operator))


def chain(step: Relation, may_pass: Callable[[Nodes, int], bool] = lambda nodes, node: True) -> Relation:
    """One step or more, through nodes that may be passed. Depth first, so that descendants come in pre-order."""

    def reach(nodes: Nodes, start: int) -> Iterator[int]:
        waiting, seen = [*step(nodes, start)][::-1], set()
        while waiting:
            node = waiting.pop()
            if node not in seen:
                seen.add(node)
                yield node
                if may_pass(nodes, node):
                    waiting += [*step(nodes, node)][::-1]

    return reach


def nth_child(number: int) -> Relation:
    place = _place(number)
    return lambda nodes, node: nodes.children[node][place]


def _nth_word(number: int) -> Relation:
    place = _place(number)
    return lambda nodes, node: nodes.words(node)[place]


def _place(number: int) -> slice:
    return slice(number - 1, number) if number > 0 else slice(number, number + 1 or None)


def _only_child(nodes: Nodes, node: int) -> list[int]:
    return nodes.children[node] if len(nodes.children[node]) == 1 else []


def _upwards(downwards: Relation, above: Relation = Nodes.parent) -> Relation:
    return lambda nodes, node: [each for each in above(nodes, node) if node in downwards(nodes, each)]


_ancestors = chain(Nodes.parent)
_CHILDREN: dict[str, Relation] = {",": nth_child(1), "-": nth_child(-1), ":": _only_child, "#": Nodes.head}
_RELATIONS: dict[str, Relation] = {
    "<": lambda nodes, node: nodes.children[node],
    ">": Nodes.parent,
    "<<": Nodes.below,
    ">>": _ancestors,
    "<<<": Nodes.words,
    ">>>": lambda nodes, node: () if nodes.children[node] else _ancestors(nodes, node),
    **{f"<{kind}": step for kind, step in _CHILDREN.items()},
    **{f">{kind}": _upwards(step) for kind, step in _CHILDREN.items()},
    **{f"<<{kind}": chain(step) for kind, step in _CHILDREN.items()},
    **{f">>{kind}": chain(_upwards(step)) for kind, step in _CHILDREN.items()},
    "$": lambda nodes, node: [sister for side in nodes.family(node) for sister in side],
    "$++": lambda nodes, node: nodes.family(node)[1],
    "$--": lambda nodes, node: nodes.family(node)[0],
    "$+": lambda nodes, node: nodes.family(node)[1][:1],
    "$-": lambda nodes, node: nodes.family(node)[0][:1],
    ".": Nodes.just_after,
    "..": lambda nodes, node: nodes.starting(nodes.lasts[node].__lt__),
    ",": Nodes.just_before,
    ",,": lambda nodes, node: nodes.ending(nodes.trees[node].index.__gt__),
    "==": lambda nodes, node: [node],
    "<=": lambda nodes, node: [node, *nodes.children[node]],
    ":": lambda nodes, node: range(len(nodes.trees)),
}
_SYNONYMS = {
    **{f"{operator}`": f"{operator}-" for operator in ("<", ">", "<<", ">>")},
    **{"$..": "$++", "$,,": "$--", "$.": "$+", "$,": "$-"},
}
