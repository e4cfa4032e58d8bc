"""Eisner, Chu-Liu-Edmonds and both forms of the ILP against all trees."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick

from spacy_srparse.errors import SrparseError
from spacy_srparse.kernels.graphs.spanning_trees import best_tree
from spacy_srparse.parsers.dependency import ilp
from spacy_srparse.trees.dependency import projectivize

problems = given(st.integers(1, 5), st.integers(0, 10**6))


def ancestors(heads, word):
    found = []
    while word >= 0 and len(found) <= len(heads):
        found.append(word := heads[word])
    return found


def is_projective(heads):
    arcs = [(head, word) for word, head in enumerate(heads) if head >= 0]
    return all(
        head in ancestors(heads, k)
        for head, word in arcs
        for k in range(min(head, word) + 1, max(head, word))
    )


@cache
def all_trees(n):
    candidates = product(range(-1, n), repeat=n)
    return [
        list(h) for h in candidates if h.count(-1) == 1 and all(-1 in ancestors(h, word) for word in range(n))
    ]


def score(heads, arcs, siblings=None):
    total = sum(float(arcs[word if head < 0 else head, word]) for word, head in enumerate(heads))
    for head in range(len(heads)) if siblings is not None else ():
        for side in (range(head - 1, -1, -1), range(head + 1, len(heads))):
            chain = [head, *(word for word in side if heads[word] == head)]
            total += sum(float(siblings[head, a, b]) for a, b in zip(chain, chain[1:], strict=False))
    return total


def normal(seed, *shape):
    return np.random.default_rng(seed).normal(size=shape).astype(np.float32)


@quick
@problems
def test_chu_liu_edmonds(n, seed):
    for arcs in (normal(seed, n, n), normal(seed, n, n).round()):  # The second is full of ties.
        found = best_tree(arcs, projective=False)
        assert found in all_trees(n)
        assert score(found, arcs) == pytest.approx(max(score(tree, arcs) for tree in all_trees(n)))


@pytest.mark.parametrize("order", [1, 2])
@quick
@problems
def test_eisner(order, n, seed):
    arcs, siblings = normal(seed, n, n), normal(seed + 1, n, n, n) if order == 2 else None
    best = max(filter(is_projective, all_trees(n)), key=lambda tree: score(tree, arcs, siblings))
    assert best_tree(arcs, True, siblings) == best


@pytest.mark.parametrize("by_flow", [False, True])
@quick
@problems
def test_the_ilp_with_at_most_one_subject_a_head(by_flow, n, seed):
    arcs, is_subject = normal(seed, n, n), normal(seed + 1, n, n) > 0
    is_subject[range(n - 1), range(1, n)] = False  # So that some tree is allowed.

    def is_allowed(tree):
        subjects = [head for word, head in enumerate(tree) if head >= 0 and is_subject[head, word]]
        return len(subjects) == len(set(subjects))

    heads, dependents = np.indices((n, n)).reshape(2, -1)
    chosen = ilp.solve(ilp.Arcs(heads, dependents, arcs.ravel(), is_subject.ravel()), n, by_flow)
    found = [-1 if head == word else head for word, head in enumerate(heads[chosen].tolist())]
    assert found == max(filter(is_allowed, all_trees(n)), key=lambda tree: score(tree, arcs))


def test_the_ilp_names_its_time_limit(monkeypatch):
    monkeypatch.setattr(ilp, "TIME_LIMIT", 0.0)
    heads, dependents = np.indices((4, 4)).reshape(2, -1)
    with pytest.raises(SrparseError, match="4 words within its limit"):
        ilp.solve(ilp.Arcs(heads, dependents, normal(0, 16), np.zeros(16, bool)), 4, False)


def test_lifting_makes_a_tree_projective_and_only_moves_words_to_their_ancestors():
    for tree in all_trees(5):
        lifted = projectivize(tree)
        assert is_projective(lifted)
        assert (lifted == tree) == is_projective(tree)
        assert all(head in ancestors(tree, word) for word, head in enumerate(lifted))
