"""The neural scorer's arithmetic: against plain NumPy, against finite differences, and against brute force."""

import os
import subprocess
import sys

import numpy as np
import pytest
from search_helpers import VOCABULARY, all_derivations, random_lattice, words_of

from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.kernels.neural.layers import affine
from spacy_srparse.kernels.neural.learner import count_keys
from spacy_srparse.kernels.search.decoding import derivations, score_derivation
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.beam.instances import Instance
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.parsers.beam.neural_model import NeuralModel, neural_schema
from spacy_srparse.parsers.beam.neural_trainer import NeuralSettings, NeuralTrainer
from spacy_srparse.parsers.constituency.grammar import OddEvenGrammar
from spacy_srparse.scorers.batch import Lattice
from spacy_srparse.scorers.neural.layers import bilstm, from_panels, to_panels
from spacy_srparse.scorers.neural.network import Sizes, make_network
from spacy_srparse.scorers.templates import Templates

TREES = [
    "(S (NP (N owls)) (VP (V hoot) (PP (P near) (NP (N trees)))))",
    "(S (NP (NP (N owls)) (PP (P near) (N trees))) (V hoot) (N owls))",
]


def random_network(seed, n_words, n_tags):
    random = np.random.default_rng(seed)
    np.random.seed(seed)
    trees = list(ptb.read(TREES, "a test"))
    tags = [[leaf.label for leaf in tree.leaves()] for tree in trees]
    grammar = OddEvenGrammar.from_trees(trees, tags, ["N", "V", "P"], "learned")
    templates = Templates.load("constituency-neural", neural_schema(grammar.schema))
    model = NeuralModel(grammar, templates, {}, make_network(Sizes(16, 16, 2, 16), None))
    words = words_of(random.choice(VOCABULARY, n_words))
    arrays = model.encode(words, random_lattice(random, n_words, grammar.tags, n_tags))
    sentences = Sentences(words.bounds, *arrays)
    every = [np.array(each, np.int32) for each in all_derivations(grammar.system, sentences)]
    keys = count_keys(grammar.system, templates.features, sentences, every[:1])
    model.start(np.tile(arrays[0], (2, 1)), np.array(sorted(keys), np.uint32))
    for name in ("state.rows", "state.outputs"):
        model.network.get_param(name)[:] = random.normal(0, 0.3, model.network.get_param(name).shape)
    return model, words.bounds, arrays, every


def search_of(model, bounds, arrays, settings):
    inputs = model.inputs(bounds, arrays[0], Lattice(*arrays[1:], model.tags), None)
    return model.search(settings, model.network.predict(inputs))


@pytest.mark.parametrize("n_rows", [0, 1, 4, 5, 83, 161])
def test_products(n_rows):
    random = np.random.default_rng(n_rows)
    inputs, matrix, bias = (random.standard_normal(shape, np.float32) for shape in ((n_rows, 7), (7, 32), 32))
    found = affine(inputs, to_panels(matrix), bias)
    np.testing.assert_allclose(found, inputs @ matrix + bias, atol=1e-5)
    assert found[-1:].tobytes() == affine(inputs[-1:], to_panels(matrix), bias).tobytes()


def test_the_lstm_reads_each_sentence_both_ways():
    network = random_network(0, 2, 1)[0].network
    inputs, bounds = np.random.default_rng(0).standard_normal((9, 80), np.float32), np.array([0, 3, 4, 9])
    found = bilstm(network, "lstm0", inputs, bounds)[0].reshape(9, 2, 16)
    gates = (inputs @ from_panels(network.get_param("lstm0.weights"))).reshape(9, 2, 48)
    for side, recurrent in enumerate(from_panels(network.get_param("lstm0.recurrent"))):
        for start, stop in zip(bounds, bounds[1:], strict=False):
            cell = output = np.zeros(16)
            for word in range(start, stop)[:: 1 - 2 * side]:
                entry, exit, candidate = np.split(gates[word, side] + output @ recurrent, 3)
                cell = cell + (np.tanh(candidate) - cell) / (1 + np.exp(-entry))
                output = np.tanh(cell) / (1 + np.exp(-exit))
                np.testing.assert_allclose(found[word, side], output, atol=1e-3)


