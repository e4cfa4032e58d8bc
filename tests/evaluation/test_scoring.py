import pytest
from hypothesis import given
from strategies import quick, trees

from spacy_srparse.errors import SrparseError
from spacy_srparse.evaluation.brackets import bracket_counts, score_trees
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.tree import Tree

CLAUSE = "(S (NP (NNS Owls)) (VP (VBP hoot)))"


def read(*lines, source="gold.mrg"):
    return list(ptb.read(lines, source))


@pytest.mark.parametrize(
    ("gold", "predicted", "expected"),
    [
        pytest.param(f"(TOP {CLAUSE})", CLAUSE, (3, 3, 3), id="the root is left out"),
        pytest.param(CLAUSE, CLAUSE.replace("NP", "PP"), (2, 3, 3), id="labels count"),
        pytest.param("(PRT (RP up))", "(ADVP (RP up))", (1, 1, 1), id="PRT is ADVP"),
        pytest.param("(NP (NP (NN a)))", "(NP (NP (NP (NN a))))", (2, 2, 3), id="a bracket matches once"),
        pytest.param("(S (NP (NN a) (, ,)))", "(S (NP (NN a)) (X (NN ,)))", (2, 2, 2), id="gold punctuation"),
        pytest.param("(S (NP (NN a) (NN b)))", "(S (NP (NN a)) (. b))", (1, 2, 2), id="false punctuation"),
    ],
)
def test_conventions(gold, predicted, expected):
    counts = bracket_counts(*read(gold, predicted))
    assert (counts.matched, counts.gold, counts.predicted) == expected


def test_scores_are_summed_over_brackets_and_not_averaged_over_sentences():
    gold = read(CLAUSE, "(S (NP (NNS Mice)) (VP (VBP hide)) (. .))")
    predicted = read(CLAUSE, "(S (NNS Mice) (NN hide) (. .))")
    assert score_trees(gold, predicted) == pytest.approx(
        {"precision": 100, "recall": 400 / 6, "f1": 80, "exact_match": 50, "tag_accuracy": 75, "sentences": 2}
    )


def test_a_phrase_with_a_gap_differs_from_its_span():
    def tree(*inside):
        leaves = [Tree("NN", word="owl", index=index) for index in range(3)]
        outside = [leaf for leaf in leaves if leaf.index not in inside]
        return Tree("ROOT", [Tree("VP", [leaves[index] for index in inside]), *outside])

    assert bracket_counts(tree(0, 2), tree(0, 2)).matched == 1
    assert bracket_counts(tree(0, 2), tree(0, 1, 2)).matched == 0


def test_length_and_depth_are_no_limit():
    (tree,) = read("(NP (NN owl) " * 3000 + ")" * 3000)
    assert bracket_counts(tree, tree).matched == 3000


def test_nothing_to_score_is_zero():
    assert set(score_trees([], []).values()) == {0}


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ([CLAUSE.replace("hoot", "fly")], r"2: word 2 is 'hoot' .*gold\.mrg:2.* 'fly' .*out\.mrg:2"),
        (["(NP (NNS Owls))"], r"2: word 2 is 'hoot' .*gold\.mrg:2.* missing .*out\.mrg:2"),
        ([], r"2: the predicted trees have ended.*gold\.mrg:2"),
        ([CLAUSE, CLAUSE], r"3: the gold trees have ended.*out\.mrg:3"),
    ],
)
def test_files_out_of_step(rest, message):
    with pytest.raises(SrparseError, match=f"sentence {message}"):
        score_trees(read(CLAUSE, CLAUSE), read(CLAUSE, *rest, source="out.mrg"))


def test_trees_of_different_lengths_cannot_be_counted():
    with pytest.raises(SrparseError, match="has 2 words .* has 1"):
        bracket_counts(*read(CLAUSE, "(NP (NNS Owls))"))


@quick
@given(trees(gaps=True))
def test_a_tree_matches_itself_in_every_phrase_that_holds_a_word(tree):
    phrases = [node for node in tree.subtrees() if node is not tree and not node.is_leaf]
    expected = sum(any(leaf.label not in {",", "."} for leaf in node.leaves()) for node in phrases)
    counts = bracket_counts(tree, tree)
    assert (counts.matched, counts.gold, counts.predicted) == (expected,) * 3
    assert counts.exact_matches == 1
