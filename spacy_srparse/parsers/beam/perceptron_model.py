"""A beam parser whose moves are scored by the perceptron's weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...kernels.linear.sparse_scorer import SparseScorer
from ...kernels.linear.store import WeightStore
from ...kernels.search.beam import BeamSearch
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import unpack_clusters
from ...scorers.linear.rows import Table
from ...scorers.templates import Templates
from .confidence import THINNING, Voting
from .model import BeamModel, SearchSettings, TransitionGrammar


class PerceptronModel(BeamModel):
    """The sparse linear model that the perceptron learns."""

    part_size = 50_000
    voting = Voting(64, 14.0, 16)

    def __init__(self, grammar: TransitionGrammar, templates: Templates, clusters: dict[str, str]) -> None:
        super().__init__(grammar, templates, clusters)
        self.tables: list[Table] = []
        self.tag_weight = 0.0

    def search(
        self, settings: SearchSettings, weights: Sequence[WeightStore], tag_weight: float
    ) -> BeamSearch:
        scorer = SparseScorer(self.templates.features, weights, tag_weight)
        if settings.thinning_seed is not None:
            scorer.thin(THINNING, settings.thinning_seed)
        return self._search(settings, scorer)

    def _prepare(
        self, words: Words, attributes: NDArray[np.uint32], lattice: Lattice, settings: SearchSettings
    ) -> tuple[BeamSearch, Sentences, Lattice]:
        search = self.search(settings, [table.weights for table in self.tables], self.tag_weight)
        return (
            search,
            Sentences(words.bounds, attributes, lattice.renamed(self.tags).tags, lattice.scores),
            lattice,
        )

    def to_dict(self) -> dict[str, Any]:
        tables = [table.to_dict() for table in self.tables]
        return {**super().to_dict(), "tables": tables, "tag_weight": self.tag_weight, "cutoff": self.cutoff}

    @classmethod
    def from_dict(cls, data: dict[str, Any], grammar_type: type[TransitionGrammar]) -> PerceptronModel:
        grammar = grammar_type.from_dict(data["grammar"])
        model = cls(grammar, Templates(data["templates"], grammar.schema), unpack_clusters(data["clusters"]))
        widths = grammar.system.n_columns
        model.tables = [Table.from_dict(*each) for each in zip(data["tables"], widths, strict=True)]
        model.tag_weight = float(data["tag_weight"])
        model.cutoff = float(data.get("cutoff", 0))
        if not math.isfinite(model.tag_weight + model.cutoff):
            raise ValueError("the tag weight or the cutoff is not finite")
        return model
