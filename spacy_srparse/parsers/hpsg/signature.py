"""The type hierarchy, and feature structures as plain data."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...errors import SrparseError
from ...kernels.hpsg.structures import Structures

TOP = "*top*"


class GrammarError(SrparseError):
    """An HPSG grammar is faulty. `culprit` is the type to blame, if there is one."""

    def __init__(self, message: str, culprit: str | None = None) -> None:
        super().__init__(message)
        self.culprit = culprit


class Graph(NamedTuple):
    """Node 0 is the root, and an arc is (node, feature, target)."""

    types: list[int]
    arcs: list[tuple[int, int, int]]


class Signature:
    """`parents` lists each type after its supertypes. `introducers` has each feature's most general type."""

    def __init__(self, parents: Mapping[str, Sequence[str]], introducers: Mapping[str, str]) -> None:
        self.parents, self.introducers = dict(parents), dict(introducers)
        self.types = [TOP, *parents]
        self.features = list(introducers)
        self.type_ids = {name: number for number, name in enumerate(self.types)}
        self.feature_ids = {name: number for number, name in enumerate(self.features)}
        self._meets = self._greatest_lower_bounds()

    def new_store(self) -> Structures:
        return Structures(self._meets, [self.type_ids[name] for name in self.introducers.values()])

    def follow(self, graph: Graph, path: str) -> int:
        """The node at a dotted path, or -1."""
        node = 0
        for name in path.split("."):
            start = (node, self.feature_ids.get(name))
            node = next((arc[2] for arc in graph.arcs if (arc[0], arc[1]) == start), -1)
        return node

    def _greatest_lower_bounds(self) -> list[list[int]]:
        """A type is coded as the bit set of its subtypes, so that a meet is an intersection."""
        codes = [1 << number for number in range(len(self.types))]
        for name, parents in reversed(self.parents.items()):
            for parent in parents:
                codes[self.type_ids[parent]] |= codes[self.type_ids[name]]
        by_code = {0: -1, **{code: number for number, code in enumerate(codes)}}
        for first, code in zip(self.types, codes, strict=True):
            for second, other in zip(self.types, codes, strict=True):
                if code & other not in by_code:
                    raise GrammarError(
                        f"{first} and {second} have common subtypes but no greatest one; add a type for it",
                        second,
                    )
        return [[by_code[code & other] for other in codes] for code in codes]
