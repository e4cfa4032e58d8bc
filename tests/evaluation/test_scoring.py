from itertools import count

import pytest
from hypothesis import assume, given
from strategies import quick, trees

from spacy_srparse import cli
from spacy_srparse.errors import SrparseError
from spacy_srparse.evaluation.brackets import bracket_counts, score_trees
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.cleaning import clean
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
        (["(NP (NNS Owls))"], r"2: word 2 is 'hoot' .*gold\.mrg:2.* predicted file has no more"),
        ([], r"2: word 1 is 'Owls' .*gold\.mrg:2.* predicted file has no more"),
        ([CLAUSE, CLAUSE], r"3: word 1 is 'Owls' .*out\.mrg:3.* gold file has no more"),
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


@pytest.mark.parametrize("tag", ["PU", "LET", "LET()", "let", "punct", "PUNCT", "PONCT", "$."])
def test_other_tag_sets_punctuation_is_left_out(tag):
    gold, predicted = read("(S (VP (V ga)) (X !))", "(S (VP (V ga) (X !)))")
    assert score_trees([gold], [predicted])["f1"] == 50
    gold.leaves()[-1].label = tag
    assert score_trees([gold], [predicted])["f1"] == 100


@pytest.mark.parametrize("prepare", [clean, lambda tree: tree], ids=["cleaned", "in the labels"])
def test_function_tags_are_scored_over_the_right_phrases(prepare):
    gold, predicted = map(
        prepare,
        read(
            "(S (NP-SBJ-1 (NP (N We))) (VP (V are) (PP-LOC-PRD (P at) (N home)) (NP-TMP (N now))))",
            "(S (NP-SBJ (N We)) (VP (V are) (PP-TMP-PRD (P at) (N home)) (ADVP-TMP (N now))))",
        ),
    )
    scores = score_trees([gold], [predicted])
    assert scores["precision"] == 80
    assert {name: value for name, value in scores.items() if "function" in name} == pytest.approx(
        {f"function_{name}": 200 / 3 for name in ("precision", "recall", "f1")}
        | {"function_f1_SBJ": 100, "function_f1_PRD": 100, "function_f1_LOC": 0}
    )


def test_a_parse_without_function_tags_gets_no_score_for_them():
    scores = score_trees(read(CLAUSE.replace("NP", "NP-SBJ")), read(CLAUSE))
    assert scores["f1"] == 100
    assert "function_f1" not in scores


def test_hyphens_are_part_of_a_label_in_formats_with_edge_labels():
    def tree(label, edge):
        (tree,) = read(f"(S (NX (N wer)) ({label} (V kommt)))")
        tree.info["format"] = "export"
        tree.children[0].children[0].info = {"functions": edge}
        return [tree]

    scores = score_trees(tree("R-SIMPX", "V-MOD"), tree("R-OTHER", "ON-MOD"))
    assert (scores["f1"], scores["function_f1"], scores["function_f1_V-MOD"]) == (
        pytest.approx(200 / 3),
        0,
        0,
    )


def test_a_failed_parse_finds_no_brackets():
    gold = [*read("(NP (NN Rain))"), Tree("ROOT"), *read(CLAUSE), Tree("ROOT")]
    scores = score_trees(gold, [Tree("ROOT"), Tree("ROOT"), *read(CLAUSE)])
    assert [scores[name] for name in ("precision", "recall", "exact_match", "failed_parses")] == [
        100,
        75,
        50,
        1,
    ]
    assert "word_f1" not in scores
    with pytest.raises(SrparseError, match="sentence 2: .*failed parse"):
        score_trees(read(CLAUSE), [*read(CLAUSE), Tree("ROOT")])


def test_brackets_are_aligned_by_characters():
    gold = read("(S (NP (JJ Ice-cold) (NN tea)) (VP (VBZ helps)) (. .))", "(S (VP (VB Try) (NP (PRP it))))")
    predicted = read(
        "(S (NP (NML (NN Ice) (HYPH -)) (JJ cold) (NN tea)) (VP (NNS helps.)) (VP (VB Try) (NP (PRP it))))"
    )
    assert score_trees(gold, predicted) == pytest.approx(
        {"precision": 400 / 6, "recall": 400 / 6, "f1": 400 / 6, "exact_match": 0, "tag_accuracy": 60}
        | {"word_f1": 600 / 13, "sentence_f1": 0, "sentences": 2}
    )


def test_a_treebanks_spelling_of_marks_is_no_difference():
    gold = read("(NP (`` ``) (NN caf\u00e9) (POS 's) (: --) (CD 1\\/2) (: ...) ('' ''))")
    predicted = read('(NP (`` “) (NN cafe\u0301) (POS ’s) (: —) (CD 1/2) (: …) (. "))')
    scores = score_trees(gold, predicted)
    assert (scores["f1"], scores["tag_accuracy"], "word_f1" in scores) == (100, 100, False)


def test_other_text_inside_a_passage_is_named():
    predicted = read("(S (N Owlshoot) (N Owls))", "(S (N hunt))", source="out.mrg")
    with pytest.raises(SrparseError, match=r"sentence 2: word 2 is 'hoot' .*gold.mrg:2.*'hunt' .*out.mrg:2"):
        score_trees(read(CLAUSE, CLAUSE), predicted)


@quick
@given(trees(gaps=True))
def test_splitting_every_word_into_letters_changes_no_bracket(tree):
    gold, predicted = clean(tree), clean(tree)
    assume(gold is not None)
    letters = count()
    for leaf in predicted.leaves():
        parts = [Tree(leaf.label, word=each, index=next(letters)) for each in leaf.word]
        leaf.parent.children = [child for child in leaf.parent.children if child is not leaf] + parts
    same, split = score_trees([gold], [gold]), score_trees([gold], [predicted])
    assert [split.get(name) for name in ("f1", "disc_f1")] == [same.get(name) for name in ("f1", "disc_f1")]


def test_the_command_scores_a_file_with_failures_and_function_tags(tmp_path, capsys):
    tagged = CLAUSE.replace("NP", "NP-SBJ")
    (tmp_path / "gold.mrg").write_text(f"{tagged}\n" * 3)
    (tmp_path / "found.mrg").write_text(f"(())\n{tagged}\n{CLAUSE}\n")
    assert not cli.main(["evaluate", str(tmp_path / "gold.mrg"), str(tmp_path / "found.mrg")])
    table = dict(line.split() for line in capsys.readouterr().out.splitlines())
    assert [table[name] for name in ("f1", "failed_parses", "function_f1_SBJ")] == ["80.00", "1", "66.67"]
