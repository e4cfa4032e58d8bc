"""The derivations of a forest, one at a time: each a list of words to shift and rules to reduce by.

A cyclic grammar has endlessly many. Those in which a symbol covers the same words twice over are left out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from ...formats.treebanks.ptb import escape
from ..trace import TraceStep
from .grammar import ContextFreeGrammar, Rule, Symbol
from .search import Forest, Part, Prefix

Derivation = list[Rule | str]


def derivations(grammar: ContextFreeGrammar, forest: Forest, n_words: int) -> Iterator[Derivation]:
    over: dict[tuple[int, int], list[Part]] = defaultdict(list)
    for part in forest:
        over[part[1:]].append(part)

    @cache
    def makeable(span: tuple[int, int], banned: frozenset[Part]) -> set[Part]:
        """The parts over these words that need none of the banned. Asking first means that no search is in vain."""
        found: set[Part] = set()
        while new := [
            part
            for part in over[span]
            if part not in found
            and part not in banned
            and any(all(each[1:] != span or each in found for each in way) for way in forest[part])
        ]:
            found.update(new)
        return found

    # Linked lists, so that a choice is kept without copying. A derivation is found from its last move backwards.
    choices: list[tuple[Any, Any]] = [(((Part(grammar.start, 0, n_words), frozenset()), None), None)]
    while choices:
        pending, moves = choices.pop()
        if pending is None:
            yield list(_unlinked(moves))
            continue
        (part, above), rest = pending
        span, what = part[1:], part.what
        if isinstance(what, Symbol):
            above, moves = above | {part}, (what.name, moves) if what.is_word else moves
        for way in reversed(forest[part]):
            if all(each[1:] != span or each in makeable(span, above) for each in way):
                extended, is_reduce = rest, isinstance(what, Symbol) and way
                for each in way:
                    extended = ((each, above if each[1:] == span else frozenset()), extended)
                choices.append((extended, (_rule_of(grammar, way[0]), moves) if is_reduce else moves))


def brackets(derivation: Derivation) -> str:
    """As NLTK prints a tree on one line."""
    stack: list[str] = []
    for move in derivation:
        if isinstance(move, str):
            stack.append(escape(move))
        else:
            first = len(stack) - len(move.right)
            stack[first:] = [f"({move.left} {' '.join(stack[first:])})"]
    return stack[0]


def steps(derivation: Derivation, words: Sequence[str]) -> Iterator[TraceStep]:
    stack: list[str] = []
    position = 0
    for move in derivation:
        yield TraceStep.of(stack, words, position, "shift" if isinstance(move, str) else f"reduce {move}")
        if isinstance(move, str):
            stack.append(move)
            position += 1
        else:
            stack[len(stack) - len(move.right) :] = [move.left.name]
    yield TraceStep.of(stack, words, position, "")


def _rule_of(grammar: ContextFreeGrammar, part: Part) -> Rule:
    assert isinstance(part.what, Prefix)
    return grammar.rules[part.what.rule]


def _unlinked(cell: Any) -> Iterator[Any]:
    while cell is not None:
        item, cell = cell
        yield item
