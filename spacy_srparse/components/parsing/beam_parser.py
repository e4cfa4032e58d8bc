"""What the beam parsers add to the base: a choice of scorer.

It is a perceptron, a network of the parser's own, or a head on the encoder that it shares with `sr_tagger`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import Model, Optimizer

from ...doc.batch import DocBatch
from ...doc.sentence_docs import unparsed_copy
from ...errors import ModelError, SrparseError
from ...parsers.beam.head_model import HeadModel
from ...parsers.beam.model import BeamModel, TransitionGrammar
from ...parsers.beam.neural_model import NeuralModel, neural_schema
from ...parsers.beam.neural_trainer import NeuralSettings, NeuralTrainer
from ...parsers.beam.perceptron_model import PerceptronModel
from ...parsers.beam.perceptron_trainer import PerceptronSettings, PerceptronTrainer
from ...parsers.function_tagger import FunctionTagger
from ...parsers.tagger.backbone import Backbone
from ...parsers.trace import TraceStep
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import load_clusters
from ...scorers.neural.network import Network
from ...scorers.neural.parameters import Parameters, averaged, joint_model
from ...scorers.templates import VECTOR, Templates
from ...training.head_training import HeadTraining, new_head
from ...training.parser_training import GoldSentences, Trainer
from ...training.settings import make_settings
from .. import neural
from ..tagger import Tagger
from .parser import ParserComponent

MakeGrammar = Callable[[list[Any], list[list[str]], list[str]], TransitionGrammar]


class DefaultTemplates(NamedTuple):
    perceptron: str
    network: str
    head: str


class BeamStart(NamedTuple):
    """The settings of `initialize` that all beam parsers have."""

    templates: str | None
    clusters: str | None
    jackknife_folds: int
    head_width: int  # Above 0, the parser is a head of that width on the tagger's encoder.
    training: dict[str, Any]


class BeamParser(ParserComponent):
    network: Network | None = None  # The `model` setting: what `initialize` trains in place of a perceptron.
    offers_gold_tags: ClassVar[bool] = False  # To a perceptron in training.
    _head_training: HeadTraining | None = None

    @property
    def model(self) -> Model[Any, Any] | None:
        if parameters := self._head_parameters():
            return joint_model(parameters)
        return self._weights.network if isinstance(self._weights, NeuralModel) else self.network

    @property
    def backbone(self) -> Backbone | None:
        if not isinstance(model := self.require_weights(), HeadModel):
            return None
        found = self._own_tagger and self._own_tagger.require_weights()
        if not (isinstance(found, Backbone) and found.encoder.width == model.input_width):
            raise ModelError(f"The weights of {self.name} lack the encoder that they were trained on.")
        return found

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        head_width: int = 0,
    ) -> None:
        raise NotImplementedError

    def make_trainer(self, model: Any, training: dict[str, Any]) -> Trainer:
        if isinstance(model, NeuralModel):
            return NeuralTrainer(model, make_settings(NeuralSettings, training, self.name))
        return PerceptronTrainer(model, make_settings(PerceptronSettings, training, self.name))

    def trace(self, doc: Doc) -> Iterable[list[TraceStep]]:
        model, batch = self.require_weights(), DocBatch([doc])
        if not isinstance(model, BeamModel):
            raise SrparseError("A graph-based parser takes no steps, so it has no trace.")
        return model.trace(*self._read(batch), self.search_settings()) if batch.words.n_sentences else []

    def teaches_tags(self, tagger: Tagger, docs: Sequence[Doc], is_first_update: bool) -> bool:
        if not (self._head_training or (is_first_update and self.has_weights and self.backbone)):
            return False  # After the first update, one that has not begun to learn is frozen.
        return self.learns_with(tagger) and any(map(self.gold_parses, docs))

    def head_training(self, settings: dict[str, Any] | None = None) -> HeadTraining:
        """From now on the head and its encoder learn. Other pipelines with the same encoder keep theirs."""
        if self._head_training is None:
            model, chosen = self.require_weights(), make_settings(NeuralSettings, settings or {}, self.name)
            assert isinstance(model, HeadModel) and self.backbone and self._own_tagger
            upstream = self._find_tagger(disabled=True)
            backbone = self._own_tagger.learning_backbone(upstream if isinstance(upstream, Tagger) else None)
            self._start_learning(model)
            self._head_training = HeadTraining(self, backbone, model, chosen)
        return self._head_training

    def finish_update(self, sgd: Optimizer) -> None:
        for each in self._head_parameters():
            each.step(sgd)
        if isinstance(self._weights, NeuralModel):
            self._weights.network.finish_update(sgd)

    def use_params(self, params: dict[Any, Any]) -> Iterator[None]:
        """spaCy steps through this by hand, around scoring and saving the optimiser's averages."""
        weights = self._weights if self._is_learning else None
        own = weights.network.use_params(params) if isinstance(weights, NeuralModel) else nullcontext()
        with own, averaged(self._head_parameters(), params):
            yield

    def _start_beam(
        self,
        gold: GoldSentences,
        start: BeamStart,
        defaults: DefaultTemplates,
        grammar_type: type[TransitionGrammar],
        make_grammar: MakeGrammar,
    ) -> BeamModel:
        if start.head_width:
            templates = Templates.load(start.templates or defaults.head, neural_schema(grammar_type.schema))
            self._start_head(gold, start, templates, make_grammar)
        elif (network := self.network) is None:
            templates = Templates.load(start.templates or defaults.perceptron, grammar_type.schema)

            def make_perceptron(*given: Any) -> BeamModel:
                return PerceptronModel(make_grammar(*given), templates, load_clusters(start.clusters))

            self._start(gold, start.jackknife_folds, start.training, make_perceptron, self.offers_gold_tags)
        else:
            if network.name != "srparse_scorer":
                raise SrparseError(
                    f"{self.name}: `model` must be a spacy_srparse.NeuralScorer.v1. Give a Tok2Vec as its `encoder`."
                )
            templates = Templates.load(
                start.templates or defaults.network, neural_schema(grammar_type.schema)
            )

            def make_network(*given: Any) -> BeamModel:
                model = NeuralModel(make_grammar(*given), templates, load_clusters(start.clusters), network)
                for encoder in network.layers:
                    sample = [unparsed_copy(doc, keep_tags=False) for doc in gold.docs[:10]]
                    model.encoder_width = neural.initialize_encoder(encoder, sample)
                return model

            self._start(gold, start.jackknife_folds, start.training, make_network)
        assert isinstance(self._weights, BeamModel)
        return self._weights

    def _start_head(
        self, gold: GoldSentences, start: BeamStart, templates: Templates, make_grammar: MakeGrammar
    ) -> None:
        tagger = self._find_tagger(disabled=True)
        backbone = tagger.require_weights() if isinstance(tagger, Tagger) else None
        if not isinstance(backbone, Backbone) or self.network is not None:
            raise SrparseError(
                f"{self.name}: head_width makes the parser read the encoder of an sr_tagger before it, which must have "
                "a `transformer` or bundled weights. The parser then takes no `model`."
            )
        self._start_learning(new_head(gold, backbone, make_grammar, templates, start.head_width))
        self._own_tagger = tagger.twin(f"{self.name}'s tagger")
        self.head_training(start.training)

    def _head_parameters(self) -> list[Parameters]:
        return [] if self._head_training is None else self._head_training.trainer.parameters

    def _load_beam_model(self, data: dict[str, Any], grammar_type: type[TransitionGrammar]) -> BeamModel:
        if "head" in data:
            return HeadModel.from_dict(data, grammar_type)
        model: BeamModel
        if "network" in data:
            model = NeuralModel.from_dict(data, grammar_type, self.network)
        else:
            model = PerceptronModel.from_dict(data, grammar_type)
        if data.get("functions"):
            model.function_tagger = FunctionTagger.from_dict(data["functions"])
            if model.function_tagger.encoder is None:
                raise ValueError("its function tagger has no encoder")
        return model

    def _read(self, batch: DocBatch) -> tuple[Words, Lattice]:
        words, lattice = super()._read(batch)
        if isinstance(self._weights, NeuralModel) and self._weights.network.layers:
            vectors = neural.encode(self.nlp, self.name, self._weights.network.layers[0], batch)
            words = replace(words, columns={**words.columns, VECTOR: vectors})
        return words, lattice

    def _learn(self, examples: list[Example], drop: float, sgd: Any) -> float:
        """A network's loss is the gold moves' negative log-probability."""
        model = self._weights or self.require_weights()
        if not isinstance(model, (HeadModel, NeuralModel)):
            return super()._learn(examples, drop, sgd)
        if not 0 <= drop < 1:
            raise SrparseError(f"{self.name}: dropout must be at least 0 and under 1, not {drop}.")
        if isinstance(model, NeuralModel):
            loss = self._teach_network(examples, drop)
        else:
            gold = GoldSentences([each.reference for each in examples], self)
            loss = (
                self.head_training().learn(gold, self.search_settings().beam_width, drop)
                if gold.analyses
                else 0.0
            )
        if sgd not in (None, False):
            self.finish_update(sgd)
        return loss

    def _teach_network(self, examples: list[Example], drop: float) -> float:
        training = self._require_training()
        instances, tokens = training.instances([example.reference for example in examples])
        loss, vectors, pass_back = 0.0, None, None
        for encoder in training.trainer.model.network.layers:
            vectors, pass_back = neural.begin_update(encoder, examples, tokens, drop)
        d_vectors = vectors
        if instances:
            loss, d_vectors = training.trainer.learn(instances, self.search_settings(), vectors, drop)
        if pass_back is not None and d_vectors is not None:
            pass_back(d_vectors)  # Even of no words: a shared tok2vec waits for its last listener.
        return float(loss)

    def _may_change(self) -> bool:
        """`nlp.replace_listeners` swaps an encoder without telling its component."""
        return self._is_learning or (
            isinstance(self._weights, NeuralModel) and bool(self._weights.network.layers)
        )

    def _transient(self) -> dict[str, Any]:
        return {**super()._transient(), "_head_training": None}
