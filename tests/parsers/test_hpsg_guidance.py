"""Traces put back by rule, and the search under a phrase tree's guidance."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
import spacy
from hypothesis import given, settings
from test_hpsg_conversion import ANNOTATE, CHECKS, TREES

from spacy_srparse import SrparseError
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.kernels.hpsg.search import SEARCHES
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.hpsg.converter.conversion import convert
from spacy_srparse.parsers.hpsg.converter.restoration import traced_nodes
from spacy_srparse.parsers.hpsg.guidance import GUIDES
from spacy_srparse.parsers.hpsg.model import HpsgSettings
from spacy_srparse.pipelines import bundled_pipeline
from spacy_srparse.scorers.batch import Lattice, Words
from spacy_srparse.trees.analysis import flatten
from spacy_srparse.trees.cleaning import clean

SAW = "(S (NP-SBJ (PRP I)) (VP (VBD saw) {} (PP (IN with) (NP (NNS friends))){}))"
READINGS = {1: SAW.format("(NP (NNS owls))", ""), 2: SAW.format("(NP (NP (NNS owls))", ")")}
MORE = [
    "(SINV (S-TPC-1 (NP-SBJ (PRP It)) (VP (VBZ rains))) (, ,) (VP (VBD said) (S (-NONE- *T*-1))) (NP-SBJ (NNP Al)))",
    "(NP (NP (NNS owls)) (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (PRP we)) (VP (VBP think) (SBAR (-NONE- 0) "
    "(S (NP-SBJ (-NONE- *T*-1)) (VP (VBP hoot))))))))",
    "(NP (NP (DT the) (NN day)) (SBAR (WHADVP-1 (-NONE- 0)) (S (NP-SBJ (PRP we)) (VP (VBD won) "
    "(ADVP-TMP (-NONE- *T*-1))))))",
    "(S (NP-SBJ (NP (PRP It)) (SBAR (-NONE- *EXP*-1))) (VP (VBZ is) (NP-PRD (DT a) (NN pity)) "
    "(SBAR-1 (IN that) (S (NP-SBJ (PRP she)) (VP (VBD left))))))",
]


def read(brackets):
    return next(ptb.read([brackets], "test"))


def as_parsed(brackets):
    """What a phrase parser would give: no empty elements and no indices."""
    tree = clean(read(brackets))
    return flatten(tree), [leaf.word for leaf in tree.leaves()]


@pytest.fixture(scope="module")
def nlp():
    return bundled_pipeline("en", "sr_hpsg", {})


def guided(nlp, brackets, **how):
    analysis, texts = as_parsed(brackets)
    ids = np.array([nlp.vocab.strings.add(text) for text in texts], np.uint64)
    trees = np.empty(len(texts), object)
    trees[0] = analysis
    words = replace(Words.join([ids], nlp.vocab.strings), columns={GUIDES: trees})
    model = nlp.get_pipe("sr_hpsg").require_weights()
    return model.parse(words, Lattice.certain(analysis.tags), HpsgSettings(**how))[0][0]


@pytest.mark.parametrize("brackets", [*(brackets for brackets, _ in CHECKS), *MORE])
def test_restored_traces_give_the_treebanks_relations(brackets):
    (written,) = ptb.write([traced_nodes(*as_parsed(brackets))[-1]])
    restored = read(written)
    assert ANNOTATE(convert(restored)).relations == ANNOTATE(convert(read(brackets))).relations


@settings(max_examples=200, derandomize=True, deadline=None)
@given(TREES)
def test_any_tree_can_guide(nlp, brackets):
    parse = guided(nlp, f"(S (UH Oh) {brackets})")
    assert parse.arities.count(0) == len(parse.tags) and len(parse.signs) == 1


@pytest.mark.parametrize("search", SEARCHES)
def test_every_search_follows_its_guide_unless_that_has_no_weight(nlp, search):
    def host(brackets, weight):
        relations = guided(nlp, brackets, search=search, guide_weight=weight).relations
        return next(word for _, predicate, role, word in relations if (predicate, role) == (3, "ARG1"))

    assert {host(brackets, 30): brackets for brackets in READINGS.values()} == READINGS
    assert len({host(brackets, 0) for brackets in READINGS.values()}) == 1


def test_unification_overrules_a_guide(nlp):
    clash = "(S (NP-SBJ (NNS Owls)) (VP (VBZ hoots)))"
    assert guided(nlp, clash, guide_weight=30).overwrites
    assert not guided(nlp, clash, guide_weight=30, default_unification=False).overwrites


def test_the_kernel_refuses_a_faulty_guide(nlp):
    model = nlp.get_pipe("sr_hpsg").require_weights()
    search, reduce = model._new_worker(True).search, model.moves["subject-head"]
    sentences = Sentences([0, 2], np.zeros((2, len(model.attributes.names))))
    for moves in ([-1], [-1, reduce, -1], [-1, -1, 10**6], [-1, -2]):
        with pytest.raises(ValueError, match="guide"):
            search.parse(sentences, 0, 1, "best-first", 0, 50, 8, [moves], 5)


def test_the_guide_is_a_bundled_model_or_a_component_and_leaves_no_tree(nlp, tmp_path):
    text = "The owl that she saw flew away."
    doc = nlp(text)
    with pytest.raises(SrparseError):
        doc._.trees  # noqa: B018
    nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert copy(text)._.hpsg[0].score == doc._.hpsg[0].score
    both = spacy.load(tmp_path, config={"components.sr_hpsg.guide": "phrases"})
    with pytest.raises(SrparseError, match="guide must name .* not 'phrases'"):
        both(text)
    both.add_pipe("sr_constituency", "phrases", before="sr_hpsg")
    score = both(text)._.hpsg[0].score
    both.get_pipe("sr_hpsg").guide_weight = 0
    assert score > both(text)._.hpsg[0].score
