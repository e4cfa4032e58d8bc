"""Model-labelled trees from several trained parsers together, for others to learn from.

Each teacher's best trees vote for their phrases, and the tree with the most right phrases to expect is chosen.
EWT's sentences are parsed under their gold tags, and a tree also earns for each gold dependency that it implies.
MASC's text has no such help, and only its more certain trees are kept.
"""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import corpora
import spacy
from prepare_english import held_out_filter, write
from spacy.tokens import Doc
from spacy.util import minibatch

from spacy_srparse.doc.batch import DocBatch
from spacy_srparse.doc.sentence_docs import item_doc, sentence_doc
from spacy_srparse.parsers.beam.confidence import phrase_votes, score_odds
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.progress import progress
from spacy_srparse.scorers.batch import Lattice
from spacy_srparse.trees.analysis import Analysis, phrase_sets, unflatten
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.tree import Tree

_BEAM_WIDTH, _N_TREES = 6, 10
# Arcs that Penn trees leave flat, or draw otherwise.
_UNTOLD = re.compile(r"punct|cc|compound|flat|fixed|amod|nummod|det|goeswith|nmod:desc|list")
_ARC_WORTH = 1.0  # In phrases.
_MIN_CERTAINTY = 0.6
_MAX_WORDS = 70

Candidate = tuple[float, Analysis]  # With its expected number of right phrases, less half of all its phrases.


def candidates(teachers: Sequence[Any], docs: Iterable[Doc], has_tags: bool) -> Iterator[list[Candidate]]:
    """For each Doc, which is one sentence."""
    for part in minibatch(docs, 256):
        batch, ballots = DocBatch(part), []
        for teacher in teachers:
            lattice = Lattice.certain(batch.strings("TAG")) if has_tags else teacher.training_lattice(batch)
            model = teacher.require_weights()
            parses = model.parse(batch.words, lattice, SearchSettings(_BEAM_WIDTH), _N_TREES)
            temperature = 8.0 if teacher.model is None else 2.0  # A perceptron's scores, or a network's.
            ballots.append([_weighted(each, temperature, 1 / len(teachers)) for each in parses])
        for lists in zip(*ballots, strict=True):
            voters = [voter for own in lists for voter in own]
            votes = phrase_votes(voters)
            yield [
                (sum(map(votes.__getitem__, set(phrase_sets(each)))) - len(each.labels) / 2, each)
                for _, each in voters
            ]


def _weighted(analyses: list[Analysis], temperature: float, total: float) -> list[tuple[float, Analysis]]:
    odds = score_odds(analyses, temperature)
    return [(total * own / sum(odds), each) for own, each in zip(odds, analyses, strict=True)]


def agreement(analysis: Analysis, gold: DependencySentence) -> int:
    """The gold arcs that a tree implies, if each phrase is headed by its word that is nearest the gold root."""
    heads, n_words = gold.heads, len(gold.words)
    depths = [0] * n_words
    for word, head in enumerate(heads):
        while head >= 0:
            depths[word], head = depths[word] + 1, heads[head]
    top_words = [*range(n_words), *[None] * len(analysis.labels)]
    for node, parent in enumerate(analysis.parents[:-1]):
        if top_words[parent] is None or depths[top_words[node]] < depths[top_words[parent]]:
            top_words[parent] = top_words[node]
    arcs = {(top_words[node], top_words[parent]) for node, parent in enumerate(analysis.parents[:-1])}
    return sum(heads[word] == head and not _UNTOLD.match(gold.labels[word]) for word, head in arcs)


def ewt_trees(teachers: Sequence[Any], assets: Path) -> Iterator[Tree]:
    sentences = list(corpora.ewt_sentences(assets, "train"))
    docs = (item_doc(teachers[0].vocab, each, with_tags=True) for each in sentences)
    for found, gold in zip(candidates(teachers, docs, has_tags=True), sentences, strict=True):
        choices = dict(reversed(found))  # One for each worth: the others differ only in their heads.
        best = max(choices, key=lambda worth: worth + _ARC_WORTH * agreement(choices[worth], gold))
        yield unflatten(choices[best], gold.words, Tree)[-1]


def masc_trees(teachers: Sequence[Any], assets: Path) -> Iterator[Tree]:
    vocab, split = teachers[0].vocab, teachers[0].nlp.get_pipe("sr_sentencizer")
    every = (
        tuple(token.text for token in each)
        for line in corpora.masc_text(assets)
        for each in split(Doc(vocab, line)).sents
    )
    sentences = [
        words
        for words in dict.fromkeys(every)
        if 3 <= len(words) <= _MAX_WORDS and sum(map(str.isalpha, words)) > 0.6 * len(words)
    ]
    docs = (sentence_doc(vocab, words) for words in sentences)
    for found, words in zip(candidates(teachers, docs, has_tags=False), sentences, strict=True):
        worth, best = max(found, key=lambda each: each[0])
        if worth / len(best.labels) + 0.5 >= _MIN_CERTAINTY:
            yield unflatten(best, words, Tree)[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("text", choices=("ewt", "masc"))
    parser.add_argument("assets", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("teachers", type=Path, nargs="+", help="trained pipelines")
    arguments = parser.parse_args()
    teachers = [spacy.load(path).get_pipe("sr_constituency") for path in arguments.teachers]
    trees = {"ewt": ewt_trees, "masc": masc_trees}[arguments.text](teachers, arguments.assets)
    write(progress("Teaching", "trees", filter(held_out_filter(arguments.assets), trees)), arguments.output)


if __name__ == "__main__":
    main()
