"""A beam parser that is a head on a shared encoder: it projects each word's vector once, and the search adds rows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...kernels.neural.learner import NeuralLearner
from ...kernels.search.beam import BeamSearch
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.neural.layers import Floats, check_width, dense, dense_shapes, integer_matrix
from ...scorers.neural.parameters import Parameters
from ...scorers.templates import VECTOR, Templates
from ..function_tagger import FunctionTagger
from .confidence import Voting
from .model import BeamModel, SearchSettings, TransitionGrammar
from .neural_model import neural_schema
from .neural_trainer import NeuralSettings
from .state_layer import (
    STATE_PARAMETERS,
    check_slots,
    common_keys,
    count_rows_and_outputs,
    first_weights,
    state_scorer,
)

_CUTOFF_BEAM = 4  # The width that a saved cutoff is for.


class HeadModel(BeamModel):
    """The encoder's vectors come as the words' column `vector`."""

    part_size = 1000  # So that the words' table stays in cache.
    voting = Voting(20, 1.2)
    keys: NDArray[np.uint32]  # Of the features that have a row.
    parameters: Parameters
    knows_links: bool  # Whether training showed it links to translations. If not, it is given none.

    def __init__(
        self, grammar: TransitionGrammar, templates: Templates, input_width: int, hidden_width: int
    ) -> None:
        check_slots(templates)
        check_width("hidden_width", hidden_width)
        super().__init__(grammar, templates, {})
        self.input_width, self.hidden_width = input_width, hidden_width

    @property
    def all_parameters(self) -> list[Parameters]:
        return [each.parameters for each in (self, self.function_tagger) if each is not None]

    def encode(self, words: Words, lattice: Lattice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return super().encode(words if self.knows_links else replace(words, columns={}), lattice)

    def start(self, words: Words, lattice: Lattice, oracles: Sequence[NDArray[np.int32]]) -> None:
        """Take the features from some gold derivations, and draw the first weights."""
        self.knows_links = any(name in words.columns for name in self.grammar.schema.own_attributes)
        sentences = Sentences(words.bounds, *self.encode(words, lattice))
        self.keys = common_keys(self, sentences, oracles)
        self.parameters = Parameters(first_weights(self, self._shapes()))

    def learn(
        self,
        words: Words,
        lattice: Lattice,
        oracles: Sequence[NDArray[np.int32]],
        settings: NeuralSettings,
        beam_width: int,
        dropout: float,
    ) -> tuple[float, Floats]:
        """Add to the gradients. Returns the loss, and the gradient of the words' vectors."""
        table, backprop = dense(self.parameters, "slots", words.columns[VECTOR])
        search = self._search(
            SearchSettings(beam_width, merge_states=False, narrows=False),
            state_scorer(self, self.keys, self.parameters, table),
        )
        learner = NeuralLearner(search, settings.beam_loss, settings.recovery_loss, dropout)
        sentences = Sentences(words.bounds, *self.encode(words, lattice))
        d_table, *d_state = learner.learn(sentences, list(oracles), np.random.randint(2**31))
        for name, gradient in zip(STATE_PARAMETERS, d_state, strict=True):
            self.parameters.inc_grad(name, gradient)
        return learner.loss, backprop(d_table)

    def to_dict(self) -> dict[str, Any]:
        head = {
            "input_width": self.input_width,
            "hidden_width": self.hidden_width,
            "cutoff": self.cutoff,
            "knows_links": self.knows_links,
            "keys": self.keys.astype("<u4").tobytes(),
            "parameters": self.parameters.to_dict(),
        }
        return {**super().to_dict(), "head": head}

    @classmethod
    def from_dict(cls, data: dict[str, Any], grammar_type: type[TransitionGrammar]) -> "HeadModel":
        head, grammar = data["head"], grammar_type.from_dict(data["grammar"])
        templates = Templates(data["templates"], neural_schema(grammar.schema))
        model = cls(grammar, templates, int(head["input_width"]), head["hidden_width"])
        model.cutoff, model.keys = float(head["cutoff"]), np.frombuffer(head["keys"], "<u4").astype(np.uint32)
        model.knows_links = bool(head["knows_links"])
        model.parameters = Parameters.from_dict(head["parameters"], model._shapes())
        model.function_tagger = data["functions"] and FunctionTagger.from_dict(data["functions"])
        return model

    def _prepare(
        self, words: Words, attributes: NDArray[np.uint32], lattice: Lattice, settings: SearchSettings
    ) -> tuple[BeamSearch, Sentences, Lattice]:
        weights = self.parameters
        projection = weights.derived("slots", lambda: integer_matrix(weights.get_param("slots.weights")))
        table = projection.affine(words.columns[VECTOR], weights.get_param("slots.bias"))
        sentences = Sentences(words.bounds, attributes, lattice.renamed(self.tags).tags, lattice.scores)
        return (
            self._search(settings, state_scorer(self, self.keys, self.parameters, table)),
            sentences,
            lattice,
        )

    def _cutoff(self, beam_width: int) -> float:
        """It grows with the beam, or a wider one would never fill."""
        return self.cutoff * max(1, beam_width / _CUTOFF_BEAM)

    def _shapes(self) -> dict[str, tuple[int, ...]]:
        n_rows, n_outputs = count_rows_and_outputs(self, self.keys)
        return {
            **dense_shapes("slots", self.input_width, len(self.templates.slots) * self.hidden_width),
            "state.rows": (n_rows, self.hidden_width),
            "state.outputs": (n_outputs, self.hidden_width),
            "state.bias": (n_outputs,),
        }
