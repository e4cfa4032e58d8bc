"""A backbone with its three parsers, outside any pipeline: making, saving, running and scoring it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import srsly
from spacy.strings import StringStore

from spacy_srparse.evaluation.attachment import score_dependencies
from spacy_srparse.evaluation.brackets import score_trees
from spacy_srparse.parsers.beam.head_model import HeadModel
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.parsers.beam.neural_model import neural_schema
from spacy_srparse.parsers.constituency.grammar import OddEvenGrammar
from spacy_srparse.parsers.dependency.grammar import ArcStandardGrammar
from spacy_srparse.parsers.discontinuous.grammar import GapGrammar
from spacy_srparse.parsers.tagger.backbone import Backbone
from spacy_srparse.parsers.tagger.universal_pos import guess_pos
from spacy_srparse.scorers.batch import Words
from spacy_srparse.scorers.neural.encoder import Encoder
from spacy_srparse.scorers.templates import VECTOR, Templates
from spacy_srparse.training.joint import start_head
from spacy_srparse.training.parser_training import open_class_first
from spacy_srparse.trees.analysis import Analysis, unflatten
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.tree import Tree

from .sentences import ParsedSentence, read_sentences

GRAMMARS = {"constituency": OddEvenGrammar, "discontinuous": GapGrammar, "dependency": ArcStandardGrammar}
TEMPLATES = {"dependency": "dependency-head-monolingual"}  # Translations are left to the reranker.


class Network(NamedTuple):
    backbone: Backbone
    heads: dict[str, HeadModel]

    @classmethod
    def create(cls, encoder: Encoder, hidden_width: int, sentences: Sequence[ParsedSentence]) -> "Network":
        """The sentences decide the tags, the grammars and the features."""
        every = [pair for each in sentences for pair in zip(each.tags, each.words, strict=True)]
        tags, heads = open_class_first(*zip(*every, strict=True)), {}
        for name, grammar_type in GRAMMARS.items():
            own = [each for each in sentences if name in each.analyses]
            analyses, shifted = [each.analyses[name] for each in own], [each.tags for each in own]
            if grammar_type is ArcStandardGrammar:
                grammar = grammar_type.from_trees(analyses, shifted, tags)
            else:
                trees = [_tree(each.analyses[name], each.words) for each in own]
                grammar = grammar_type.from_trees(trees, shifted, tags, "auto")
            templates = Templates.load(TEMPLATES.get(name, f"{name}-head"), neural_schema(grammar.schema))
            heads[name] = HeadModel(grammar, templates, encoder.width, hidden_width)
            start_head(heads[name], as_words(own), [tag for each in shifted for tag in each], analyses)
        return cls(Backbone(encoder, tags, guess_pos(tags)), heads)

    def save(self, path: Path) -> None:
        heads = {name: head.to_dict() for name, head in self.heads.items()}
        srsly.write_msgpack(path, {"backbone": self.backbone.to_dict(), "heads": heads})

    @classmethod
    def load(cls, path: Path) -> "Network":
        data = srsly.read_msgpack(path)
        heads = {name: HeadModel.from_dict(head, GRAMMARS[name]) for name, head in data["heads"].items()}
        return cls(Backbone.from_dict(data["backbone"]), heads)

    def parse(self, sentences: Sequence[ParsedSentence], beam_width: int = 4) -> list[ParsedSentence]:
        """Every tree is over the tagger's best tags, so that one set of tags serves all three."""
        words = as_words(sentences)
        vectors = self.backbone.encoder.predict(words)
        words, lattice, found = (
            replace(words, columns={VECTOR: vectors}),
            self.backbone.lattice(vectors, 1),
            {},
        )
        for name, model in self.heads.items():
            best = [parses[0] for parses in model.parse(words, lattice, SearchSettings(beam_width))]
            found[name] = model.function_tagger.predict(best, vectors) if model.function_tagger else best
        return [
            each._replace(tags=trees[0].tags, analyses=dict(zip(found, trees, strict=True)))
            for each, *trees in zip(sentences, *found.values(), strict=True)
        ]

    def score(self, gold: Sequence[ParsedSentence]) -> dict[str, float]:
        """For each parser whose trees all the sentences have."""
        both, scores = (gold, self.parse(gold)), {}
        for name in (name for name in GRAMMARS if all(name in each.analyses for each in gold)):
            score, item = (score_dependencies, _arcs) if name == "dependency" else (score_trees, _tree)
            found = score(*([item(each.analyses[name], each.words) for each in side] for side in both))
            scores.update({f"{name} {key}": round(found[key], 2) for key in _SHOWN if key in found})
        return scores

    def report(self, corpus: Path) -> None:
        """Print the scores on the dev sets."""
        for name in ("masc", "gum", "ewt"):
            print(name, self.score(read_sentences(corpus / f"{name}-dev.msgpack")), flush=True)


_SHOWN = ("f1", "disc_f1", "function_f1", "tag_accuracy", "las")


def as_words(sentences: Sequence[ParsedSentence]) -> Words:
    strings = StringStore()
    return Words.join([word_ids(each.words, strings) for each in sentences], strings)


def word_ids(words: Sequence[str], strings: StringStore) -> np.ndarray:
    return np.array(list(map(strings.add, words)), np.uint64)


def _tree(analysis: Analysis, words: Sequence[str]) -> Tree:
    return unflatten(analysis, words, Tree)[-1]


def _arcs(analysis: Analysis, words: Sequence[str]) -> DependencySentence:
    blank = [""] * len(words)
    return DependencySentence(
        words=list(words),
        tags=list(analysis.tags),
        pos=blank,
        features=blank,
        heads=list(analysis.parents),
        labels=list(analysis.labels),
    )
