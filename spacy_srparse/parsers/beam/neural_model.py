"""A beam parser whose moves are scored by the network."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ...kernels.search.beam import BeamSearch
from ...kernels.search.sentences import Sentences
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import unpack_clusters
from ...scorers.neural.layers import Floats, aligned
from ...scorers.neural.network import (
    Dimensions,
    Inputs,
    Network,
    Sizes,
    make_network,
    shapes,
    sizes_of,
)
from ...scorers.neural.parameters import pack_floats, unpack_floats
from ...scorers.neural.vocabulary import ATTRIBUTES, Vocabulary
from ...scorers.templates import VECTOR, Schema, Templates
from .confidence import Voting
from .model import BeamModel, SearchSettings, TransitionGrammar
from .state_layer import check_slots, count_rows_and_outputs, first_weights, state_scorer


def neural_schema(schema: Schema) -> Schema:
    return replace(schema, attributes=(*schema.attributes, VECTOR))


class NeuralModel(BeamModel):
    """The encoder's vectors, if it has one, come as the words' column `vector`."""

    part_size = 1500  # So that the words' table stays in cache.
    voting = Voting(20, 1.2)

    def __init__(
        self, grammar: TransitionGrammar, templates: Templates, clusters: dict[str, str], network: Network
    ) -> None:
        check_slots(templates)
        super().__init__(grammar, templates, clusters, ATTRIBUTES)
        self.network = network
        self.lexicon = Vocabulary.from_attributes(np.empty((0, len(ATTRIBUTES)), np.uint32))
        self.keys = np.empty(0, np.uint32)
        self.encoder_width = 0
        self.has_started = False

    def encode(self, words: Words, lattice: Lattice) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Morphology is embedded only if a template reads it: training sees the treebank's, which new text lacks."""
        if "morph" not in self.templates.attributes:
            words = replace(
                words, columns={name: each for name, each in words.columns.items() if name != "morph"}
            )
        return super().encode(words, lattice)

    def start(self, attributes: NDArray[np.uint32], keys: NDArray[np.uint32]) -> None:
        """Take the lexicon from the training words, and draw the first weights."""
        self.lexicon, self.keys = Vocabulary.from_attributes(attributes[:, -len(ATTRIBUTES) :]), keys
        self._set_parameters(first_weights(self, shapes(sizes_of(self.network), self._dimensions())))

    def inputs(
        self,
        bounds: NDArray[np.int32],
        attributes: NDArray[np.uint32],
        lattice: Lattice,
        vectors: Floats | None,
        forgetting: float = 0,
    ) -> Inputs:
        odds = np.exp(lattice.scores) * (lattice.tags >= 0)
        tags = np.zeros((len(odds), len(self.tags)), np.float32)
        np.add.at(tags, (np.arange(len(odds))[:, None], lattice.tags), odds / odds.sum(axis=1, keepdims=True))
        rows = self.lexicon.rows(attributes[:, -len(ATTRIBUTES) :], forgetting)
        return Inputs(rows, tags, tags[:, :0] if vectors is None else vectors, bounds)

    def tag_columns(self) -> slice:
        """Where the network's output scores each word's tags."""
        first = len(self.templates.slots) * self.network.attrs["sizes"]["hidden_width"]
        return slice(first, first + len(self.tags))

    def search(self, settings: SearchSettings, table: Floats) -> BeamSearch:
        return self._search(settings, state_scorer(self, self.keys, self.network, table))

    def _prepare(
        self, words: Words, attributes: NDArray[np.uint32], lattice: Lattice, settings: SearchSettings
    ) -> tuple[BeamSearch, Sentences, Lattice]:
        """The network has read the tagger's scores, and its own now take their place."""
        own = lattice.renamed(self.tags)
        vectors: Any = words.columns.get(VECTOR)
        table = self.network.predict(self.inputs(words.bounds, attributes, own, vectors))
        scores = np.nan_to_num(np.take_along_axis(table[:, self.tag_columns()], own.tags, axis=1))
        scores = np.where(own.tags < 0, np.float32(-2e6), scores.clip(-1e6, 1e6))
        order = np.argsort(-scores, axis=1, kind="stable")
        scores = np.take_along_axis(scores, order, axis=1)
        lattice = Lattice(
            np.take_along_axis(lattice.tags, order, axis=1), scores - scores[:, :1], lattice.names
        )
        sentences = Sentences(words.bounds, attributes, lattice.renamed(self.tags).tags, lattice.scores)
        return self.search(settings, table), sentences, lattice

    def to_dict(self) -> dict[str, Any]:
        names = shapes(sizes_of(self.network), self._dimensions())
        network = {
            "sizes": self.network.attrs["sizes"],
            "lexicon": self.lexicon.to_dict(),
            "keys": self.keys.astype("<u4").tobytes(),
            "parameters": {name: pack_floats(self.network.get_param(name)) for name in names},
            "encoder_width": self.encoder_width,
            "encoder": self.network.layers[0].to_bytes() if self.network.layers else None,
        }
        return {**super().to_dict(), "network": network}

    @classmethod
    def from_dict(
        cls, data: dict[str, Any], grammar_type: type[TransitionGrammar], given: Network | None
    ) -> NeuralModel:
        """`given` is the config's network. Only an encoder needs one: the rest is described by the data."""
        saved, grammar = data["network"], grammar_type.from_dict(data["grammar"])
        sizes = Sizes(**saved["sizes"])
        network = make_network(sizes, None) if given is None else given
        if (saved["encoder"] is None) == bool(network.layers):
            raise ValueError(
                "it was trained with an encoder, which the component's `model` setting must describe"
                if saved["encoder"]
                else "it was trained without the encoder that the component's `model` setting has"
            )
        templates = Templates(data["templates"], neural_schema(grammar.schema))
        model = cls(grammar, templates, unpack_clusters(data["clusters"]), network)
        model.lexicon = Vocabulary.from_dict(saved["lexicon"])
        model.keys = np.frombuffer(saved["keys"], "<u4").astype(np.uint32)
        model.encoder_width = int(saved["encoder_width"])
        expected = shapes(sizes, model._dimensions())
        parameters = {
            name: unpack_floats(saved["parameters"][name], shape) for name, shape in expected.items()
        }
        if network.layers:
            network.layers[0].from_bytes(saved["encoder"])
        network.attrs["sizes"] = saved["sizes"]
        model._set_parameters(parameters)
        return model

    def _dimensions(self) -> Dimensions:
        n_slots, (n_rows, n_outputs) = len(self.templates.slots), count_rows_and_outputs(self, self.keys)
        return Dimensions(self.lexicon.sizes, len(self.tags), n_slots, n_rows, n_outputs, self.encoder_width)

    def _set_parameters(self, parameters: dict[str, Any]) -> None:
        self.has_started = True
        for name, values in parameters.items():
            self.network.set_param(name, cast(Any, aligned(values)))
            if self.network.has_grad(name):
                self.network.set_grad(name, np.zeros_like(values))
