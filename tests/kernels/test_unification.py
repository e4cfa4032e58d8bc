"""The laws of unification and of default unification, on random structures with reentrancies and cycles."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from spacy_srparse.parsers.hpsg.signature import TOP, Signature

SIGNATURE = Signature(
    {"a": [TOP], "b": [TOP], "c": [TOP], "ab": ["a", "b"], "a2": ["a"]}, dict.fromkeys("FGH", TOP)
)
A, B, C, AB = (SIGNATURE.type_ids[name] for name in ("a", "b", "c", "ab"))
F, G, H = range(3)
STORE = SIGNATURE.new_store()
quick = settings(max_examples=200, derandomize=True, deadline=None)


@st.composite
def structures(draw):
    types = draw(st.lists(st.sampled_from([0, 0, 0, 0, *range(6)]), min_size=1, max_size=5))
    nodes = st.integers(0, len(types) - 1)
    arcs = draw(st.dictionaries(st.tuples(nodes, st.integers(0, 2)), nodes, max_size=6))
    return STORE.add(types, [(*start, target) for start, target in arcs.items()])


def unify(first, second):
    return None if first is None or second is None else STORE.unify(first, second)


@quick
@given(structures())
def test_identity_and_idempotence(x):
    assert unify(x, x) == unify(x, STORE.add([0], [])) == STORE.add(*STORE.graph(x)) == x


@quick
@given(structures(), structures(), structures())
def test_commutative_and_associative(x, y, z):
    assert unify(x, y) == unify(y, x)
    assert unify(unify(x, y), z) == unify(x, unify(y, z))


@quick
@given(structures(), structures())
def test_subsumption_is_the_order_of_unification(x, y):
    assert STORE.subsumes(x, y) == (unify(x, y) == y)
    if (both := unify(x, y)) is not None:
        assert STORE.subsumes(x, both)
        assert STORE.subsumes(y, both)


@quick
@given(structures(), structures())
def test_default_unification_is_plain_unification_when_that_succeeds(x, y):
    assume(unify(x, y) is not None)
    assert STORE.default_unify(x, y) == (unify(x, y), [])


@quick
@given(structures(), structures())
def test_default_unification_keeps_all_that_is_strict(strict, default):
    result = STORE.default_unify(strict, default)
    types, arcs = STORE.graph(default)
    # It fails just when the default's path equations alone do not fit.
    assert (result is None) == (unify(strict, STORE.add([0] * len(types), arcs)) is None)
    if result is not None:
        assert STORE.subsumes(strict, result[0])
        assert bool(result[1]) == (unify(strict, default) is None)


def test_types_meet_in_their_greatest_lower_bound():
    assert unify(STORE.add([A], []), STORE.add([B], [])) == STORE.add([AB], [])
    assert unify(STORE.add([A], []), STORE.add([C], [])) is None


def test_an_overwrite_keeps_the_reentrancy_and_names_its_path():
    strict = STORE.add([0, A], [(0, F, 1)])
    default = STORE.add([0, C, B], [(0, F, 1), (0, G, 1), (0, H, 2)])
    expected = STORE.add([0, A, B], [(0, F, 1), (0, G, 1), (0, H, 2)])
    assert STORE.default_unify(strict, default) == (expected, [((F,), A, C)])


def test_an_overwritten_type_takes_its_features_with_it():
    store = Signature({"cons": [TOP], "null": [TOP]}, {"FIRST": "cons"}).new_store()
    null, cons = store.add([2], []), store.add([0, 0], [(0, 0, 1)])
    assert store.default_unify(null, cons) == (null, [((), 2, 1)])


def test_depth_is_no_limit():
    chain = STORE.add([0] * 50_001, [(node, F, node + 1) for node in range(50_000)])
    loop = STORE.add([0], [(0, F, 0)])
    assert unify(chain, loop) == loop


@pytest.mark.parametrize(
    "graph", [([], []), ([99], []), ([0], [(0, 9, 0)]), ([0], [(0, 0, 1)]), ([0], [], [(0, -1)])]
)
def test_a_malformed_graph_is_refused(graph):
    with pytest.raises(ValueError, match="root|type|node"):
        STORE.add(*graph)
