"""The converter's unit of work: a treebank constituent, with the part of the derivation that builds it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from ....trees.labels import parse_label
from .lexemes import Lexeme

NOMINAL = frozenset({"NP", "NML", "NX", "WHNP", "NAC"})
CLAUSAL = frozenset({"S", "SQ", "SINV", "SBAR", "SBARQ"})
ADVERBIAL = frozenset({"ADV", "TMP", "LOC", "MNR", "PRP", "DIR", "EXT", "VOC", "ETC", "BNF"})


@lru_cache(maxsize=4096)
def split_label(label: str) -> tuple[str, frozenset[str], str | None]:
    """The category, the function tags and the co-index."""
    category, functions, index = parse_label(label)
    return category, frozenset(functions), index


@dataclass(eq=False)
class Phrase:
    label: str
    functions: frozenset[str] = frozenset()
    index: str | None = None  # The treebank's co-index; a trace's is that of its antecedent.
    trace: str | None = None  # The kind of an empty element, such as *T*.
    derivation: Any = None  # A Lexeme, (schema, daughters...), or None for an empty element.
    heads: list[Lexeme] = field(default_factory=list)  # Several in a coordination.
    category: str = ""
    is_word: bool = False  # Or a coordination of words: it may still take complements.
    lacks_subject: bool = False
    controller: str | None = None  # The co-index of its empty subject.
    gap: str | None = None  # The co-index of the filler that it waits for.
    wh_words: list[Lexeme] = field(default_factory=list)  # In it; for a clause, in its filler.
    is_extraposed: bool = False
    is_bare_relative: bool = False
    has_specifier: bool = False

    @property
    def is_empty(self) -> bool:
        return self.derivation is None

    @property
    def is_marker(self) -> bool:
        return self.category in ("punct", "conj")

    @property
    def is_content(self) -> bool:
        return not self.is_empty and not self.is_marker

    def recast(self, category: str) -> None:
        self.category, self.lacks_subject = category, category in ("verb", "auxiliary")
        for head in self.heads:
            head.category = category

    def under(self, schema: str, **changes: Any) -> Phrase:
        return replace(self, derivation=(schema, self.derivation), is_word=False, **changes)

    def before(self, other: Phrase, schema: str, **changes: Any) -> Phrase:
        """This phrase as the head and left daughter."""
        return self._over((schema, self.derivation, other.derivation), other, changes)

    def after(self, other: Phrase, schema: str, **changes: Any) -> Phrase:
        return self._over((schema, other.derivation, self.derivation), other, changes)

    def saturated(self) -> Phrase:
        return self.under("subject-drop", lacks_subject=False) if self.lacks_subject else self

    def as_noun(self) -> Phrase:
        return self if self.category == "noun" else self.saturated().under("nominal", category="noun")

    def _over(self, derivation: tuple[Any, ...], other: Phrase, changes: dict[str, Any]) -> Phrase:
        mother = Phrase.__new__(Phrase)  # Several times as fast as `replace`.
        wh_words = self.wh_words if other.category == "verb" else self.wh_words or other.wh_words
        vars(mother).update(vars(self), derivation=derivation, is_word=False, wh_words=wh_words)
        vars(mother).update(changes)
        return mother

    def steps(self) -> list[str]:
        """The derivation in post-order."""
        steps, stack = [], [self.derivation]
        while stack:
            node = stack.pop()
            if isinstance(node, Lexeme):
                steps.append(node.entry())
            else:
                steps.append(node[0])
                stack.extend(node[1:])
        return steps[::-1]
