import pytest
from hypothesis import given
from hypothesis import strategies as st
from pipeline_helpers import bare, brackets, sentence
from spacy.tokens import Span
from strategies import quick, trees

from spacy_srparse import SrparseError

WORDS = "We saw the owl with a telescope ."


@pytest.fixture(scope="module", params=["en", "en_accurate"])
def nlp(request):
    config = {
        "pretrained": request.param,
        "constraints": "wanted",
        "constraint_labels": {"BIRD": "NP", "?": None},
    }
    return bare(sr_constituency=config)


def steered(nlp, words, spans):
    doc = sentence(nlp, words)
    doc.spans["wanted"] = [Span(doc, *span) for span in spans]
    return doc


def phrases(tree):
    return {(node.span.start, node.span.end, node.label) for node in tree.subtrees() if node.children}


@quick
@given(trees(), st.randoms(use_true_random=False), st.sampled_from([1, 4]))
def test_any_spans_that_do_not_cross_become_phrases(nlp, tree, random, beam_width):
    wanted = [
        (node.index, node.leaves()[-1].index + 1, random.choice([node.label, ""]))
        for node in tree.subtrees()
        if node.children and node.parent and random.random() < 0.7
    ]
    vars(nlp.get_pipe("sr_constituency")).update(beam_width=beam_width, n_best=2)
    doc = nlp(steered(nlp, [leaf.word for leaf in tree.leaves()], wanted))
    vars(nlp.get_pipe("sr_constituency")).update(beam_width=4, n_best=1)
    for result in doc[:]._.nbest_trees:
        found = phrases(result)
        assert found | {(start, stop, "") for start, stop, _ in found} >= set(wanted)
        assert all(node.head in node.tokens for node in result.subtrees())


def test_the_search_builds_the_rest_around_a_constraint(nlp):
    low, high = (
        phrases(nlp(steered(nlp, WORDS, [span]))._.trees[0]) for span in ((2, 7, "BIRD"), (1, 4, "VP"))
    )
    assert {(2, 7, "NP"), (2, 4, "NP"), (4, 7, "PP"), (1, 7, "VP")} <= low
    assert {(1, 4, "VP"), (2, 4, "NP"), (4, 7, "PP")} <= high


def test_other_docs_of_the_batch_are_untouched(nlp):
    docs = list(nlp.pipe([sentence(nlp, WORDS), steered(nlp, WORDS, [(3, 5, "?")]), sentence(nlp, WORDS)]))
    assert brackets(docs[0]) == brackets(docs[2]) == brackets(nlp(sentence(nlp, WORDS))) != brackets(docs[1])


def test_white_space_at_the_edge_is_left_out(nlp):
    doc = nlp(steered(nlp, ["We", "\n", "saw", "\n", "the", "owl", "\n"], [(1, 5, "NP"), (6, 7, "NP")]))
    assert (2, 5, "NP") in phrases(doc._.trees[0])


def test_entities_need_no_label_and_one_word_needs_no_phrase():
    nlp = bare(sr_constituency={"constraints": "ents"})
    doc = sentence(nlp, "We met the Paris staff of Save the Owls .")
    doc.ents = [Span(doc, 3, 4, "GPE"), Span(doc, 6, 9, "ORG")]
    spans = {each[:2] for each in phrases(nlp(doc)._.trees[0])}
    assert (6, 9) in spans
    assert (3, 4) not in spans


def test_what_no_tree_can_satisfy_is_named(nlp):
    with pytest.raises(SrparseError, match=r"'saw the' \(tokens 1:3\) and 'the owl' \(tokens 2:4\) cross"):
        nlp(steered(nlp, WORDS, [(2, 4, ""), (0, 7, ""), (1, 3, "")]))
    with pytest.raises(SrparseError, match="'the owl'.*OWL.*constraint_labels"):
        nlp(steered(nlp, WORDS, [(2, 4, "OWL")]))
    doc = steered(nlp, WORDS, [(2, 6, "")])
    doc[4].is_sent_start = True
    with pytest.raises(SrparseError, match="'the owl with a'.*sentence's end"):
        nlp(doc)
