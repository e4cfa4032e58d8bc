"""Training a backbone through the losses of all that read it: the tags, any parsers, and their function tags."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from thinc.api import Optimizer

from ..parsers.beam.head_model import HeadModel
from ..parsers.beam.neural_trainer import NeuralSettings
from ..parsers.function_tagger import FunctionTagger, GoldFunctions
from ..parsers.phrase_grammar import PhraseGrammar
from ..parsers.tagger.backbone import Backbone
from ..scorers.batch import Lattice, Strings, Words
from ..scorers.neural.layers import Floats, dropout
from ..scorers.neural.parameters import Parameters
from ..scorers.templates import VECTOR
from ..trees.analysis import Analysis, unflatten
from ..trees.tree import Tree

_RIVAL_FLOOR = -4.0  # A wrong tag that is further behind the gold one is not offered in training.


class Target(NamedTuple):
    """What one parser is to make of a sentence."""

    oracle: NDArray[np.int32]
    functions: GoldFunctions | None


class JointInstance(NamedTuple):
    ids: NDArray[np.uint64]
    tags: NDArray[np.int32]  # -1 for one that the backbone lacks.
    targets: Mapping[str, Target]  # For those of the heads whose tree is known.
    columns: Mapping[str, NDArray[np.uint32]] = {}  # Such as the links to a translation.


def start_head(model: HeadModel, words: Words, tags: Sequence[str], analyses: Sequence[Analysis]) -> None:
    """Give it first weights, with the features and the functions of some gold trees."""
    texts, spans = words.texts(), words.slices()
    oracles = [
        make_target(model, each, texts[span]).oracle for each, span in zip(analyses, spans, strict=True)
    ]
    model.start(words, Lattice.certain(tags), oracles)
    model.function_tagger = FunctionTagger.from_analyses(analyses, model.input_width)


def make_target(
    model: HeadModel, analysis: Analysis, words: Sequence[str], new_tags: Sequence[int] | None = None
) -> Target:
    """With `new_tags`, the grammar first comes to allow the tree over them."""
    grammar, functions = model.grammar, None
    nodes = unflatten(analysis, words, Tree) if isinstance(grammar, PhraseGrammar) else []
    tree: Any = nodes[-1] if nodes else analysis
    if new_tags is not None:
        grammar.license(tree, new_tags)
    oracle = np.array(grammar.oracle(tree, [0] * len(words)), np.int32)
    if model.function_tagger is not None:
        functions = model.function_tagger.gold(with_heads(analysis, nodes))
    return Target(oracle, functions)


def with_heads(analysis: Analysis, nodes: Sequence[Tree]) -> Analysis:
    """With the head children that a grammar has marked in its nodes."""
    numbers = {id(node): number for number, node in enumerate(nodes)}
    heads = [numbers.get(id(node.head_child), -1) for node in nodes[len(analysis.tags) :]]
    return analysis._replace(head_children=heads)


class JointTrainer:
    """The parsers shift gold tags, with the tagger's nearest rivals on offer, so no jackknifing is needed."""

    def __init__(
        self,
        backbone: Backbone,
        heads: Mapping[str, HeadModel],
        settings: NeuralSettings,
        beam_width: int = 4,
    ) -> None:
        self.backbone, self.heads = backbone, heads
        self.settings, self.beam_width = settings, beam_width
        self._tag_ids = {tag: index for index, tag in enumerate(backbone.tags)}

    @property
    def parameters(self) -> list[Parameters]:
        return [
            *self.backbone.parameters,
            *(each for head in self.heads.values() for each in head.all_parameters),
        ]

    def tag_ids(self, tags: Sequence[str]) -> NDArray[np.int32]:
        return np.array([self._tag_ids.get(tag, -1) for tag in tags], np.int32)

    def learn(
        self, instances: Sequence[JointInstance], strings: Strings, dropout_rate: float
    ) -> tuple[Counter[str], Floats]:
        """Add to all the gradients. Returns the losses, and the words' vectors."""
        words = Words.join([each.ids for each in instances], strings)
        vectors, backprop = self.backbone.encoder.begin_update(words, dropout_rate)
        losses, d_vectors = self.learn_heads(instances, strings, vectors, dropout_rate)
        backprop(d_vectors)
        return losses, vectors

    def learn_heads(
        self, instances: Sequence[JointInstance], strings: Strings, vectors: Floats, dropout_rate: float
    ) -> tuple[Counter[str], Floats]:
        """Add to the gradients of all but the encoder. Returns the losses, and the gradient of the vectors."""
        vectors, backprop = dropout(vectors, dropout_rate)
        gold, lengths = (
            np.concatenate([each.tags for each in instances]),
            [len(each.ids) for each in instances],
        )
        losses: Any = Counter()
        losses["tags"], d_vectors, logits = self.backbone.learn_tags(vectors, gold)
        d_vectors *= self.settings.tag_loss
        lattice = self._lattice(logits, gold)
        for name, model in self.heads.items():
            if not (own := [each for each in instances if name in each.targets]):
                continue
            rows = np.flatnonzero(np.repeat([name in each.targets for each in instances], lengths))
            words = Words.join([each.ids for each in own], strings)
            words = replace(words, columns={**self._columns(own), VECTOR: vectors[rows]})
            oracles = [each.targets[name].oracle for each in own]
            losses[name], d_own = model.learn(
                words, lattice[rows], oracles, self.settings, self.beam_width, dropout_rate
            )
            if (function_tagger := model.function_tagger) is not None:
                functions: list[Any] = [each.targets[name].functions for each in own]
                loss, d_more = function_tagger.learn(
                    functions, words.bounds, words.columns[VECTOR], dropout_rate
                )
                losses[f"{name} functions"], d_own = loss, d_own + d_more
            d_vectors[rows] += d_own
        return losses, backprop(d_vectors)

    def step(self, optimizer: Optimizer) -> None:
        for each in self.parameters:
            each.step(optimizer)

    def _lattice(self, logits: Floats, gold: NDArray[np.int32]) -> Lattice:
        cells = np.arange(len(gold)), np.maximum(gold, 0)
        margins = np.minimum(logits - logits[cells][:, None], -1e-3)
        margins[cells] = 0
        return Lattice.from_logits(margins, self.backbone.tags, 2).pruned(2, _RIVAL_FLOOR)

    def _columns(self, instances: Sequence[JointInstance]) -> dict[str, NDArray[np.uint32]]:
        """Some sentences are shown without their links, so that one model serves text with and without."""
        shown = [
            each.columns if each.columns and np.random.random() >= self.settings.translation_dropout else {}
            for each in instances
        ]
        blanks = [np.zeros(len(each.ids), np.uint32) for each in instances]
        return {
            name: np.concatenate(
                [columns.get(name, blank) for columns, blank in zip(shown, blanks, strict=True)]
            )
            for name in {name for columns in shown for name in columns}
        }
