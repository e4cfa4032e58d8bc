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
from spacy_srparse.parsers.dependency.grammar import ArcEagerGrammar, ArcStandardGrammar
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
