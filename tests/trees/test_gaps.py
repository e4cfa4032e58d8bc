"""Traces, root attachment, heads from edges, and scores of phrases with gaps."""

import pytest
from gap_samples import EXPORT, read, written
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick, shape, trees

from spacy_srparse.evaluation.brackets import bracket_counts, score_trees
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.treebanks.discbracket import to_string
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.gaps import blocks, has_gap, make_continuous, reattach
from spacy_srparse.trees.heads import HeadRules
from spacy_srparse.trees.preparation import prepare_discontinuous
from spacy_srparse.trees.traces import resolve_traces


@pytest.mark.parametrize(
    ("penn", "expected"),
    [
        (
            "(SBARQ (WHNP-1 (WP What)) (SQ (VBD did) (NP-SBJ (PRP she)) (VP (VB buy) (NP (-NONE- *T*-1)))))",
            "(SBARQ (SQ (VP (WHNP (WP 0=What)) (VB 3=buy)) (VBD 1=did) (NP (PRP 2=she))))",
        ),
        (
            "(S (NP (NP (NNS Owls)) (PP (-NONE- *ICH*-2))) (VP (VBD came) (PP-2 (IN with) (NNS mice))))",
            "(S (NP (NP (NNS 0=Owls)) (PP (IN 2=with) (NNS 3=mice))) (VP (VBD 1=came)))",
        ),
        (
            "(S-1 (NP (PRP It)) (PRN (S (PRP she) (VP (VBD said) (S (-NONE- *T*-1))))) (VP (VBD fell)))",
            "(S (NP (PRP 0=It)) (PRN (S (PRP 1=she) (VP (VBD 2=said)))) (VP (VBD 3=fell)))",
        ),
        (
            "(NP (NNS owls) (SBAR (WHNP-1 (-NONE- 0)) (S (PRP I) (VP (VBD saw) (NP (-NONE- *T*-1))))))",
            "(NP (NNS 0=owls) (SBAR (S (PRP 1=I) (VP (VBD 2=saw)))))",
        ),
        (
            "(SBAR (WHNP-1 (WDT that)) (S (PRP we) (VP (VBD saw) (NP-1 (-NONE- *T*)))))",
            "(SBAR (S (VP (WHNP (WDT 0=that)) (VBD 2=saw)) (PRP 1=we)))",
        ),
        (
            "(S (NP (PRP It) (S-1 (-NONE- *EXP*))) (VP (VBZ pays) (S-1 (TO to) (VB ask))))",
            "(S (NP (PRP 0=It) (S (TO 2=to) (VB 3=ask))) (VP (VBZ 1=pays)))",
        ),
        (
            "(X (PP (IN to) (NP-1 (-NONE- *RNR*))) (PP (IN from) (NP-1 (-NONE- *RNR*))) (NP-1 (NN work)))",
            "(X (PP (IN 0=to)) (PP (IN 1=from) (NP (NN 2=work))))",
        ),
        ("(VP (VB see) (NP (-NONE- *T*-7)))", "(VP (VB 0=see))"),
    ],
)
def test_a_moved_phrase_goes_back_to_its_trace(penn, expected):
    assert to_string(prepare_discontinuous(*read(penn))) == f"(ROOT {expected})"


def test_punctuation_leaves_the_root_and_edges_give_the_heads():
    tree = prepare_discontinuous(*read(EXPORT))
    assert (
        to_string(tree) == "(VROOT (S (VP (PROAV 0=Darüber) (VVPP 3=nachgedacht)) (VMFIN 1=muss) ($, 2=,)))"
    )
    clause = tree.children[0]
    assert (clause.head_child.word, clause.children[0].head_child.word) == ("muss", "nachgedacht")
    assert [[leaf.index for leaf in run] for run in blocks(clause.children[0])] == [[0], [3]]


@quick
@given(trees())
def test_preparation_leaves_a_tree_without_gaps_alone(tree):
    assert shape(prepare_discontinuous(tree)) == shape(tree)


@quick
@given(trees(gaps=True))
def test_removing_gaps_keeps_every_word_and_label(tree):
    before = sorted((node.label, node.word or "") for node in tree.subtrees())
    HeadRules("").mark(tree)
    make_continuous(tree)
    assert not has_gap(tree)
    assert sorted((node.label, node.word or "") for node in tree.subtrees()) == before


def test_only_a_gap_that_is_more_than_punctuation_counts():
    gold = read("(S (A (X 0=a) (X 2=b)) (, 1=,) (B (X 3=c) (X 5=e)) (X 4=d))")
    predicted = read("(S (A (X 0=a) (, 1=,) (X 2=b)) (B (X 3=c) (X 4=d) (X 5=e)))")
    assert score_trees(gold, gold)["disc_f1"] == 100
    scores = score_trees(gold, predicted)
    assert (scores["f1"], scores["disc_recall"]) == (pytest.approx(200 / 3), 0)
    assert "disc_f1" not in score_trees(predicted, predicted)


def test_traces_are_resolved_in_a_copy_and_a_doubled_index_goes_to_the_nearest_phrase():
    clause = "(SBAR (WHNP-1 (WP {})) (S (PRP I) (VP (VBD saw) (NP (-NONE- *T*-1)) (RB there))))"
    (raw,) = read(f"(X {clause.format('who')} (CC and) (RB also) {clause.format('what')})")
    before = shape(raw)
    verb_phrases = [node for node in clean(resolve_traces(raw)).subtrees() if node.label == "VP"]
    assert [node.leaves()[0].word for node in verb_phrases] == ["who", "what"]
    assert shape(raw) == before


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("(S (X 0=a) (X 3=d)) (X 1=b) (X 2=c)", "(S (X 0=a) (X 1=b) (X 2=c) (X 3=d))"),
        (
            '(S (NP (X 0=a) (X 2=b)) (X 4=c)) (Q 1=") (Q 3=") (. 5=.)',
            '(S (NP (X 0=a) (Q 1=") (X 2=b) (Q 3=")) (X 4=c)) (. 5=.)',
        ),
        ('(Q 0=") (NP (X 1=a) (X 3=b)) (Q 2=")', '(NP (Q 0=") (X 1=a) (Q 2=") (X 3=b))'),
    ],
)
def test_neighbours_and_pairs_of_quotes_leave_the_root_together(raw, expected):
    (tree,) = read(f"(ROOT {raw})")
    reattach(tree)
    assert to_string(tree) == f"(ROOT {expected})"


def test_a_word_on_the_root_of_a_file_of_brackets_stays_there(tmp_path):
    line = "(ROOT (S (X 0=a) (X 2=c)) (X 1=b))"
    (tmp_path / "a.discbracket").write_text(line)
    (tree,) = read_treebank(tmp_path / "a.discbracket")
    reattach(tree)
    assert to_string(tree) == line


@quick
@given(trees(words=st.sampled_from(["owl", ",", '"', "(", ")"]), gaps=True))
def test_preparing_twice_changes_nothing_more(tree):
    once = prepare_discontinuous(tree)
    assert len(once.postorder()) == len(tree.postorder())
    assert shape(prepare_discontinuous(once)) == shape(once)


def test_secondary_edges_survive_preparation():
    (tree,) = read(written([prepare_discontinuous(*read(EXPORT))], "export"))
    assert tree.leaves()[3].info["secondary"] == [("OC", tree.children[0])]


@pytest.mark.parametrize("format", ["ptb", "discbracket", "export", "tiger"])
def test_german_brackets_are_punctuation_in_every_format(format):
    (tree,) = read(written(read("(S (X 0=a) ($#LRB# 1=-))"), format))
    assert bracket_counts(tree, tree).words == 1
