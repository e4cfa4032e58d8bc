"""Perceptron training of a `PerceptronModel`, a minibatch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.linear.perceptron import Updates, ViolationFinder
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.linear.averaging import AveragedWeights
from ...scorers.threads import even_parts, run_all
from .instances import Instance, hide_translations, join_instances, make_instances
from .model import SearchSettings
from .perceptron_model import PerceptronModel

UPDATES = ("max-violation", "early")


@dataclass(frozen=True)
class PerceptronSettings:
    """docs/training-settings.md says what each is for."""

    update: str = "max-violation"
    margin: float = 20.0
    dropout: float = 0.1
    translation_dropout: float = 0.2
    damping: float = 0.5
    local_rate: float = 0.0
    cutoff: float = 0.0
    min_updates: int = 4
    max_features: int = 700_000
    minibatch: int = 16

    def __post_init__(self) -> None:
        if self.update not in UPDATES:
            raise SrparseError(f"update must be one of {', '.join(UPDATES)}, not {self.update!r}.")
        if not (0 <= self.dropout < 1 and 0 <= self.damping <= 1 and 0 <= self.margin < 1e6):
            raise SrparseError("dropout and damping must lie between 0 and 1, and margin cannot be negative.")
        if not (0 <= self.local_rate < 1e3 and (self.cutoff == 0 or self.margin < self.cutoff < 1e6)):
            raise SrparseError("local_rate cannot be negative, and cutoff must be 0 or more than the margin.")
        if min(self.min_updates, self.max_features, self.minibatch) < 1:
            raise SrparseError("min_updates, max_features and minibatch must be at least 1.")


class PerceptronTrainer:
    def __init__(self, model: PerceptronModel, settings: PerceptronSettings) -> None:
        """Start from the model's weights, or from zero if it has none."""
        self.model = model
        self.settings = settings
        if not model.tables:
            model.cutoff = settings.cutoff
        self._weights = AveragedWeights(
            model.tables, model.grammar.system.n_columns, model.tag_weight, settings.min_updates
        )
        self._perceptron = self._weights.perceptron
        self._random = np.random.default_rng(0)

    def prepare(
        self, words: Words, lattice: Lattice, trees: Sequence[Any], ranks: NDArray[np.intp]
    ) -> list[Instance]:
        are_new = bool(self.model.tables or self._perceptron.n_batches)
        return make_instances(self.model, words, lattice, trees, ranks, are_new)

    def export_weights(self) -> None:
        """Give the model the averaged weights, pruned and rounded, if it does not have them yet."""
        if finished := self._weights.finish(self.settings.max_features):
            self.model.tables, self.model.tag_weight = finished

    def learn(self, instances: Sequence[Instance], search: SearchSettings) -> int:
        """Learn from one minibatch, and return the number of its sentences that came out wrong."""
        perceptron, settings = self._perceptron, self.settings
        bounds, attributes, tags, scores = join_instances(instances)
        is_hidden = self._random.random(len(instances)) < settings.translation_dropout
        hide_translations(self.model, bounds, attributes, is_hidden)
        sentences = Sentences(bounds, attributes, tags, scores)
        oracles = [instance.oracle for instance in instances]

        def find(part: tuple[int, int]) -> Updates:
            beam = self.model.search(search, perceptron.weights, perceptron.tag_weight)
            early = settings.update == "early"
            finder = ViolationFinder(
                beam, early, settings.margin, settings.dropout, settings.damping, settings.local_rate
            )
            return finder.find(sentences, oracles, *part, perceptron.n_batches)

        updates = run_all(find, even_parts(bounds, search.n_threads), search.n_threads)
        perceptron.apply(updates)
        return sum(each.n_mistakes for each in updates)
