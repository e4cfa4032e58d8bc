import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick, shape, trees

from spacy_srparse.formats import read_sentences
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.trees.cleaning import clean


def read(content):
    return next(ptb.read([content], "owls.mrg"))


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("(S (NP-SBJ-1 (NP (-NONE- *))) (VP=2 (VB Go)))", "(S (VP (VB Go)))"),
        ("(S (NP-SBJ *PRO*-1) (VP (VB Go) (SYM *)))", "(S (VP (VB Go) (SYM *)))"),
        ("(NP-TMP (-LRB- -LRB-) (PRP$ its) (NNS-4 owls))", "(NP (-LRB- -LRB-) (PRP$ its) (NNS owls))"),
        ("(NP (-LSB- -LSB-) (VB-S---3P x) (N-N y))", "(NP (-LRB- [) (VB-S---3P x) (N-N y))"),
        ("(S (EDITED (CODE <x>) (DT a)) (UH oh) (SU /))", "(S (EDITED (DT a)) (UH oh))"),
        ("(TITLE (NP (NNS Owls)) (. .))", "(NP (NNS Owls)) (. .)"),
        ("(CAPTION (HEADING (NP (NNS Owls))) (CIT=1 (CD 7)))", "(NP (NNS Owls)) (FRAG (CD 7))"),
        ("(S (VB Say) ( (NP (NN a))) (ROOT (NP (NN b))))", "(S (VB Say) (NP (NN a)) (NP (NN b)))"),
    ],
)
def test_cleaning(raw, expected):
    assert shape(clean(read(raw))) == shape(read(f"(ROOT {expected})"))


@pytest.mark.parametrize("raw", ["( (CODE <TURN>))", "(S (NP (-NONE- *)) (SU /))"])
def test_a_tree_with_no_word_is_none(raw):
    assert clean(read(raw)) is None


def test_the_root_keeps_its_label_and_source():
    cleaned = clean(read("(TOP (NP (NN owl)))"))
    assert (cleaned.label, cleaned.info) == ("TOP", {"source": "owls.mrg:1"})


def test_depth_is_no_limit():
    cleaned = clean(read("(NP-1 " * 5000 + "(NN owl)" + ")" * 5000))
    assert [node.label for node in cleaned.subtrees()] == ["ROOT", *["NP"] * 5000, "NN"]


@quick
@given(
    trees(
        tags=st.sampled_from(["NN", "NNS-4", "-LRB-", "-NONE-"]),
        labels=st.sampled_from(["S", "NP-SBJ-1", "VP=2", "TITLE", "CIT"]),
        gaps=True,
    )
)
def test_cleaning_keeps_the_words_is_idempotent_and_leaves_the_original(tree):
    before = shape(tree)
    words = [leaf.word for leaf in tree.leaves() if leaf.label != "-NONE-"]
    cleaned = clean(tree)
    assert shape(tree) == before
    if words:
        assert [(leaf.index, leaf.word) for leaf in cleaned.leaves()] == list(enumerate(words))
        assert shape(clean(cleaned)) == shape(cleaned)
    else:
        assert cleaned is None


def export_tree(label, edge):
    lines = ["#BOS 1", f"da\tADV\t--\t{edge}\t500", f"#500\t{label}\t--\t--\t0", "#EOS 1"]
    return next(read_sentences("export", lines, "owls.export"))


@pytest.mark.parametrize(
    ("label", "edge", "expected"),
    [
        ("C-REL", "HD", "C-REL"),
        ("C-REL", "--", "C-REL"),
        ("PX-LOC", "HD", "PX-LOC"),
        ("NX=ORG", "HD", "NX"),
        ("NP-SBJ-1", "--", "NP"),
    ],
)
def test_export_keeps_its_hyphens_unless_it_came_from_brackets(label, edge, expected):
    cleaned = clean(export_tree(label, edge))
    assert cleaned.children[0].label == clean(cleaned).children[0].label == expected


def test_a_parse_in_brackets_is_cleaned_as_its_export_treebank_is():
    cleaned = clean(read("(R-SIMPX-MOD (EN-ADD (NE-HD Ulm)) (n-obj1 uil) (NN-TL x))"))
    assert [(node.label, node.functions) for node in cleaned.subtrees()][1:] == [
        ("R-SIMPX", ("MOD",)),
        ("EN-ADD", ()),
        ("NE", ("HD",)),
        ("n", ("obj1",)),
        ("NN-TL", ()),
    ]
