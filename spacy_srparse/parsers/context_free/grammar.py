"""Grammars in NLTK's notation: `S -> NP VP | 'yes'`, with terminals in quotes."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...errors import FormatError

_SYMBOL = r"[\w/](?:(?!->)[\w/^<>$-])*"
_LEFT_SIDE = re.compile(rf"({_SYMBOL})\s*(?:-->|->|→|::=)")
_START = re.compile(rf"%\s*start\s+({_SYMBOL})\s*(?:#.*)?")
_PROBABILITY = r"\[[\d.eE-]+\]"  # Of NLTK's PCFGs, and passed over.
_ITEM = re.compile(
    rf"""\s*(?:(?P<symbol>{_SYMBOL})|(?P<word>'[^']*'|"[^"]*"|‘[^’]*’|“[^”]*”)|(?P<bar>\|)|,|{_PROBABILITY}|#.*)"""
)


class Symbol(NamedTuple):
    name: str
    is_word: bool = False

    def __str__(self) -> str:
        return repr(self.name) if self.is_word else self.name


class Rule(NamedTuple):
    left: Symbol
    right: tuple[Symbol, ...]

    def __str__(self) -> str:
        return " ".join(map(str, (self.left, "->", *self.right)))


class ContextFreeGrammar:
    def __init__(self, rules: Iterable[Rule], start: Symbol) -> None:
        self.start = start
        self.rules = list(dict.fromkeys(rules))
        self.words = {symbol.name for rule in self.rules for symbol in rule.right if symbol.is_word}
        self.rules_of: dict[Symbol, list[int]] = {}
        for index, rule in enumerate(self.rules):
            self.rules_of.setdefault(rule.left, []).append(index)


def read_grammar(lines: Iterable[str], source: str) -> ContextFreeGrammar:
    """The start symbol is the first rule's, or that of `%start`. Prose above the first rule is a title."""
    rules: list[Rule] = []
    start = None
    for number, line in _joined(lines):
        if directive := _START.fullmatch(line):
            start = Symbol(directive[1])
        elif left := _LEFT_SIDE.match(line):
            rules += [
                Rule(Symbol(left[1]), each) for each in _choices(line, left.end(), f"{source}:{number}")
            ]
        elif rules and line.startswith("|"):
            rules += [Rule(rules[-1].left, each) for each in _choices(line, 1, f"{source}:{number}")]
        elif rules or "->" in line:
            raise FormatError(f"expected a rule, such as NP -> Det N, found {line[:60]!r}", source, number)
    if not rules:
        raise FormatError("no rules found; expected lines such as NP -> Det N | 'owls'", source)
    grammar = ContextFreeGrammar(rules, start or rules[0].left)
    if grammar.start not in grammar.rules_of:
        raise FormatError(f"the start symbol {grammar.start} has no rule", source)
    used = {symbol for rule in rules for symbol in rule.right if not symbol.is_word}
    if undefined := sorted(symbol.name for symbol in used.difference(grammar.rules_of)):
        warnings.warn(f"{source}: no rule for {', '.join(undefined[:10])}; a word needs quotes", stacklevel=2)
    return grammar


def _joined(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Without blank lines and comments. A backslash continues a line."""
    unfinished, number = "", 0
    for number, raw_line in enumerate(lines, 1):
        line, unfinished = unfinished + raw_line.strip(), ""
        if line.endswith("\\") and not line.startswith("#"):
            unfinished = line[:-1] + " "
        elif line and not line.startswith("#"):
            yield number, line
    if unfinished.strip():
        yield number, unfinished.strip()


def _choices(line: str, position: int, where: str) -> list[tuple[Symbol, ...]]:
    choices: list[list[Symbol]] = [[]]
    while position < len(line):
        item = _ITEM.match(line, position)
        if item is None:
            rest = line[position:].strip()
            cause = (
                "a quotation is not closed"
                if rest[0] in "'\""
                else "expected a symbol, a word in quotes, or |"
            )
            raise FormatError.at(where, f"{cause}, at {rest[:30]!r}")
        if item["bar"]:
            choices.append([])
        elif item["symbol"]:
            choices[-1].append(Symbol(item["symbol"]))
        elif item["word"] and item["word"][1:-1]:  # '' is another way to write an empty rule.
            choices[-1].append(Symbol(item["word"][1:-1], True))
        position = item.end()
    return list(map(tuple, choices))
