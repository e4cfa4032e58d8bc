"""The oracle of the GAP system, whose moves are in kernels/systems/gap.pyx.

(S (VP (WP 0=What) (VB 2=buy)) (VBD 1=did))    SHIFT  SHIFT  SHIFT  GAP  REDUCE(VP)  REDUCE(S)  IDLE
"""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from ...kernels.search.system import RANK_SHIFT, TransitionSystem
from ...kernels.systems.gap import ADDRESSES, COLUMNS, REGISTERS, Gap
from ...kernels.systems.phrases import FIELDS, POINTERS
from ...scorers.templates import Schema
from ...trees.tree import Tree
from ..phrase_grammar import PhraseGrammar, in_stack_order

SHIFT, GAP, IDLE, FIRST_RULE = COLUMNS


class GapGrammar(PhraseGrammar):
    schema: ClassVar[Schema] = Schema(
        phases=["move"], addresses=ADDRESSES, fields=FIELDS, registers=REGISTERS, pointers=POINTERS
    )

    def make_system(self, *tables: Any) -> TransitionSystem:
        return Gap(*tables, int(self.data["max_gaps"]))  # type: ignore[call-arg]

    def oracle(self, tree: Tree, ranks: Sequence[int]) -> list[int]:
        return list(self._moves(tree, ranks))

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        if column < FIRST_RULE:
            return (f"shift {tag}", "gap", "")[column]
        rule, n_binary = column - FIRST_RULE, len(self.data["binary"])
        return (
            self._name_rule("binary", rule) if rule < n_binary else self._name_rule("unary", rule - n_binary)
        )

    def _moves(self, tree: Tree, ranks: Sequence[int]) -> Iterator[int]:
        rules, steps = self.applications(tree, len(ranks))
        for rank, built in zip(ranks, in_stack_order(steps, len(ranks)), strict=True):
            yield SHIFT | rank << RANK_SHIFT
            for step, gaps in built:
                yield from [GAP] * gaps
                is_unary = steps[step].right is None
                yield FIRST_RULE + rules[step] + is_unary * len(self.data["binary"])
        yield IDLE
