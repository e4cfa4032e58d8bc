"""From a pipeline's reference Docs to the training of a backbone and one parser's head."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..parsers.beam.head_model import HeadModel
from ..parsers.beam.model import TransitionGrammar, UnknownRuleError
from ..parsers.beam.neural_trainer import NeuralSettings
from ..parsers.tagger.backbone import Backbone
from ..scorers.batch import Words
from ..scorers.templates import Templates
from ..scorers.threads import even_parts
from .joint import JointInstance, JointTrainer, Target, make_target, start_head
from .parser_training import GoldReader, GoldSentences

_MAX_CACHED_SENTENCES = 500_000
_PASS_SIZE = 2000  # Words that the encoder takes at once. A transformer keeps half a megabyte for each.


def new_head(
    gold: GoldSentences,
    backbone: Backbone,
    make_grammar: Callable[[list[Any], list[list[str]], list[str]], TransitionGrammar],
    templates: Templates,
    width: int,
) -> HeadModel:
    known = set(backbone.tags)
    tags = [tag if tag in known else backbone.tags[0] for tag in gold.tags()]
    grammar = make_grammar(gold.trees(), [tags[span] for span in gold.words.slices()], list(backbone.tags))
    model = HeadModel(grammar, templates, backbone.encoder.width, width)
    start_head(model, gold.words, tags, gold.analyses)
    return model


def learn_tags(backbone: Backbone, words: Words, tags: Sequence[str], dropout: float) -> float:
    """Add to a backbone's gradients, with no parser."""
    trainer = JointTrainer(backbone, {}, NeuralSettings(tag_loss=1.0))
    instances = [JointInstance(words.ids[span], trainer.tag_ids(tags[span]), {}) for span in words.slices()]
    return _learn_in_passes(trainer, instances, words, dropout, "tags")


class HeadTraining:
    def __init__(
        self, parser: GoldReader, backbone: Backbone, model: HeadModel, settings: NeuralSettings
    ) -> None:
        self.trainer = JointTrainer(backbone, {parser.name: model}, settings)
        self._name, self._model = parser.name, model
        self._targets: dict[int, Target | UnknownRuleError] = {}

    def learn(self, gold: GoldSentences, beam_width: int, dropout: float) -> float:
        """Add to the gradients, and return the loss."""
        self.trainer.beam_width, tags, instances = beam_width, self.trainer.tag_ids(gold.tags()), []
        links = {name: column for name, column in gold.words.columns.items() if name != "morph"}
        for span, target in zip(gold.words.slices(), self.targets(gold), strict=True):
            if isinstance(target, UnknownRuleError):
                warnings.warn(f"{self._name} skips a training tree: {target}", stacklevel=2)
            targets = {self._name: target} if isinstance(target, Target) else {}
            columns = {name: column[span] for name, column in links.items()}
            instances.append(JointInstance(gold.words.ids[span], tags[span], targets, columns))
        return _learn_in_passes(self.trainer, instances, gold.words, dropout, self._name)

    def targets(self, gold: GoldSentences) -> list[Target | UnknownRuleError]:
        """Each is worked out once, and the grammar then allows its tree."""
        if len(self._targets) > _MAX_CACHED_SENTENCES:
            self._targets = {}
        texts, tags = gold.words.texts(), np.maximum(self.trainer.tag_ids(gold.tags()), 0).tolist()
        keys = gold.hashes()
        for key, analysis, span in zip(keys, gold.analyses, gold.words.slices(), strict=True):
            try:
                if key not in self._targets:
                    self._targets[key] = make_target(self._model, analysis, texts[span], tags[span])
            except UnknownRuleError as error:
                self._targets[key] = error.with_traceback(None)
        return [self._targets[key] for key in keys]


def _learn_in_passes(
    trainer: JointTrainer, instances: list[JointInstance], words: Words, dropout: float, loss_name: str
) -> float:
    parts = even_parts(words.bounds, -(-len(words.ids) // _PASS_SIZE))
    return sum(
        trainer.learn(instances[start:stop], words.strings, dropout)[0][loss_name] for start, stop in parts
    )
