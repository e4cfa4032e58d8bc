"""The grammar and oracles of the dependency systems, whose moves are in kernels/systems/arc_*.pyx.

Owls <-nsubj- hoot -advmod-> loudly

arc-standard   shift  shift  reduceL nsubj  shift  reduceR advmod
arc-eager      Shift  Left-Arc nsubj  Shift  Right-Arc advmod  Reduce

Swap is arc-standard with one more move. In "Owls came that hoot", where "hoot" belongs to "Owls":

swap           shift  shift  shift  shift  reduceL nsubj  swap  reduceR acl  shift  reduceL nsubj
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, TypeVar

import numpy as np

from ...errors import SrparseError
from ...kernels.search.system import RANK_SHIFT, STEP_REGISTER, TransitionSystem
from ...kernels.systems import arc_eager, arc_standard, arc_swap
from ...kernels.systems.alignment import COLUMNS as LINK_COLUMNS
from ...kernels.systems.arcs import COLUMNS, FIELDS, POINTERS, REGISTERS, ArcSystem
from ...scorers.attributes import WORD_ATTRIBUTES
from ...scorers.templates import Schema, Templates
from ...trees.analysis import Analysis
from ...trees.dependency import projective_order, single_rooted
from ..beam.model import UnknownRuleError

G = TypeVar("G", bound="ArcGrammar")

SHIFT, LEFT, RIGHT, REDUCE = COLUMNS
SWAP = arc_swap.SWAP_COLUMN
PAUSE = 0
_PENDING = REGISTERS["side"]
_NAMES: dict[str, Any] = {
    "phases": ["structure", "label"],
    "fields": FIELDS,
    "registers": REGISTERS,
    "pointers": POINTERS,
    "attributes": WORD_ATTRIBUTES,
    "own_attributes": LINK_COLUMNS,
}


def reads_links(templates: Templates) -> bool:
    """Whether a translation can change the parse."""
    bilingual = ("c", "cR", "target_distance", "next_target_distance")
    return any((0, REGISTERS[name]) in templates.signature for name in bilingual)


class ArcGrammar:
    """A label is licensed on an arc when the treebank has shown it with the head's tag, and the dependent's."""

    algorithm: ClassVar[str]
    kernel: ClassVar[type[ArcSystem]]
    schema: ClassVar[Schema]
    is_projective: ClassVar[bool] = True

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data
        self.tags = [str(tag) for tag in data["tags"]]
        self.labels = [str(label) for label in data["labels"]]
        self._tables = np.zeros((2, len(self.tags), 2 * len(self.labels)), bool)
        for table, pairs in zip(self._tables, (data["heads"], data["dependents"]), strict=True):
            table[tuple(np.array(pairs, np.intp).reshape(-1, 2).T)] = True
        self.system: TransitionSystem = self.kernel(*self._tables)
        self._label_ids = {label: index for index, label in enumerate(self.labels) if index}

    @classmethod
    def from_trees(
        cls: type[G], trees: Sequence[Analysis], shifted_tags: Iterable[Sequence[str]], tags: list[str]
    ) -> G:
        roots: Counter[str] = Counter()
        arcs: Counter[tuple[str, str, str, bool]] = Counter()
        for tree, word_tags in zip(trees, shifted_tags, strict=True):
            for word, (head, label) in enumerate(
                zip(single_rooted(tree.parents, cls.is_projective), tree.labels, strict=True)
            ):
                if head < 0:
                    roots[label] += 1
                else:
                    arcs[word_tags[head], word_tags[word], label, head < word] += 1
        if not arcs:
            raise SrparseError("The training trees have no arcs, so there is nothing to learn.")
        uses: Counter[str] = Counter()
        for (_, _, label, _), count in arcs.items():
            uses[label] += count
        # The commonest first: their weights then share a cache line.
        labels = [roots.most_common(1)[0][0], *(label for label, _ in uses.most_common())]
        ends = [(head, word, 2 * labels.index(label, 1) + is_right) for head, word, label, is_right in arcs]
        return cls(
            {
                "algorithm": cls.algorithm,
                "tags": tags,
                "labels": labels,
                "heads": sorted({(tags.index(head), column) for head, _, column in ends}),
                "dependents": sorted({(tags.index(word), column) for _, word, column in ends}),
            }
        )

    def oracle(self, tree: Analysis, ranks: Sequence[int]) -> list[int]:
        heads, moves = single_rooted(tree.parents, self.is_projective), []
        for move, dependent in self._structure(heads):
            if self._takes_word(move) and dependent >= 0:
                move |= ranks[dependent] << RANK_SHIFT
            moves += [
                move,
                self._label_column(tree, heads, dependent) if move & 3 in (LEFT, RIGHT) else PAUSE,
            ]
        return moves

    def license(self, tree: Analysis, tags: Sequence[int]) -> None:
        heads, n_licensed = single_rooted(tree.parents, self.is_projective), self._tables.sum()
        for word, head in enumerate(heads):
            if head >= 0:
                self._tables[(0, 1), (tags[head], tags[word]), self._label_column(tree, heads, word)] = True
        if self._tables.sum() > n_licensed:
            self.system = self.kernel(*self._tables)

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        if registers[STEP_REGISTER] % 2:
            return f"label {self.labels[column // 2]}" if registers[_PENDING] in (LEFT, RIGHT) else ""
        return ("shift", "left-arc", "right-arc", "reduce")[column] + f" {tag}" * self._takes_word(column)

    def name_node(self, label: int, head: str) -> str:
        return head

    def to_dict(self) -> dict[str, Any]:
        heads, dependents = (np.argwhere(table).tolist() for table in self._tables)
        return {**self._data, "heads": heads, "dependents": dependents}

    @classmethod
    def from_dict(cls: type[G], data: dict[str, Any]) -> G:
        return cls(data)

    def _structure(self, heads: list[int]) -> Iterator[tuple[int, int]]:
        """The structural moves, each with the word that it reads or attaches, or with -1."""
        raise NotImplementedError

    def _takes_word(self, move: int) -> bool:
        return move == SHIFT

    def _label_column(self, tree: Analysis, heads: list[int], word: int) -> int:
        if tree.labels[word] not in self._label_ids:
            raise UnknownRuleError(f"its label {tree.labels[word]!r} is new to the parser")
        return 2 * self._label_ids[tree.labels[word]] + (heads[word] < word)


class ArcStandardGrammar(ArcGrammar):
    algorithm = "arc-standard"
    kernel = arc_standard.ArcStandard
    schema = Schema(
        addresses=arc_standard.ADDRESSES,
        always_read=["side", "s0.t", "s0.w", "s0.first.w", "s0.last.w", "s1.t", "s1.w", "s1.first.w", "s2.t"],
        earlier={
            "s3": "s2",
            "s2": "s1",
            "s1": "s0",
            **{f"s1.{child}": f"s0.{child}" for child in ("lc", "lc2", "rc", "rc2", "rc.rc")},
            **{"s0.lc2": "s0.lc", "s0.rc2": "s0.rc", "s0.rc.rc": "s0.rc", "s0.lc": "s0", "s0.rc": "s0"},
        },
        **_NAMES,
    )

    def _structure(self, heads: list[int]) -> Iterator[tuple[int, int]]:
        """The shortest stack: a word is attached as soon as it has all its own dependents."""
        missing = Counter(heads)
        stack: list[int] = []
        for word in range(len(heads)):
            stack.append(word)
            yield SHIFT, word
            while arc := _reduce(stack, heads, missing):
                yield arc


class ArcEagerGrammar(ArcGrammar):
    algorithm = "arc-eager"
    kernel = arc_eager.ArcEager
    schema = Schema(addresses=arc_eager.ADDRESSES, **_NAMES)

    def _structure(self, heads: list[int]) -> Iterator[tuple[int, int]]:
        """Reduce only when an arc to the next word needs it."""
        first_linked = list(range(len(heads)))  # The leftmost word that each has an arc with.
        for word, head in enumerate(heads):
            if head >= 0:
                first_linked[max(word, head)] = min(first_linked[max(word, head)], word, head)
        stack: list[int] = []
        for word, head in enumerate(heads):
            while stack and stack[-1] >= first_linked[word] and stack[-1] != head:
                yield (LEFT if heads[stack[-1]] == word else REDUCE), stack.pop()
            yield (RIGHT if 0 <= head < word else SHIFT), word
            stack.append(word)
        for word in reversed(stack[1:]):
            yield REDUCE, word

    def _takes_word(self, move: int) -> bool:
        return move in (SHIFT, RIGHT)


class SwapGrammar(ArcGrammar):
    algorithm = "swap"
    kernel = arc_swap.ArcSwap
    schema = Schema(addresses=arc_swap.ADDRESSES, **_NAMES)
    is_projective = False

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        if registers[STEP_REGISTER] % 2 == 0:
            if column == SWAP:
                return "swap"
            if column == SHIFT and registers[arc_swap.SWAPPED_REGISTER]:
                return "shift"
            if registers[arc_swap.WHOLE_REGISTER]:
                return ""
        return super().name_move(column, registers, tag)

    def _structure(self, heads: list[int]) -> Iterator[tuple[int, int]]:
        """The lazy oracle (Nivre, Kuhlmann and Hall 2009): a subtree that needs no swap is built before it moves."""
        places, parts = projective_order(heads), _projective_parts(heads)
        missing = Counter(heads)
        stack: list[int] = []
        buffer, n_read = list(range(len(heads)))[::-1], 0
        while buffer or len(stack) > 1:
            if arc := _reduce(stack, heads, missing):
                yield arc
            elif (
                len(stack) > 1
                and places[stack[-1]] < places[stack[-2]]
                and not (buffer and parts[stack[-1]] == parts[buffer[-1]])
            ):
                buffer.append(stack.pop(-2))
                yield SWAP, -1
            else:
                stack.append(buffer.pop())
                yield SHIFT, n_read if stack[-1] == n_read else -1
                n_read += stack[-1] == n_read
        yield SHIFT, -1  # The move with which a whole tree idles.


def _reduce(stack: list[int], heads: list[int], missing: Counter[int]) -> tuple[int, int] | None:
    """Attach one of the top two words to the other, if it belongs there and has all its own dependents."""
    if len(stack) > 1:
        for move, dependent, head in ((LEFT, -2, -1), (RIGHT, -1, -2)):
            if heads[stack[dependent]] == stack[head] and not missing[stack[dependent]]:
                missing[stack[head]] -= 1
                return move, stack.pop(dependent)
    return None


def _projective_parts(heads: list[int]) -> list[int]:
    """For each word, the top of the greatest subtree around it that is built without a swap."""
    missing, arcs = Counter(heads), []
    stack: list[int] = []
    for word in range(len(heads)):
        stack.append(word)
        while arc := _reduce(stack, heads, missing):
            arcs.append(arc)
    tops = list(range(len(heads)))
    for _, word in reversed(arcs):
        tops[word] = tops[heads[word]]
    return tops
