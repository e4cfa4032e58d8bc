"""MIRA training of a `GraphModel`, a sentence at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels.graphs.mira import find_updates
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.linear.averaging import AveragedWeights
from ...trees.analysis import Analysis
from ...trees.dependency import single_rooted
from ..beam.model import SearchSettings, UnknownRuleError
from ..beam.perceptron_trainer import PerceptronSettings
from .graph_model import GraphModel


class GraphInstance(NamedTuple):
    sentence: Sentences
    heads: NDArray[np.int32]
    labels: NDArray[np.int32]


class GraphTrainer:
    """A projective decoder learns from the nearest projective tree, and the ILP by way of Chu-Liu-Edmonds."""

    def __init__(self, model: GraphModel, settings: PerceptronSettings) -> None:
        self.model = model
        self.settings = settings
        self._weights = AveragedWeights(model.tables, model.n_columns, 0.0, settings.min_updates)

    def prepare(
        self, words: Words, lattice: Lattice, trees: Sequence[Analysis], ranks: Any
    ) -> list[GraphInstance]:
        attributes, instances = self.model.encode(words, lattice), []
        ids = {label: index for index, label in enumerate(self.model.labels)}
        for span, tree in zip(words.slices(), trees, strict=True):
            if (
                unknown := {label for label, head in zip(tree.labels, tree.parents, strict=True) if head >= 0}
                - ids.keys()
            ):
                raise UnknownRuleError(f"its label {min(unknown)!r} is new to the parser")
            heads = single_rooted(tree.parents, projective=self.model.algorithm.startswith("eisner"))
            labels = np.array([ids.get(label, 0) for label in tree.labels], np.int32)
            instances.append(
                GraphInstance(Sentences([0, len(heads)], attributes[span]), np.array(heads, np.int32), labels)
            )
        return instances

    def learn(self, instances: Sequence[GraphInstance], search: SearchSettings) -> int:
        perceptron, mistakes = self._weights.perceptron, 0
        scorer = self.model.scorer(perceptron.weights)
        for sentence, heads, labels in instances:
            updates = find_updates(
                scorer, sentence, 0, heads, labels, self.settings.dropout, perceptron.n_batches
            )
            perceptron.apply([updates])
            mistakes += updates.n_mistakes
        return mistakes

    def export_weights(self) -> None:
        if finished := self._weights.finish(self.settings.max_features):
            self.model.tables = finished[0]
