"""The converter's unit of work: a treebank constituent, with the part of the derivation that builds it."""

from __future__ import annotations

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


class Phrase:
    def __init__(self, label: str, functions: frozenset[str] = frozenset(), index: str | None = None) -> None:
        self.label, self.functions = label, functions
        self.index = index  # The treebank's co-index; a trace's is that of its antecedent.
        self.trace: str | None = None  # The kind of an empty element, such as *T*.
        self.derivation: Any = None  # A Lexeme, (schema, daughters...), or None for an empty element.
        self.heads: list[Lexeme] = []  # Several in a coordination.
        self.category = ""
        self.is_word = False  # Or a coordination of words: it may still take complements.
        self.lacks_subject = False
        self.controller: str | None = None  # The co-index of its empty subject.
        self.gap: str | None = None  # The co-index of the filler that it waits for.
        self.wh_words: list[Lexeme] = []  # In it; for a clause, in its filler.
        self.is_extraposed = self.is_bare_relative = self.has_specifier = False

    @property
    def is_empty(self) -> bool:
        return self.derivation is None

    @property
    def is_marker(self) -> bool:
        return self.category in ("punct", "conj")

    @property
    def is_content(self) -> bool:
        return self.derivation is not None and self.category not in ("punct", "conj")

    def recast(self, category: str) -> None:
        self.category, self.lacks_subject = category, category in ("verb", "auxiliary")
        for head in self.heads:
            head.category = category

    def under(self, schema: str, **changes: Any) -> Phrase:
        return self._over((schema, self.derivation), self, changes)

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
        mother: Phrase = Phrase.__new__(Phrase)
        mother.label, mother.functions, mother.index = self.label, self.functions, self.index
        mother.trace, mother.derivation, mother.heads = self.trace, derivation, self.heads
        mother.category, mother.is_word, mother.lacks_subject = self.category, False, self.lacks_subject
        mother.controller, mother.gap, mother.is_extraposed = self.controller, self.gap, self.is_extraposed
        mother.is_bare_relative, mother.has_specifier = self.is_bare_relative, self.has_specifier
        mother.wh_words = self.wh_words if other.category == "verb" else self.wh_words or other.wh_words
        for name, value in changes.items():
            setattr(mother, name, value)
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