@pytest.mark.parametrize(("seed", "n_words", "n_tags"), [(0, 1, 2), (1, 3, 2), (2, 4, 2), (3, 5, 1)])
@pytest.mark.parametrize("merge", [False, True])
def test_a_wide_beam_finds_the_k_best_of_all_derivations(seed, n_words, n_tags, merge):
    model, bounds, arrays, every = random_network(seed, n_words, n_tags)
    search = search_of(model, bounds, arrays, SearchSettings(100_000, merge))
    sentences = Sentences(bounds, *arrays)
    expected = sorted((score_derivation(search, sentences, 0, each) for each in every), reverse=True)[:50]
    assert len(set(expected)) > 1
    assert [score for score, _ in derivations(search, sentences, 0, 50)] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("beam_loss", [0.0, 1.0])
def test_gradients_are_those_of_the_loss(beam_loss):
    """With a beam that holds every derivation, the beam's loss is that of a conditional random field."""
    model, bounds, arrays, every = random_network(4, 3, 1)
    network, sentences, wide = model.network, Sentences(bounds, *arrays), SearchSettings(1000)
    trainer = NeuralTrainer(model, NeuralSettings(beam_loss, 0.0, 0.0, 0.0))
    instances = [Instance(*arrays, every[0], np.zeros(3, np.intp))] * 2

    def loss():
        search = search_of(model, bounds, arrays, wide)
        scores = [score_derivation(search, sentences, 0, each) for each in every]
        return trainer.learn(instances, wide, None, 0)[0] + 2 * beam_loss * (
            np.logaddexp.reduce(scores) - scores[0]
        )

    trainer.learn(instances, wide, None, 0)
    for name, gradient in [(name, network.get_grad(name).copy()) for name in network.param_names]:
        weights, size = network.get_param(name), np.linalg.norm(gradient)
        assert size > 0, name
        slopes = []
        for step in (1e-3, -1e-3):
            network.set_param(name, weights + np.float32(step / size) * gradient)
            slopes.append(loss() / (2 * step))
        network.set_param(name, weights)
        assert sum(slopes) == pytest.approx(size, rel=0.05, abs=0.005), name


def test_recovery_teaches_only_after_a_mistake():
    model, bounds, arrays, every = random_network(5, 5, 1)
    greedy = derivations(search_of(model, bounds, arrays, SearchSettings(1)), Sentences(bounds, *arrays), 0)[
        0
    ][1]

    def adds_gradient(gold):
        found = []
        for weight in (0.0, 1.0):
            model.network.set_grad("state.bias", np.zeros_like(model.network.get_param("state.bias")))
            instance = Instance(*arrays, np.array(gold, np.int32), np.zeros(5, np.intp))
            NeuralTrainer(model, NeuralSettings(0.0, weight)).learn([instance], SearchSettings(1), None, 0)
            found.append(model.network.get_grad("state.bias").copy())
        return not np.allclose(*found, atol=0.1)

    assert not adds_gradient(greedy)
    assert any(map(adds_gradient, every))


def test_the_portable_path_gives_the_same_bits():
    program = (
        "import spacy_srparse\n"
        "from spacy_srparse.kernels.neural.layers import USES_AVX2\n"
        "for name in ('en', 'en_accurate'):\n"
        "    doc = spacy_srparse.load(name)('Why did the old owl, which nobody had seen, hoot near 3 barns?')\n"
        "    print([(tree.score.hex(), str(tree)) for tree in doc._.trees])\n"
        "print(USES_AVX2)"
    )
    portable, chosen = (
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "SRPARSE_SIMD": each}, text=True
        )
        for each in "01"
    )
    assert portable.splitlines() == [*chosen.splitlines()[:2], "False"]
