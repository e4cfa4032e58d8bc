"""A sign, and its picture as an attribute-value matrix."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape
from typing import Any

_MAX_DEPTH = 40  # Of a matrix. Only a grammar whose signs grow without bound reaches it.
_BRACKETS = "border:solid;border-width:0 2px;border-radius:6px;display:inline-table;margin:1px"


class Sign:
    """A typed feature structure. `sign["HEAD.VFORM"]` is the part at a path, and `type` its type.

    An index has the `words` that it stands for, by their positions in the sentence.
    """

    def __init__(
        self, nodes: list[Any], bindings: dict[int, list[int]], texts: Sequence[str], node: int = 0
    ) -> None:
        self._nodes, self._bindings, self._texts, self._node = nodes, bindings, texts, node

    @classmethod
    def from_record(cls, graph: str, pairs: Sequence[Sequence[int]], texts: Sequence[str]) -> Sign:
        bindings = defaultdict(list)
        for node, word in pairs:
            bindings[node].append(word)
        return cls(json.loads(graph), dict(bindings), texts)

    @property
    def type(self) -> str:
        return self._nodes[self._node][0]

    @property
    def features(self) -> list[str]:
        return list(self._nodes[self._node][1])

    @property
    def words(self) -> list[int]:
        return self._bindings.get(self._node, [])

    def __getitem__(self, path: str) -> Sign:
        node = self._node
        for feature in path.split("."):
            node = self._nodes[node][1][feature]
        return Sign(self._nodes, self._bindings, self._texts, node)

    def __str__(self) -> str:
        return "\n".join(_as_text(self._matrix()))

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return _as_html(self._matrix())

    def _matrix(self) -> tuple[str, list[Any]]:
        """A title, and rows of a feature and a matrix. A shared value is tagged, and shown once."""
        uses = Counter([self._node, *(target for _, arcs in self._nodes for target in arcs.values())])
        tags: dict[int, int] = {}

        def describe(node: int, depth: int) -> tuple[str, list[Any]]:
            name, arcs = self._nodes[node]
            if node in self._bindings:
                return ", ".join(f"{self._texts[word]}:{word}" for word in self._bindings[node]), []
            if name == "null" or depth > _MAX_DEPTH:
                return "< >" if name == "null" else "…", []
            if node in tags:
                return f"#{tags[node]}", []
            if uses[node] > 1:
                name = f"#{tags.setdefault(node, len(tags) + 1)} {name}"
            return name, [(feature, describe(target, depth + 1)) for feature, target in arcs.items()]

        return describe(self._node, 0)


def _as_text(matrix: tuple[str, list[Any]]) -> list[str]:
    title, rows = matrix
    if not rows:
        return [title]
    lines, indent = [title], max(len(feature) for feature, _ in rows) + 1
    for feature, value in rows:
        lines += [(feature if i == 0 else "").ljust(indent) + line for i, line in enumerate(_as_text(value))]
    sides = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"]
    width = max(map(len, lines))
    return [f"{side[0]}{line.ljust(width)}{side[1]}" for side, line in zip(sides, lines, strict=True)]


def _as_html(matrix: tuple[str, list[Any]]) -> str:
    title, rows = f"<i>{escape(matrix[0])}</i>", matrix[1]
    if not rows:
        return title
    cell = '<td style="text-align:left"'
    body = "".join(
        f"<tr>{cell}>{escape(name)}</td>{cell}>{_as_html(value)}</td></tr>" for name, value in rows
    )
    return f'<table style="{_BRACKETS}"><tr>{cell} colspan="2">{title}</td></tr>{body}</table>'
