"""The dependency transition systems: oracles, merging, and the bilingual features."""

from dataclasses import replace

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
from strategies import quick
from test_graph_decoders import all_trees, is_projective

from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.kernels.systems.alignment import COLUMNS, link_columns
from spacy_srparse.parsers.dependency.grammar import SWAP, ArcEagerGrammar, ArcStandardGrammar, SwapGrammar
from spacy_srparse.trees.analysis import Analysis

SYSTEMS = pytest.mark.parametrize("grammar_type", [ArcStandardGrammar, ArcEagerGrammar])


def grammar_of(grammar_type, labels):
    """Every label on either side."""
    trees = [Analysis(None, "NV", [each, each], heads, []) for each in labels for heads in ([-1, 0], [1, -1])]
    return grammar_type.from_trees(trees, [["N", "V"]] * len(trees), ["N", "V"])


def plain(n_words, attributes=None):
    return Sentences([0, n_words], np.zeros((n_words, len(COLUMNS))) if attributes is None else attributes)


@SYSTEMS
def test_oracle_then_replay_returns_every_projective_tree(grammar_type):
    grammar = grammar_of(grammar_type, "ab")
    for heads in filter(is_projective, [tree for n in range(1, 6) for tree in all_trees(n)]):
        labels = ["a" if head < 0 else "ab"[(word + head) % 2] for word, head in enumerate(heads)]
        moves = grammar.oracle(Analysis(None, [], labels, heads, []), [0] * len(heads))
        _, found_labels, found_heads, _ = grammar.system.replay(
            plain(len(heads)), 0, np.array(moves, np.int32)
        )
        assert (found_heads, [grammar.labels[each] for each in found_labels]) == (heads, labels)


@SYSTEMS
def test_derivations_give_just_the_single_rooted_projective_trees(grammar_type):
    system = grammar_of(grammar_type, "a").system
    every = all_derivations(system, plain(5))
    found = {tuple(system.replay(plain(5), 0, np.array(moves, np.int32))[2]) for moves in every}
    assert found == {tuple(tree) for tree in all_trees(5) if is_projective(tree)}


def legal_replay(grammar, heads):
    """The oracle's moves, each checked against those that the search would offer, and the tree that they build."""
    labels = ["a" if head < 0 else "ab"[(word + head) % 2] for word, head in enumerate(heads)]
    moves = np.array(grammar.oracle(Analysis(None, [], labels, heads, []), [0] * len(heads)), np.int32)
    sentences = plain(len(heads))
    assert all(move in grammar.system.next_moves(sentences, 0, moves[:n]) for n, move in enumerate(moves))
    _, found_labels, found_heads, _ = grammar.system.replay(sentences, 0, moves)
    assert (found_heads, [grammar.labels[each] for each in found_labels]) == (heads, labels)
    return moves[::2].tolist()


def test_the_swap_oracle_rebuilds_every_tree_and_swaps_only_for_crossing_arcs():
    grammar = grammar_of(SwapGrammar, "ab")
    for heads in (tree for n in range(1, 6) for tree in all_trees(n)):
        assert (SWAP not in legal_replay(grammar, heads)) == is_projective(heads)


@quick
@given(st.permutations(range(9)), st.data())
def test_the_swap_oracle_rebuilds_longer_trees(order, data):
    heads = [-1] * len(order)
    for number, word in enumerate(order[1:], 1):
        heads[word] = data.draw(st.sampled_from(order[:number]))
    legal_replay(grammar_of(SwapGrammar, "ab"), heads)


def test_the_swap_oracle_moves_a_phrase_whole():
    """Owls came [that hoot at night]: one swap, where the eager oracle takes one for each word."""
    assert legal_replay(grammar_of(SwapGrammar, "ab"), [1, -1, 3, 0, 5, 3]).count(SWAP) == 1


def test_swap_derivations_give_just_the_single_rooted_trees():
    system = grammar_of(SwapGrammar, "a").system
    every = all_derivations(system, plain(4))
    found = {tuple(system.replay(plain(4), 0, np.array(moves, np.int32))[2]) for moves in every}
    assert found == set(map(tuple, all_trees(4)))


def test_a_search_that_swaps_whenever_it_can_stays_linear():
    system, sentences, moves = grammar_of(SwapGrammar, "a").system, plain(40), []
    while legal := system.next_moves(sentences, 0, np.array(moves, np.int32)):
        moves.append(SWAP if SWAP in legal and len(moves) % 2 == 0 else legal[0])
    assert 3 * 40 < moves[::2].count(SWAP) <= 4 * 40
    assert system.replay(sentences, 0, np.array(moves, np.int32))[2].count(-1) == 1


@pytest.mark.parametrize(("n_words", "n_tags"), [(3, 2), (4, 1)])
def test_a_wide_beam_finds_the_best_swap_derivations(n_words, n_tags):
    random, grammar = np.random.default_rng(n_words), grammar_of(SwapGrammar, "a")
    words, lattice = words_of(VOCABULARY[:n_words]), random_lattice(random, n_words, grammar.tags, n_tags)
    model, sentences, every = random_model(grammar, "dependency-swap", words, lattice, random)
    longest = max(map(len, every))  # In a beam, the others idle until it ends.
    assert_finds_k_best(model, sentences, [each + [0] * (longest - len(each)) for each in every])


@pytest.mark.parametrize(
    "templates", ["dependency", "dependency-bilingual", "s0.t s1.t, s0.lc.l, s1.rc.t, c cR"]
)
@pytest.mark.parametrize(
    ("n_words", "n_tags", "labels"), [(3, 2, "ab"), (4, 2, "a"), (4, 1, "ab"), (6, 1, "a")]
)
def test_a_wide_beam_finds_the_k_best_of_all_derivations(templates, n_words, n_tags, labels, tmp_path):
    if " " in templates:
        (tmp_path / "few.txt").write_text(templates)
        templates = str(tmp_path / "few.txt")
    random, grammar = np.random.default_rng(n_words), grammar_of(ArcStandardGrammar, labels)
    words = words_of(random.choice(VOCABULARY, n_words))
    links = np.array(list(enumerate(random.permutation(n_words))), np.int32)
    words = replace(words, columns=dict(zip(COLUMNS, link_columns(words.bounds, links).T, strict=True)))
    lattice = random_lattice(random, n_words, grammar.tags, n_tags)
    assert_finds_k_best(*random_model(grammar, templates, words, lattice, random))


@quick
@given(st.sets(st.tuples(st.integers(0, 5), st.integers(0, 6)), min_size=1))
def test_contiguity_is_as_the_paper_defines_it(links):
    def projects_within(first, last, allowed_last):
        targets = [target for word, target in links if first <= word <= last]
        enclosed = [word for word, target in links if targets and min(targets) <= target <= max(targets)]
        return all(first <= word <= allowed_last for word in enclosed)

    system = grammar_of(ArcStandardGrammar, "a").system
    sentences = plain(6, link_columns(np.array([0, 6], np.int32), np.array(sorted(links), np.int32)))
    shift, attach_left = [0, 0], [1, 2]
    for first in range(5):
        for split in range(first + 1, 6):
            for last in range(split, 6):
                # s1 covers the words from `first` up to `split`, and s0 those from there to `last`.
                moves = shift * (first + 1) + (shift + attach_left) * (split - first - 1)
                moves += shift + (shift + attach_left) * (last - split)
                c, c_right = system.registers(sentences, 0, np.array(moves, np.int32))[4:6]
                assert c == (1 if projects_within(first, last, last) else 2)
                assert c_right == (0 if last == 5 else 1 if projects_within(split, last + 1, 5) else 2)
