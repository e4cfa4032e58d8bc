"""The gradients of a `NeuralModel` on a batch. spaCy's optimiser applies them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.neural.learner import NeuralLearner
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.neural.layers import Floats, d_softmax
from .instances import Instance, hide_translations, join_instances, make_instances
from .model import SearchSettings
from .neural_model import NeuralModel
from .state_layer import STATE_PARAMETERS, common_keys


@dataclass(frozen=True)
class NeuralSettings:
    """docs/training-settings.md says what each is for."""

    beam_loss: float = 1.0
    recovery_loss: float = 0.5
    tag_loss: float = 0.5
    forgetting: float = 2.0
    translation_dropout: float = 0.2

    def __post_init__(self) -> None:
        if not all(0 <= value < 1e6 for value in vars(self).values()):
            raise SrparseError(f"None of {', '.join(vars(self))} can be negative.")


class NeuralTrainer:
    def __init__(self, model: NeuralModel, settings: NeuralSettings) -> None:
        """A new model takes its lexicon and features from the first instances that are prepared."""
        self.model = model
        self.settings = settings

    def prepare(
        self, words: Words, lattice: Lattice, trees: Sequence[Any], ranks: NDArray[np.intp]
    ) -> list[Instance]:
        model = self.model
        instances = make_instances(model, words, lattice, trees, ranks, are_new=model.has_started)
        if not model.has_started:
            bounds, attributes, tags, scores = join_instances(instances)
            sentences = Sentences(bounds, attributes, tags, scores)
            model.start(attributes, common_keys(model, sentences, [each.oracle for each in instances]))
        return instances

    def export_weights(self) -> None:
        """The model has the latest weights at all times."""

    def learn(
        self, instances: Sequence[Instance], search: SearchSettings, vectors: Floats | None, dropout: float
    ) -> tuple[float, Floats]:
        """Add to the network's gradients. Returns the loss, and the gradient of the encoder's vectors."""
        model, settings = self.model, self.settings
        bounds, attributes, tags, scores = join_instances(instances)
        hide_translations(
            model, bounds, attributes, np.random.random(len(instances)) < settings.translation_dropout
        )
        inputs = model.inputs(
            bounds, attributes, Lattice(tags, scores, model.tags), vectors, settings.forgetting
        )
        table, backprop = model.network.begin_update(inputs._replace(dropout=dropout))
        beam = model.search(replace(search, merge_states=False), table)
        learner = NeuralLearner(beam, settings.beam_loss, settings.recovery_loss, dropout)
        d_table, *d_state = learner.learn(
            Sentences(bounds, attributes, tags, scores),
            [each.oracle for each in instances],
            np.random.randint(2**31),
        )
        gold_tags = tags[np.arange(len(tags)), np.concatenate([each.ranks for each in instances])]
        d_table[:, model.tag_columns()] = (
            settings.tag_loss * d_softmax(table[:, model.tag_columns()], gold_tags)[1]
        )
        for name, gradient in zip(STATE_PARAMETERS, d_state, strict=True):
            model.network.inc_grad(name, cast(Any, gradient))
        return learner.loss, backprop(d_table)
