"""Every way to shift and reduce, followed at once.

    shift    S, w|Q           =>  S|w, Q
    reduce   S|x1|...|xn, Q   =>  S|A, Q      for a rule A -> x1 ... xn

Stacks that end alike are one item, as in Earley (1970): a rule, how much of it is on top, and the word at which
that began. Each item is made once, so cycles and empty rules end, and the time is at most cubic.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import SrparseError
from ...limits import MAX_FOREST_EDGES
from .grammar import ContextFreeGrammar, Symbol


class Prefix(NamedTuple):
    rule: int
    length: int


class Part(NamedTuple):
    """A symbol, or the start of a rule's right side, over some words."""

    what: Symbol | Prefix
    start: int
    stop: int


Forest = dict[Part, list[tuple[Part, ...]]]  # The ways to make each part.


class NoParse(SrparseError):
    """The grammar does not have the sentence."""


def build_forest(grammar: ContextFreeGrammar, words: Sequence[str]) -> Forest:
    if unknown := [word for word in dict.fromkeys(words) if word not in grammar.words]:
        raise NoParse(
            f"the grammar lacks the word{'s' * (len(unknown) > 1)} {', '.join(map(repr, unknown[:10]))}"
        )
    stacks = _Stacks(grammar)
    for position, word in enumerate(words):
        if Symbol(word, True) not in stacks.waiting[position]:
            read = (
                f"after {' '.join(words[max(0, position - 5) : position])!r}" if position else "at the start"
            )
            raise NoParse(f"word {position + 1}, {word!r}, cannot come {read}; {stacks.expected()}")
        stacks.shift(word)
    if Part(grammar.start, 0, len(words)) not in stacks.forest:
        raise NoParse(f"the sentence ends before a {grammar.start} is complete; {stacks.expected()}")
    return stacks.forest


class _Stacks:
    def __init__(self, grammar: ContextFreeGrammar) -> None:
        self._grammar = grammar
        self.forest: Forest = {}
        self.waiting: list[dict[Symbol, list[Part]]] = [
            defaultdict(list)
        ]  # By position, and by what comes next.
        self._new: list[Part] = []
        self._empty: set[Symbol] = set()  # Reduced from nothing, at this position.
        self._n_edges = 0
        self._expect(grammar.start, 0)
        self._reduce()

    def shift(self, word: str) -> None:
        self._add(Part(Symbol(word, True), len(self.waiting) - 1, len(self.waiting)), ())
        self.waiting.append(defaultdict(list))
        self._empty.clear()
        self._reduce()

    def expected(self) -> str:
        words = sorted(repr(symbol.name) for symbol in self.waiting[-1] if symbol.is_word)
        return (
            f"expected {', '.join(words[:10])}{', …' * (len(words) > 10)}" if words else "nothing can follow"
        )

    def _reduce(self) -> None:
        while self._new:
            part = self._new.pop()
            what, start, stop = part
            if isinstance(what, Symbol):
                if start == stop:
                    self._empty.add(what)
                for below in self.waiting[start].get(what, ()):
                    self._push(below, part)
            elif what.length == len((rule := self._grammar.rules[what.rule]).right):
                self._add(Part(rule.left, start, stop), (part,))
            else:
                wanted = rule.right[what.length]
                self._expect(wanted, stop)
                self.waiting[stop][wanted].append(part)
                if wanted in self._empty:
                    self._push(part, Part(wanted, stop, stop))

    def _expect(self, symbol: Symbol, position: int) -> None:
        if symbol not in self.waiting[position]:
            self.waiting[position][symbol] = []
            for rule in self._grammar.rules_of.get(symbol, ()):
                self._add(Part(Prefix(rule, 0), position, position), ())

    def _push(self, below: Part, top: Part) -> None:
        assert isinstance(below.what, Prefix)
        self._add(Part(Prefix(below.what.rule, below.what.length + 1), below.start, top.stop), (below, top))

    def _add(self, part: Part, way: tuple[Part, ...]) -> None:
        if part not in self.forest:
            self._new.append(part)
        self.forest.setdefault(part, []).append(way)
        self._n_edges += 1
        if self._n_edges > MAX_FOREST_EDGES:
            raise NoParse(
                f"the sentence is too long for this grammar: it needs over {MAX_FOREST_EDGES:,} steps"
            )
