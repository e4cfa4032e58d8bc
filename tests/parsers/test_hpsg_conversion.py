"""The converter and the grammar together: from a tree with traces to relations."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pipeline_helpers import ROOT

from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.parsers.hpsg.converter.conversion import Annotator, convert
from spacy_srparse.parsers.hpsg.grammar import HpsgGrammar
from spacy_srparse.trees.tree import Tree

LINES = (ROOT / "tests" / "data" / "hpsg_checks.txt").read_text("utf8").splitlines()
CHECKS = [(line, LINES[number + 1]) for number, line in enumerate(LINES) if line.startswith("(")]
ANNOTATE = Annotator(HpsgGrammar.load())


def analyse(brackets):
    sentence = convert(next(ptb.read([brackets], "test")))
    return sentence, ANNOTATE(sentence)


@pytest.mark.parametrize(("brackets", "labels"), CHECKS, ids=[labels for _, labels in CHECKS])
def test_relations(brackets, labels):
    sentence, analysis = analyse(brackets)
    words = sentence.words
    found = {
        f"{words[predicate]}.{'M' if role == 'MODARG' else role[-1]}={words[argument]}": kind
        for kind, predicate, role, argument in analysis.relations
    }
    assert (
        {each for each, kind in found.items() if kind.startswith("verb")} <= set(labels.split()) <= set(found)
    )
    assert analysis.steps == sentence.steps
    assert not analysis.overwrites


def test_the_checks_use_every_schema():
    used = {step for brackets, _ in CHECKS for step in analyse(brackets)[0].steps}
    assert set(HpsgGrammar.load().schemata) <= used


def test_a_type_names_the_roles_filled_or_not():
    _, analysis = analyse("(S (NP-SBJ (JJ Old) (NNS eggs)) (VP (VBD were) (VP (VBN sold) (NP (-NONE- *)))))")
    assert analysis.relations == [["adj_arg1", 0, "ARG1", 1], ["verb_arg12", 3, "ARG2", 1]]


def test_a_clash_of_agreement_is_overwritten():
    _, analysis = analyse("(S (NP-SBJ (NNS Owls)) (VP (VBZ hoots)))")
    assert analysis.overwrites == [[2, "AGR", "third-sg", "plural"]]
    assert analysis.relations == [["verb_arg1", 1, "ARG1", 0]]


def test_depth_is_no_limit():
    _, analysis = analyse("(NP (NN owl) (PP (IN on) " * 1500 + "(NP (NN roof))" + "))" * 1500)
    assert len(analysis.relations) == 3000


LEAVES = "NN owl|VBZ is|VBN seen|CC and|IN by|POS 's|, ,|DT the|WDT which|TO to|JJ red|-NONE- *T*-1|-NONE- *"
LABELS = "S NP NP-SBJ VP PP SBAR WHNP-1 SQ ADJP-PRD CONJP PRN UCP S-TPC-1"
TREES = st.recursive(
    st.sampled_from(LEAVES.split("|")).map("({})".format),
    lambda children: st.builds(
        lambda label, parts: f"({label} {' '.join(parts)})",
        st.sampled_from(LABELS.split()),
        st.lists(children, min_size=1, max_size=4),
    ),
    max_leaves=14,
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(TREES)
def test_any_tree_gets_a_derivation_of_its_words(brackets):
    sentence, analysis = analyse(f"(S (UH Oh) {brackets})")
    assert analysis.arities.count(0) == len(sentence.words)
    assert len(analysis.signs) == 1


def test_a_long_run_of_possessives_has_one_owner():
    words = [("NN", "owl"), *[("POS", "'s")] * 30_000]
    tree = Tree("NP", [Tree(tag, word=word, index=index) for index, (tag, word) in enumerate(words)])
    assert convert(Tree("ROOT", [tree])).steps.count("subject-head") == 1
