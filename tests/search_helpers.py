"""Small random models, and every derivation of a sentence by brute force."""

import numpy as np
import pytest

from spacy_srparse.kernels.search.decoding import derivations, score_derivation
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.beam.instances import Instance
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.parsers.beam.perceptron_model import PerceptronModel
from spacy_srparse.parsers.beam.perceptron_trainer import PerceptronSettings, PerceptronTrainer
from spacy_srparse.scorers.batch import Lattice, Words
from spacy_srparse.scorers.templates import Templates

VOCABULARY = ["owls", "hoot", "near", "trees", ","]


def words_of(*sentences):
    ids = [np.array([VOCABULARY.index(word) for word in sentence], np.uint64) for sentence in sentences]
    return Words.join(ids, VOCABULARY)


def random_lattice(random, n_words, tags, width):
    return Lattice.from_logits(random.normal(size=(n_words, len(tags))).astype(np.float32), tags, width)


def all_derivations(system, sentences):
    complete, waiting = [], [[]]
    while waiting:
        derivation = waiting.pop()
        moves = system.next_moves(sentences, 0, np.array(derivation, np.int32))
        waiting.extend([*derivation, move] for move in moves)
        if not moves:
            complete.append(derivation)
    return complete


def random_model(grammar, templates, words, lattice, random):
    """Weights on most features of the sentence, from training towards derivations picked at random."""
    model = PerceptronModel(grammar, Templates.load(templates, grammar.schema), {})
    arrays = model.encode(words, lattice)
    sentences = Sentences(words.bounds, *arrays)
    derivations = all_derivations(grammar.system, sentences)
    trainer = PerceptronTrainer(model, PerceptronSettings(min_updates=1))
    for index in random.integers(len(derivations), size=30):
        trainer.learn([Instance(*arrays, np.array(derivations[index], np.int32))], SearchSettings(1))
    trainer.export_weights()
    model.tag_weight = 3.0
    return model, sentences, derivations


def assert_finds_k_best(model, sentences, every):
    weights = [table.weights for table in model.tables]
    merging, plain = (
        model.search(SearchSettings(100_000, merge), weights, model.tag_weight) for merge in (True, False)
    )
    scores = {tuple(each): score_derivation(plain, sentences, 0, np.array(each, np.int32)) for each in every}
    expected = sorted(scores.values(), reverse=True)[:200]
    assert len(set(expected)) > 1
    for search in (merging, plain):
        found = derivations(search, sentences, 0, 200)
        assert [score for score, _ in found] == pytest.approx(expected, abs=1e-6)
        assert [scores[tuple(moves)] for _, moves in found] == pytest.approx(expected, abs=1e-6)
        assert len({tuple(moves) for _, moves in found}) == len(found)
