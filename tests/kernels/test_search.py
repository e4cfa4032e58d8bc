"""The beam search against brute force, and oracles against replay."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from search_helpers import (
    VOCABULARY,
    all_derivations,
    assert_finds_k_best,
    random_lattice,
    random_model,
    words_of,
)
from strategies import quick, shape, trees

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats.treebanks import discbracket, ptb
from spacy_srparse.kernels.search.decoding import derivations, score_derivation
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.beam.model import SearchSettings
from spacy_srparse.parsers.constituency.grammar import OddEvenGrammar
from spacy_srparse.parsers.discontinuous.grammar import GAP, GapGrammar
from spacy_srparse.trees.analysis import Analysis, unflatten
from spacy_srparse.trees.gaps import has_gap
from spacy_srparse.trees.tree import Tree

TREEBANK = """
(S (NP (N owls) (N owls) (V hoot)) (V hoot))
(S (V hoot) (NP (N owls)))
(NP (NP (N owls) (N owls)) (S (NP (N owls)) (V hoot)))
"""


def read(text):
    return list(ptb.read(text.splitlines(), "a test"))


def grammar_of(grammar_type, treebank):
    tags = [[leaf.label for leaf in tree.leaves()] for tree in treebank]
    return grammar_type.from_trees(treebank, tags, sorted({tag for each in tags for tag in each}), "learned")


def recovered(grammar, tree):
    """The tree that the oracle's moves build, and the moves."""
    leaves = tree.leaves()
    tags = np.array([[grammar.tags.index(leaf.label)] for leaf in leaves])
    sentences = Sentences([0, len(leaves)], np.zeros((len(leaves), 1)), tags, np.zeros(tags.shape))
    moves = np.array(grammar.oracle(tree, [0] * len(leaves)), np.int32)
    for step, move in enumerate(moves):
        assert move in grammar.system.next_moves(sentences, 0, moves[:step])
    _, labels, parents, heads = grammar.system.replay(sentences, 0, moves)
    analysis = Analysis(
        None, [leaf.label for leaf in leaves], [grammar.labels[each] for each in labels], parents, heads
    )
    return unflatten(analysis, [leaf.word for leaf in leaves], Tree)[-1], moves


def heads(tree):
    return [node.children.index(node.head_child) for node in tree.subtrees() if node.children]


@quick
@given(trees())
def test_oracle_then_replay_returns_the_tree_in_4n_minus_2_steps(tree):
    result, moves = recovered(grammar_of(OddEvenGrammar, [tree, *read(TREEBANK)]), tree)
    assert shape(result) == shape(tree)
    assert heads(result) == heads(tree)
    assert len(moves) == 4 * len(tree.leaves()) - 2


@quick
@given(trees(gaps=True))
def test_the_gap_oracle_then_replay_returns_the_tree(tree):
    result, moves = recovered(grammar_of(GapGrammar, [tree, *read(TREEBANK)]), tree)
    assert shape(result) == shape(tree)
    assert heads(result) == heads(tree)
    assert (GAP in moves) or not has_gap(tree)


@pytest.mark.parametrize("n_words", [1, 2, 4])
def test_every_gap_derivation_ends_in_one_tree_over_all_words(n_words):
    gapped = discbracket.read(["(S (NP (N 0=owls) (N 3=owls)) (V 1=hoot) (V 2=hoot))"], "a test")
    grammar = grammar_of(GapGrammar, [*gapped, *read(TREEBANK)])
    sentences = Sentences(
        [0, n_words], np.zeros((n_words, 1)), np.arange(n_words)[:, None] % 2, np.zeros((n_words, 1))
    )
    every = all_derivations(grammar.system, sentences)
    assert any(GAP in moves for moves in every) == (n_words == 4)
    for moves in every:
        _, labels, parents, head_children = grammar.system.replay(sentences, 0, np.array(moves, np.int32))
        assert parents.count(-1) == 1
        assert all(parents[child] == phrase for phrase, child in enumerate(head_children, n_words))
        assert labels.count(0) == 1


def test_the_oracle_refuses_a_gap():
    a, b, c = (Tree("N", word="owls", index=index) for index in range(3))
    tree = Tree("ROOT", [Tree("S", [Tree("NP", [a, c]), b])])
    with pytest.raises(SrparseError, match="gap"):
        grammar_of(OddEvenGrammar, [tree]).oracle(tree, [0, 0, 0])


@pytest.mark.parametrize("templates", ["constituency", "constituency-paper", "few"])
@pytest.mark.parametrize(("n_words", "n_tags"), [(1, 2), (3, 2), (4, 1), (4, 2), (5, 1)])
@pytest.mark.parametrize("seed", range(2))
def test_a_wide_beam_finds_the_k_best_of_all_derivations(templates, n_words, n_tags, seed, tmp_path):
    if templates == "few":  # Under these, nearly all states merge.
        templates = tmp_path / "few.txt"
        templates.write_text("s0.c, s0.c s1.c, s0.c q0.w, s1.w, s0.lc.c")
    random = np.random.default_rng(seed)
    grammar = grammar_of(OddEvenGrammar, read(TREEBANK))
    words = words_of(random.choice(VOCABULARY, n_words))
    lattice = random_lattice(random, n_words, grammar.tags, n_tags)
    assert_finds_k_best(*random_model(grammar, str(templates), words, lattice, random))


@quick
@given(st.integers(0, 1000), st.integers(1, 6))
def test_a_narrow_beam_reports_true_scores_in_order(seed, width):
    random = np.random.default_rng(seed)
    grammar = grammar_of(OddEvenGrammar, read(TREEBANK))
    words = words_of(random.choice(VOCABULARY, 3))
    model, _, _ = random_model(
        grammar, "constituency-paper", words, random_lattice(random, 3, grammar.tags, 2), random
    )
    words = words_of(random.choice(VOCABULARY, 14))
    sentences = Sentences(words.bounds, *model.encode(words, random_lattice(random, 14, grammar.tags, 2)))
    search = model.search(SearchSettings(width), [table.weights for table in model.tables], model.tag_weight)
    found = derivations(search, sentences, 0, 20)
    scores = [score for score, _ in found]
    assert scores == sorted(scores, reverse=True)
    assert found[0] == derivations(search, sentences, 0)[0]
    true_scores = [score_derivation(search, sentences, 0, np.array(moves, np.int32)) for _, moves in found]
    assert scores == pytest.approx(true_scores, abs=1e-6)


def test_merging_packs_more_derivations_than_the_beam_has_states(tmp_path):
    (tmp_path / "few.txt").write_text("s0.c, s0.c s1.c")
    random = np.random.default_rng(0)
    grammar = grammar_of(OddEvenGrammar, read(TREEBANK))
    words, lattice = words_of(["owls"] * 5), random_lattice(random, 5, grammar.tags, 1)
    model, _, _ = random_model(grammar, str(tmp_path / "few.txt"), words, lattice, random)
    counts = [len(model.parse(words, lattice, SearchSettings(16, merge), 1000)[0]) for merge in (False, True)]
    assert counts[0] <= 16 < counts[1]
