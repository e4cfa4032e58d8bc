"""The oracle of the odd-even system, whose moves are in kernels/systems/odd_even.pyx.

(S (NP (NNS Owls)) (VP (VBP hoot)))    sh un^NP  sh un^VP  re^S st
"""

from collections.abc import Sequence
from typing import Any, ClassVar

from ...errors import SrparseError
from ...kernels.search.system import RANK_SHIFT, STEP_REGISTER, TransitionSystem
from ...kernels.systems.odd_even import ADDRESSES, COLUMNS, OddEven
from ...kernels.systems.phrases import FIELDS, POINTERS
from ...scorers.templates import Schema
from ...trees.tree import Tree
from ..phrase_grammar import PhraseGrammar, in_stack_order

SHIFT, STAY, FIRST_RULE = COLUMNS


class OddEvenGrammar(PhraseGrammar):
    schema: ClassVar[Schema] = Schema(
        phases=["even", "odd"],
        addresses=ADDRESSES,
        fields=FIELDS,
        pointers=POINTERS,
        always_read=["s0.t", "s0.w", "s0.first.w", "s0.last.w", "s2.c"],
        earlier={
            "s3": "s2",
            "s2": "s1",
            "s1": "s0",
            "s1.lc": "s0.lc",
            "s1.rc": "s0.rc",
            "s0.lc": "s0",
            "s0.rc": "s0",
        },
    )

    def make_system(self, *tables: Any) -> TransitionSystem:
        return OddEven(*tables)

    def oracle(self, tree: Tree, ranks: Sequence[int]) -> list[int]:
        rules, steps = self.applications(tree, len(ranks))
        moves = []
        for rank, built in zip(ranks, in_stack_order(steps, len(ranks)), strict=True):
            moves += [SHIFT | rank << RANK_SHIFT, STAY]
            for step, gaps in built:
                if gaps:
                    raise SrparseError(f"A tree has a gap, so it needs the discontinuous parser: {tree!r}")
                if steps[step].right is None:
                    moves[-1] = FIRST_RULE + rules[step]
                else:
                    moves += [FIRST_RULE + rules[step], STAY]
        return moves

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        if registers[STEP_REGISTER] % 2:
            return "stay" if column == STAY else self._name_rule("unary", column - FIRST_RULE)
        return f"shift {tag}" if column == SHIFT else self._name_rule("binary", column - FIRST_RULE)
