"""`srparse train --from`: a trained pipeline, made ready to go on learning from another treebank."""

import sys
import warnings
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import fix_random_seed, resolve_dot_names
from thinc.api import Config

from ..components.parsing.beam_parser import BeamParser
from ..components.tagger import Tagger
from ..errors import SrparseError
from ..jobs.job import load_parser
from ..parsers.beam.head_model import HeadModel
from ..parsers.beam.model import UnknownRuleError
from ..parsers.beam.neural_model import NeuralModel
from ..scorers.neural.small_encoder import SmallEncoder
from ..training.parser_training import GoldSentences

# A treebank with more of these than so much has other conventions, and gets new layers on the old encoder.
_MAX_NEW_TAGS, _MAX_UNBUILDABLE_TREES = 0.05, 0.25


class FineTuning:
    def __init__(self, model: str, parser: str) -> None:
        self._model = model
        self.nlp, self.parser = load_parser(model, parser)
        self._settings: dict[str, Any] = {}  # The parser's, from the command line.
        self._head_width = 0

    @property
    def kind(self) -> str:
        """The ending of the config whose way of training suits the weights."""
        weights = self.parser.require_weights()
        if isinstance(weights, HeadModel):
            return "-transformer"
        return "-neural" if isinstance(weights, NeuralModel) else ""

    @property
    def overrides(self) -> dict[str, Any]:
        """Where going on differs from that config."""
        if self.kind == "-neural":
            return {"training.optimizer.learn_rate.initial_rate": 0.001, "training.max_steps": 1000}
        if self.parser.backbone is not None and isinstance(self.parser.backbone.encoder, SmallEncoder):
            return {"training.optimizer.learn_rate.initial_rate": 0.005, "training.batcher.size": 600}
        return {}

    def note(self, config: Config, overrides: dict[str, Any]) -> None:
        """Take the parser's settings from the command line, and record the model so that --resume can compare it."""
        prefix = f"components.{self.parser.factory}."
        self._settings = {
            key[len(prefix) :]: value for key, value in overrides.items() if key.startswith(prefix)
        }
        self._head_width = overrides.get(f"initialize.{prefix}head_width", 0)
        config["paths"]["from"] = self._model

    def pipeline(self, config: Config) -> Language:
        nlp, parser = self.nlp, self.parser
        for name, value in self._settings.items():
            if name not in nlp.config["components"][parser.name] or name in (
                "pretrained",
                "tag_attr",
                "model",
            ):
                raise SrparseError(f"With --from, {parser.name} has no setting {name!r} that can be changed.")
            setattr(parser, name, value)
            nlp.get_pipe_config(parser.name)[name] = value
        nlp.config.update({section: config[section] for section in ("system", "corpora", "training")})
        nlp.config["paths"].update(train=config["paths"]["train"], dev=config["paths"]["dev"])
        taggers = [each for _, each in nlp.pipeline if isinstance(each, Tagger) and parser.learns_with(each)]
        learning = [parser.name, *(each.name for each in taggers)]
        nlp.config["training"]["frozen_components"] = [
            name for name in nlp.pipe_names if name not in learning
        ]
        if isinstance(parser, BeamParser) and parser.backbone is not None:
            fix_random_seed(config["system"]["seed"] or 0)
            examples = list(resolve_dot_names(nlp.config.interpolate(), ["corpora.train"])[0](nlp))
            self._fit_layers(parser, taggers[-1] if taggers else None, examples)
        return nlp

    def _fit_layers(self, parser: BeamParser, tagger: Tagger | None, examples: list[Example]) -> None:
        model, gold = parser.require_weights(), GoldSentences([each.reference for each in examples], parser)
        assert isinstance(model, HeadModel)
        if not gold.analyses:
            raise SrparseError("The training treebank has no tree.")
        known, tags = set(model.tags), gold.tags()
        if tagger is not None and sum(tag not in known for tag in tags) > _MAX_NEW_TAGS * len(tags):
            print("The treebank has other tags, so only the encoder is kept.", file=sys.stderr)
            tagger.initialize(lambda: examples, keep_encoder=True)
            return parser.initialize(lambda: examples, head_width=self._head_width or model.hidden_width)
        if tagger is not None:
            tagger.learning_backbone()
        n_lost = sum(isinstance(each, UnknownRuleError) for each in parser.head_training().targets(gold))
        lack = f"{n_lost:,} of {len(gold.analyses):,} trees need labels or rules that {self._model} lacks"
        if tagger is not None and (self._head_width or n_lost > _MAX_UNBUILDABLE_TREES * len(gold.analyses)):
            print(f"{lack}. The parser starts anew, on the old encoder and tagger.", file=sys.stderr)
            parser.initialize(lambda: examples, head_width=self._head_width or model.hidden_width)
        elif n_lost:
            print(
                f"{lack}, and teach only their tags. To learn them, start the parser anew with "
                f"--initialize.components.{parser.factory}.head_width {model.hidden_width}.",
                file=sys.stderr,
            )
            warnings.filterwarnings("ignore", f"{parser.name} skips a training tree")
        return None
