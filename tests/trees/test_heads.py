import pytest

from spacy_srparse.trees.heads import HeadRules, basic_category, collins
from spacy_srparse.trees.tree import Tree


def phrase(label, children):
    words = {",": ",", ".": ".", "-LRB-": "("}
    tags = enumerate(children.split())
    return Tree(label, [Tree(tag, word=words.get(tag, "word"), index=index) for index, tag in tags])


@pytest.mark.parametrize(
    ("label", "children", "place"),
    [
        ("NP", "JJ NNS CC NNS", 1),
        ("NP", "NP CC NP", 0),
        ("NP", "NN CONJP NN", 0),
        ("NP", "NN , NN CC NN", 2),
        ("NP", "NN , NN , CC NN", 5),
        ("NP", "CC NN", 1),
        ("NP", "NP POS", 1),
        ("NP", "DT NML NNS", 2),
        ("NP", "$ CD", 0),
        ("ADVP", "RB CC RB", 0),
        ("PP", "IN IN NP", 1),
        ("QP", "JJR IN CD", 1),
        ("QP", "CD CD", 0),
        ("QP", "RB $ CD CD", 1),
        ("UCP", "NN CC JJ", 2),
        ("FRAG", "NP .", 1),
        ("NP-SBJ-1", "DT NN", 1),
        ("S-TPC=2", "NP-SBJ VP^S .", 1),
        ("UNKNOWN", "-LRB- NN NN", 1),
    ],
)
def test_english_heads_are_those_of_collins(label, children, place):
    assert collins().head_child(phrase(label, children)).index == place


def test_rules_without_the_starred_lines_neither_move_heads_nor_take_punctuation():
    rules = HeadRules("NP rightmost NN\nFRAG right")
    assert rules.head_child(phrase("NP", "NN CC NN")).index == 2
    assert rules.head_child(phrase("FRAG", "NN NN .")).index == 1


def test_a_label_that_the_rules_name_keeps_its_hyphen():
    rules = HeadRules("R-SIMPX left V-FIN\nR left C")
    assert rules.head_child(phrase("R-SIMPX", "C V V-FIN")).index == 2


def test_function_tags_do_not_hide_that_a_treebank_is_english():
    assert HeadRules.choose("auto", [phrase("NP-SBJ", "DT NN")]) is collins()
    assert HeadRules.choose("auto", [phrase("NP", "ART SUBST")]) is not collins()


@pytest.mark.parametrize("label", ["NP", "-NONE-", "-LRB-", "PRP$", "#"])
@pytest.mark.parametrize("annotation", ["", "-SBJ-1", "=2", "^S", "~VP", "_x", "|VB"])
def test_basic_category(label, annotation):
    assert basic_category(label + annotation) == label
