"""What the beam parsers add to the base: a choice between the perceptron and the neural scorer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Optimizer

from ...doc.batch import DocBatch
from ...errors import SrparseError
from ...parsers.beam.model import BeamModel, TransitionGrammar
from ...parsers.beam.neural_model import NeuralModel, neural_schema
from ...parsers.beam.neural_trainer import NeuralSettings, NeuralTrainer
from ...parsers.beam.perceptron_model import PerceptronModel
from ...parsers.beam.perceptron_trainer import PerceptronSettings, PerceptronTrainer
from ...parsers.trace import TraceStep
from ...scorers.batch import Words
from ...scorers.clusters import load_clusters
from ...scorers.neural.network import Network
from ...scorers.templates import VECTOR, Templates
from ...training.parser_training import ParserTraining, Trainer
from ...training.settings import make_settings
from .. import neural
from .parser import ParserComponent


class BeamParser(ParserComponent):
    network: Network | None = None  # The `model` setting: what `initialize` trains in place of a perceptron.

    @property
    def model(self) -> Network | None:
        return self._weights.network if isinstance(self._weights, NeuralModel) else self.network

    def make_trainer(self, model: Any, training: dict[str, Any]) -> Trainer:
        if isinstance(model, NeuralModel):
            return NeuralTrainer(model, make_settings(NeuralSettings, training, self.name))
        return PerceptronTrainer(model, make_settings(PerceptronSettings, training, self.name))

    def trace(self, doc: Doc) -> Iterable[list[TraceStep]]:
        model, batch = self.require_weights(), DocBatch([doc])
        if not isinstance(model, BeamModel):
            raise SrparseError("A graph-based parser takes no steps, so it has no trace.")
        if not batch.words.n_sentences:
            return []
        return model.trace(self._words(batch), self._lattice(batch), self._search_settings())

    def finish_update(self, sgd: Optimizer) -> None:
        if self.model is not None:
            self.model.finish_update(sgd)
            self._packed = None

    def use_params(self, params: dict[Any, Any]) -> Iterator[None]:
        """spaCy steps through this by hand, around scoring and saving the optimiser's averages."""
        if self.model is None:
            yield
            return
        self.require_weights()
        self._packed = None
        with self.model.use_params(params):
            yield
            self._packed = None

    def _load_templates(
        self, name: str | None, defaults: tuple[str, str], grammar_type: type[TransitionGrammar]
    ) -> Templates:
        if self.network is None:
            return Templates.load(name or defaults[0], grammar_type.schema)
        if self.network.name != "srparse_scorer":
            raise SrparseError(
                f"{self.name}: `model` must be a spacy_srparse.NeuralScorer.v1. Give a Tok2Vec as its `encoder`."
            )
        return Templates.load(name or defaults[1], neural_schema(grammar_type.schema))

    def _new_model(
        self,
        grammar: TransitionGrammar,
        templates: Templates,
        clusters: str | None,
        get_examples: Callable[[], Iterable[Example]],
    ) -> BeamModel:
        if self.network is None:
            return PerceptronModel(grammar, templates, load_clusters(clusters))
        model = NeuralModel(grammar, templates, load_clusters(clusters), self.network)
        for encoder in self.network.layers:
            sample = [example.predicted for example in islice(get_examples(), 10)]
            model.encoder_width = neural.initialize_encoder(encoder, sample)
        return model

    def _load_beam_model(self, data: dict[str, Any], grammar_type: type[TransitionGrammar]) -> BeamModel:
        if "network" in data:
            return NeuralModel.from_dict(data, grammar_type, self.network)
        return PerceptronModel.from_dict(data, grammar_type)

    def _words(self, batch: DocBatch) -> Words:
        words = super()._words(batch)
        if not (isinstance(self._weights, NeuralModel) and self._weights.network.layers):
            return words
        vectors = neural.encode(self.nlp, self.name, self._weights.network.layers[0], batch)
        return replace(words, columns={**words.columns, VECTOR: vectors})

    def _learn(
        self, parser_training: ParserTraining, examples: list[Example], drop: float, sgd: Any
    ) -> float:
        """A network's loss is the gold moves' negative log-probability."""
        trainer = parser_training.trainer
        if not isinstance(trainer, NeuralTrainer):
            return super()._learn(parser_training, examples, drop, sgd)
        if not 0 <= drop < 1:
            raise SrparseError(f"{self.name}: dropout must be at least 0 and under 1, not {drop}.")
        instances, tokens = parser_training.instances([example.reference for example in examples])
        loss, vectors, pass_back = 0.0, None, None
        for encoder in trainer.model.network.layers:
            vectors, pass_back = neural.begin_update(encoder, examples, tokens, drop)
        d_vectors = vectors
        if instances:
            loss, d_vectors = trainer.learn(instances, self._search_settings(), vectors, drop)
        if pass_back is not None and d_vectors is not None:
            pass_back(d_vectors)  # Even of no words: a shared tok2vec waits for its last listener.
        if sgd not in (None, False):
            self.finish_update(sgd)
        return loss
