"""Training an `HpsgModel`: its lexicon from gold derivations, then both classifiers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import SrparseError
from ...kernels.hpsg.learner import Learner
from ...kernels.linear.weights import Weights
from ...kernels.search.sentences import Sentences
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.linear.averaging import learnable
from ...scorers.linear.rows import Rows, compact
from ...scorers.templates import Templates
from ..beam.instances import Instance, join_instances
from .converter.conversion import Converted
from .grammar import HpsgGrammar
from .lexicon import Lexicon
from .model import HpsgModel


@dataclass(frozen=True)
class HpsgTrainingSettings:
    """docs/hpsg.md says what each is for."""

    rate: float = 0.08
    dropout: float = 0.2
    explore: bool = True
    max_features: int = 400_000
    minibatch: int = 256

    def __post_init__(self) -> None:
        if not (
            0 < self.rate <= 10 and 0 <= self.dropout < 1 and min(self.max_features, self.minibatch) >= 1
        ):
            raise SrparseError(
                "rate must lie between 0 and 10, dropout between 0 and 1, and max_features and minibatch "
                "must be at least 1."
            )


def new_model(
    grammar: HpsgGrammar,
    sentences: Sequence[Converted],
    tags: list[str],
    templates: Templates,
    clusters: dict[str, str],
) -> HpsgModel:
    """With a lexicon and no weights."""
    ids: dict[str, int] = {}
    texts = [
        np.array([ids.setdefault(word, len(ids)) for word in each.words], np.uint64) for each in sentences
    ]
    keys = AttributeTable(["w"], {})(Words.join(texts, list(ids)))[:, 0].tolist()
    rules = set(grammar.rules)
    entries = (step for each in sentences for step in each.steps if step not in rules)
    uses = zip(keys, (tag for each in sentences for tag in each.tags), entries, strict=True)
    return HpsgModel(grammar, Lexicon.extract(uses, tags), tags, templates, clusters)


class HpsgTrainer:
    def __init__(self, model: HpsgModel, settings: HpsgTrainingSettings) -> None:
        """Start from the model's weights, or from zero if it has none."""
        self.model, self.settings = model, settings
        self._weights: dict[bool, list[Weights]] = {}
        self._learners = []
        for by_default in (False, True):
            weights = self._weights[by_default] = learnable(model.tables.get(by_default, ()), model.widths)
            actions = model.actions(model.grammar.signs(model.lexicon.entries, by_default), weights)
            self._learners.append(Learner(actions, settings.rate, settings.dropout, settings.explore))
        self._is_published = bool(model.tables)

    def prepare(
        self, words: Words, lattice: Lattice, trees: Sequence[Converted], ranks: Any
    ) -> list[Instance]:
        """A derivation is learned up to its first step that the grammar or the lexicon lacks."""
        attributes, tags, scores = self.model.encode(words, lattice)
        instances = []
        for span, tree in zip(words.slices(), trees, strict=True):
            moves = [*(self.model.moves.get(step, -1) for step in tree.steps), -1]
            oracle = np.array(moves[: moves.index(-1)], np.int32)
            instances.append(Instance(attributes[span], tags[span], scores[span], oracle))
        return instances

    def learn(self, instances: Sequence[Instance], search: Any) -> int:
        """Returns the number of sentences in which the classifier for default unification made a mistake."""
        sentences = Sentences(*join_instances(instances))
        derivations = [instance.oracle.tolist() for instance in instances]
        self._is_published = False
        return [learner.learn(sentences, derivations) for learner in self._learners][-1]

    def export_weights(self) -> None:
        """Give the model the weights, pruned and rounded, if it does not have them yet."""
        if not self._is_published:
            widths, limit = self.model.widths, self.settings.max_features
            self.model.set_tables(
                {
                    mode: compact([Rows(*each.to_rows()) for each in weights], widths, limit)
                    for mode, weights in self._weights.items()
                }
            )
            self._is_published = True
