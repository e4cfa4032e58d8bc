"""The best tree as an integer linear program, solved by HiGHS.

Cycles are ruled out as they turn up (Riedel and Clarke 2006), or all at once by a flow (Martins et al. 2009).
Unlike the other decoders, this one can hold a head to at most one subject.
"""

from __future__ import annotations

import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError

TIME_LIMIT = 30.0  # Seconds a sentence.


class Arcs(NamedTuple):
    """The program's variables. A word that heads itself is the root, and an arc may come with several labels."""

    heads: NDArray[np.intp]
    dependents: NDArray[np.intp]
    scores: NDArray[np.float32]
    is_subject: NDArray[np.bool_]


def solve(arcs: Arcs, n_words: int, by_flow: bool) -> NDArray[np.intp]:
    """The index of each word's chosen arc."""
    program = _Program(arcs.scores)
    is_root = arcs.heads == arcs.dependents
    program.require(np.flatnonzero(is_root), 1, 1)
    for word in range(n_words):
        program.require(np.flatnonzero(arcs.dependents == word), 1, 1)
        program.require(np.flatnonzero((arcs.heads == word) & arcs.is_subject & ~is_root), 0, 1)
    if by_flow:
        _require_flow(program, arcs, n_words)
    while True:
        chosen = np.flatnonzero(program.run(n_words)[: len(arcs.scores)] > 0.5)
        chosen = chosen[np.argsort(arcs.dependents[chosen])]
        cycles = _cycles(arcs.heads[chosen].tolist())
        if not cycles:
            return chosen
        for cycle in cycles:
            inside = np.isin(arcs.heads, cycle) & np.isin(arcs.dependents, cycle) & ~is_root
            program.require(np.flatnonzero(inside), 0, len(cycle) - 1)


def _require_flow(program: _Program, arcs: Arcs, n_words: int) -> None:
    """The root sends out one unit for each word, along chosen arcs only, and each word keeps one."""
    n_arcs, is_root = len(arcs.scores), arcs.heads == arcs.dependents
    program.solver.addVars(n_arcs, np.zeros(n_arcs), np.full(n_arcs, float(n_words)))
    for arc in range(n_arcs):
        program.require(np.array([n_arcs + arc, arc]), -np.inf, 0, np.array([1, -n_words]))
    for word in range(n_words):
        signs = (arcs.dependents == word).astype(int) - ((arcs.heads == word) & ~is_root)
        program.require(n_arcs + np.flatnonzero(signs), 1, 1, signs[signs != 0])


def _cycles(heads: list[int]) -> list[list[int]]:
    cycles, visited_from = [], [-1] * len(heads)
    for start in range(len(heads)):
        word, path = start, []
        while visited_from[word] < 0:
            visited_from[word] = start
            path.append(word)
            word = heads[word]
        if visited_from[word] == start and heads[word] != word:
            cycles.append(path[path.index(word) :])
    return cycles


class _Program:
    def __init__(self, scores: NDArray[np.float32]) -> None:
        try:
            import highspy
        except ImportError:
            raise SrparseError(
                "The ILP decoders need HiGHS: install highspy, or this package's `ilp` extra."
            ) from None
        self.solver: Any = highspy.Highs()
        self._optimal = highspy.HighsModelStatus.kOptimal
        self._deadline = time.monotonic() + TIME_LIMIT
        for option, value in (("output_flag", False), ("presolve", "off"), ("mip_rel_gap", 0.0)):
            self.solver.setOptionValue(option, value)
        size = len(scores)
        self._binary = (size, np.arange(size, dtype=np.int32))
        self.solver.addVars(size, np.zeros(size), np.ones(size))
        self.solver.changeColsCost(*self._binary, -scores.astype(np.float64))

    def require(self, variables: NDArray[np.intp], low: float, high: float, factors: Any = None) -> None:
        values = np.ones(len(variables)) if factors is None else factors.astype(np.float64)
        self.solver.addRow(low, high, len(variables), variables.astype(np.int32), values)

    def run(self, n_words: int) -> NDArray[np.float64]:
        """The relaxed program first, which is far quicker and mostly has a whole-numbered solution."""
        for is_integer in (0, 1):
            self.solver.changeColsIntegrality(*self._binary, np.full(self._binary[0], is_integer, np.uint8))
            self.solver.setOptionValue("time_limit", max(0.0, self._deadline - time.monotonic()))
            self.solver.run()
            if self.solver.getModelStatus() != self._optimal or time.monotonic() > self._deadline:
                raise SrparseError(
                    f"The ILP found no tree for a sentence of {n_words} words within its limit of {TIME_LIMIT:.0f} s. "
                    "The algorithm mst uses the same weights, and has no such limit."
                )
            values = np.array(self.solver.getSolution().col_value)
            arcs = values[: self._binary[0]]
            if np.abs(arcs - arcs.round()).max() < 1e-6:
                break
        return values
