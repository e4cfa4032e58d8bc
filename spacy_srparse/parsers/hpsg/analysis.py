"""What a derivation means: its relations, overwrites and signs, as the plain data that a Doc stores."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import NamedTuple

from ...kernels.hpsg.relations import Reader
from ...trees.relations import RelationSentence
from .grammar import ROLES, HpsgGrammar


class HpsgAnalysis(NamedTuple):
    score: float | None  # A log-probability, or None for a treebank's sentence.
    tags: Sequence[str]
    status: str
    steps: Sequence[str]  # The derivation in post-order: lexical entries and schemata.
    arities: Sequence[int]  # The number of daughters of each step.
    relations: Sequence[Sequence]  # (type, predicate, role, argument), with words by position.
    overwrites: Sequence[Sequence]  # (step, path, type kept, type lost)
    signs: Sequence[Sequence]  # (graph as JSON, [node, word] pairs): one, but at a dead end.

    def named_overwrites(self) -> list[tuple[str, ...]]:
        return [(self.steps[step], *rest) for step, *rest in self.overwrites]

    def as_sentence(self, words: list[str]) -> RelationSentence:
        return RelationSentence(words, self.tags, self.relations, self.status, self.named_overwrites(), self)


class Interpreter:
    """Holds the kernels' caches, so each thread has its own."""

    def __init__(self, grammar: HpsgGrammar, entries: Sequence[str], by_default: bool) -> None:
        self.signs = grammar.signs(entries, by_default)
        self._signature = grammar.signature
        self._names = [*grammar.rules, *entries]
        self._arities = [1 if rule in grammar.unary else 2 for rule in grammar.rules] + [0] * len(entries)
        types = [grammar.entry(name).predicate_type for name in entries]
        self._types = [""] * len(grammar.rules) + types
        self._reader = Reader(self.signs, grammar.signature.type_ids["index"])
        self._graphs: dict[int, str] = {}

    def analyse(
        self, moves: list[int], tags: Sequence[str], status: str | None = None, score: float | None = None
    ) -> HpsgAnalysis:
        made, relations, overwrites, signs = self._reader.read(moves)
        types = list(filter(None, map(self._types.__getitem__, made)))
        names, features = self._signature.types, self._signature.features
        return HpsgAnalysis(
            score,
            tags,
            status or ("sentential" if self.signs.is_sentential(signs[0][0]) else "non-sentential"),
            list(map(self._names.__getitem__, made)),
            list(map(self._arities.__getitem__, made)),
            [[types[word], word, ROLES[role], argument] for word, role, argument in relations],
            [
                [step, ".".join(features[each] for each in path), names[kept], names[lost]]
                for step, path, kept, lost in overwrites
            ],
            [[self._graph(sign), bindings] for sign, bindings in signs],
        )

    def _graph(self, sign: int) -> str:
        """A list of [type, {feature: node}]. Many sentences share one string."""
        if sign not in self._graphs:
            types, arcs = self.signs.store.graph(sign)
            nodes: list[tuple[str, dict[str, int]]] = [(self._signature.types[each], {}) for each in types]
            for node, feature, target in arcs:
                nodes[node][1][self._signature.features[feature]] = target
            self._graphs[sign] = json.dumps(nodes, separators=(",", ":"))
        return self._graphs[sign]
