"""The reranker: its features against their definitions, and its place in a parser."""

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_srparse.kernels.systems.cohesion import N_VALUES, describe_arcs
from spacy_srparse.parsers.dependency.reranker import LONGEST

SIZE, INTRUDERS, STRANGERS_BETWEEN = 2, 3, 7


@st.composite
def linked_trees(draw):
    """A projective tree of up to five words, in which no count reaches the classes that are merged."""
    heads = [-1] * draw(st.integers(1, 5))

    def attach(start, stop, head):
        while start < stop:
            end = stop if head < 0 else draw(st.integers(start + 1, stop))
            word = draw(st.integers(start, end - 1))
            heads[word] = head
            attach(start, word, word)
            attach(word + 1, end, word)
            start = end

    attach(0, len(heads), -1)
    return heads, draw(st.lists(st.integers(0, 6), min_size=len(heads), max_size=len(heads)))


def describe(heads, targets):
    return describe_arcs(np.array(targets, np.uint32), np.array([heads], np.int32))[0]


@given(linked_trees())
def test_broken_phrases_and_crossed_words_are_counted(tree):
    heads, targets = tree
    order = sorted((word for word, target in enumerate(targets) if target), key=targets.__getitem__)

    def phrase(head):
        return {head}.union(*(phrase(word) for word, own in enumerate(heads) if own == head))

    for word, (head, features) in enumerate(zip(heads, describe(heads, targets), strict=True)):
        places = [place for place, each in enumerate(order) if each in phrase(word)]
        if head < 0 or not places:
            assert not features[SIZE:].any()
            continue
        assert features[SIZE] == len(places)
        assert features[INTRUDERS] - 1 == len(set(order[places[0] : places[-1]]) - phrase(word))
        if targets[word] and targets[head]:
            low, high = sorted(map(order.index, (word, head)))
            assert features[STRANGERS_BETWEEN] - 1 == len(set(order[low:high]) - phrase(head))


@given(st.lists(st.tuples(st.integers(-3, 40), st.integers(0, 2**32 - 1)), min_size=1, max_size=40))
def test_any_heads_give_features_in_range_or_an_error(words):
    heads, targets = zip(*words, strict=True)
    forest = [min(head, word - 1) for word, head in enumerate(heads)]
    assert describe(forest, targets).max() < N_VALUES
    with pytest.raises(ValueError, match="cycle"):
        describe([len(heads) - 1, *(max(0, head) for head in forest[1:])], targets)
    with pytest.raises(ValueError, match="within the sentence"):
        describe([len(heads), *forest[1:]], targets)


WORDS = ["Police", "arrested", "a", "man", "from", "the", "village", "."]
# Orders of a language that puts modifiers first. The words that are left out have no link.
READINGS = {"arrested": "Police from village arrested a man .", "man": "Police arrested a from village man ."}


def pipeline(**settings):
    nlp = spacy.blank("en")
    nlp.add_pipe("sr_dependency", config=settings)
    return nlp


def linked_doc(nlp, order, words=WORDS):
    doc = Doc(nlp.vocab, words, sent_starts=[True] + [False] * (len(words) - 1))
    if order:
        doc._.alignment = [(words.index(word), place) for place, word in enumerate(order.split())]
    return doc


def heads_of(doc):
    return [token.head.i for token in doc]


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


@pytest.mark.parametrize(("head", "order"), READINGS.items())
def test_links_settle_an_attachment_also_after_saving(nlp, head, order):
    assert nlp(linked_doc(nlp, order))[6].head.text == head
    loaded = pipeline(pretrained=None).from_bytes(nlp.to_bytes())
    assert loaded(linked_doc(loaded, order))[6].head.text == head


def test_a_parse_does_not_depend_on_the_links_of_its_batch(nlp):
    orders = [None, *READINGS.values(), "Police"] * 40
    alone = [nlp(linked_doc(nlp, order)) for order in orders[:4]]
    together = nlp.pipe((linked_doc(nlp, order) for order in orders), batch_size=200)
    assert list(map(heads_of, together)) == list(map(heads_of, alone)) * 40
    assert heads_of(alone[3]) == heads_of(alone[0])


@pytest.mark.parametrize("order", READINGS.values())
def test_the_k_best_trees_and_the_trace_follow_the_reranker(nlp, order):
    several, doc = pipeline(n_best=5), nlp(linked_doc(nlp, order))
    listed = several(linked_doc(several, order))
    scores = [tree.score for tree in listed[:]._.nbest_dep_trees]
    assert heads_of(listed) == heads_of(doc)
    assert len(scores) == 5 and scores == sorted(scores, reverse=True)
    (steps,) = nlp.get_pipe("sr_dependency").trace(doc)
    labels = [step.action.split()[1] for step in steps if step.action.startswith("label")]
    assert sorted(labels) == sorted(token.dep_ for token in doc if token.head != token)


def test_a_very_long_sentence_is_parsed_as_without_links(nlp):
    words = [*WORDS[:-1], "and"] * (LONGEST // len(WORDS)) + WORDS
    for order in READINGS.values():
        assert heads_of(nlp(linked_doc(nlp, order, words))) == heads_of(nlp(linked_doc(nlp, None, words)))
