"""A trained HPSG parser: grammar, lexicon, and a classifier each for plain and for default unification."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...errors import SrparseError
from ...kernels.hpsg.actions import ADDRESSES, FIELDS, POINTERS, Actions
from ...kernels.hpsg.search import SEARCHES, Search
from ...kernels.hpsg.signs import Signs
from ...kernels.linear.store import WeightStore
from ...kernels.search.sentences import Sentences
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import pack_clusters, unpack_clusters
from ...scorers.linear.rows import Table
from ...scorers.templates import Schema, Templates
from ...scorers.threads import even_parts, run_all
from .analysis import HpsgAnalysis, Interpreter
from .grammar import LAST_RESORT, HpsgGrammar
from .guidance import GUIDES, guiding_moves
from .lexicon import Lexicon

SCHEMA = Schema(["action", "entry"], ADDRESSES, FIELDS, pointers=POINTERS, own_attributes=["w"])

_TAG_WEIGHT = 0.5  # Of the tagger's log-probability in an entry's score.
_MAX_CACHED_PAIRS = 500_000  # About 60 MB.


@dataclass(frozen=True)
class HpsgSettings:
    search: str = "best-first"
    default_unification: bool = True
    max_backtracks: int = 10
    threshold: float = 50.0
    beam_width: int = 8
    n_threads: int = 1
    guide_weight: float = 3.0

    def __post_init__(self) -> None:
        if self.search not in SEARCHES:
            raise SrparseError(f"search must be one of {', '.join(SEARCHES)}, not {self.search!r}.")
        if not isinstance(self.max_backtracks, int) or not 0 <= self.max_backtracks <= 1000:
            raise SrparseError(
                f"max_backtracks must be a number from 0 to 1000, not {self.max_backtracks!r}."
            )
        if not isinstance(self.threshold, int | float) or not self.threshold >= 1:
            raise SrparseError(f"threshold is a ratio of at least 1, not {self.threshold!r}.")
        if not isinstance(self.guide_weight, int | float) or not 0 <= self.guide_weight <= 1000:
            raise SrparseError(f"guide_weight must be a number from 0 to 1000, not {self.guide_weight!r}.")


class _Worker(NamedTuple):
    interpreter: Interpreter
    search: Search


class HpsgModel:
    def __init__(
        self,
        grammar: HpsgGrammar,
        lexicon: Lexicon,
        tags: list[str],
        templates: Templates,
        clusters: dict[str, str],
    ) -> None:
        self.grammar, self.lexicon, self.tags, self.templates = grammar, lexicon, tags, templates
        self.clusters = clusters
        self.labels = grammar.schemata
        self.guide: str | None = None  # For bundled weights: the model whose phrase parser goes with them.
        self.widths = (2 + len(grammar.schemata), len(lexicon.entries))
        self.moves = {name: move for move, name in enumerate([*grammar.rules, *lexicon.entries])}
        del self.moves[LAST_RESORT]
        self.tables: dict[bool, list[Table]] = {}  # By whether unification is by default.
        self.attributes = AttributeTable(templates.attributes, clusters)
        self._idle: dict[bool, list[_Worker]] = {}

    def set_tables(self, tables: dict[bool, list[Table]]) -> None:
        self.tables, self._idle = tables, {False: [], True: []}

    def encode(self, words: Words, lattice: Lattice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The arrays of a kernel's `Sentences`."""
        own = lattice.renamed(self.tags)
        return self.attributes(words, own), own.tags, own.scores

    def actions(self, signs: Signs, weights: Sequence[WeightStore]) -> Actions:
        _, lists, words = self.lexicon
        return Actions(signs, self.templates.features, weights, lists, words, len(self.tags), _TAG_WEIGHT)

    def parse(
        self, words: Words, lattice: Lattice, settings: HpsgSettings, k: int = 1
    ) -> list[list[HpsgAnalysis]]:
        sentences = Sentences(words.bounds, *self.encode(words, lattice))
        tag_names = np.array(lattice.names, object)[lattice.tags]
        best_tags, spans = tag_names[:, 0].tolist(), words.slices()
        idle = self._idle[bool(settings.default_unification)]
        how = (settings.search, settings.max_backtracks, settings.threshold, settings.beam_width)
        weight = settings.guide_weight

        def parse_part(part: tuple[int, int]) -> list[list[HpsgAnalysis]]:
            try:
                worker = idle.pop()
            except IndexError:
                worker = self._new_worker(bool(settings.default_unification))
            guides = self._guides(words.sentences(*part))
            parses, found = worker.search.parse(sentences, part[0], part[1], *how, guides, weight), []
            for span, (moves, ranks, status, score) in zip(spans[slice(*part)], parses, strict=True):
                tags = (
                    tag_names[range(span.start, span.stop), ranks].tolist() if any(ranks) else best_tags[span]
                )
                found.append([worker.interpreter.analyse(moves, tags, status, score)])
            if len(worker.interpreter.signs) < _MAX_CACHED_PAIRS:
                idle.append(worker)
            return found

        parts = run_all(parse_part, even_parts(words.bounds, settings.n_threads), settings.n_threads)
        return [each for part in parts for each in part]

    def _guides(self, words: Words) -> list[list[int]] | None:
        if GUIDES not in words.columns:
            return None
        texts, trees = words.texts(), words.columns[GUIDES]
        return [guiding_moves(trees[span.start], texts[span], self.moves) for span in words.slices()]

    def _new_worker(self, by_default: bool) -> _Worker:
        interpreter = Interpreter(self.grammar, self.lexicon.entries, by_default)
        weights = [table.weights for table in self.tables[by_default]]
        return _Worker(interpreter, Search(self.actions(interpreter.signs, weights)))

    def to_dict(self) -> dict[str, Any]:
        return {
            "grammar": self.grammar.to_dict(),
            "lexicon": list(self.lexicon),
            "tags": self.tags,
            "guide": self.guide,
            "templates": self.templates.text,
            "clusters": pack_clusters(self.clusters),
            "tables": [[table.to_dict() for table in self.tables[mode]] for mode in (False, True)],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> HpsgModel:
        grammar, templates = HpsgGrammar.from_dict(data["grammar"]), Templates(data["templates"], SCHEMA)
        tags = [str(tag) for tag in data["tags"]]
        model = cls(grammar, Lexicon(*data["lexicon"]), tags, templates, unpack_clusters(data["clusters"]))
        model.guide = str(data["guide"]) if data.get("guide") else None
        model.set_tables(
            {
                mode: [Table.from_dict(*each) for each in zip(tables, model.widths, strict=True)]
                for mode, tables in zip((False, True), data["tables"], strict=True)
            }
        )
        model._idle[True].append(model._new_worker(True))  # The kernels check the data now, not in mid-parse.
        return model
