"""Treebanks as their publishers write them, and what each format makes of labels and ids."""

import json
import re

import nltk
import pytest
from gap_samples import ALPINO, TIGER, read, written

from spacy_srparse import FormatError
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.formats.treebanks.distinct_ids import DistinctNames
from spacy_srparse.trees.cleaning import clean

FISH = "(ROOT (S (NP (NNS Herons)) (VP (VBP fish))))\n"


def converted(content, format="ptb"):
    return written(read(content, "ptb"), format)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("(STA+fcl (H+n garças) (P+v pescam) (,) (!))", "(STA+fcl (H+n garças) (P+v pescam) (, ,) (! !))"),
        ("( (S (sn (da0fs0 La el) (ncfs000 garza garza))))", "(S (sn (da0fs0 La) (ncfs000 garza)))"),
        ("(S (NP the heron) (VP fishes))", "(S (NP (XX the) (XX heron)) (VP fishes))"),
        (
            "(S (NP Ann) (VP saw (NP a grey bird)))",
            "(S (NP Ann) (VP (XX saw) (NP (XX a) (XX grey) (XX bird))))",
        ),
        (r"(S (SYM \() (NN x) (SYM :\)))", "(S (SYM -LRB-) (NN x) (SYM :-RRB-))"),
        ("(S (NP (SYM \\)))\n  (VP (VB go)))", "(S (NP (SYM -RRB-)) (VP (VB go)))"),
        ("(S (NP (SYM \\))\n  (VP (VB go)))", "(S (NP (SYM \\ )) (VP (VB go)))"),
        ("(NP (-LRB- -LSB-) (SYM {) (-RRB- -RCB-))", "(NP (-LRB- -LSB-) (SYM {) (-RRB- -RCB-))"),
    ],
)
def test_dialects_of_brackets(content, expected):
    found = converted(f"{content}\n{FISH}")
    assert found == f"(ROOT {expected})\n{FISH}" == converted(found)
    assert len(nltk.Tree.fromstring(found.split("\n")[0]).leaves()) == len(read(content, "ptb")[0].leaves())


def test_lemmas_after_words_are_kept_and_empty_subjects_are_no_words():
    (tree,) = read("( (S (sn.e-SUJ *0*) (grup.verb (vmip3s0 es ser)) (sa (aq0cs0 gris gris))))", "ptb")
    assert [(leaf.word, leaf.info["lemma"]) for leaf in clean(tree).leaves()] == [
        ("es", "ser"),
        ("gris", "gris"),
    ]


def test_comments_between_trees():
    content = f"/*\nBy an editor (1990\n{FISH}*/\n{FISH}/~*\nThey fish. (A,2)\n*~/\n/* short */ {FISH}"
    assert written(read(content), "ptb") == 2 * FISH
    with pytest.raises(FormatError, match=r"a\.txt:2: the comment"):
        converted(f"{FISH}/* never closed\n{FISH}")


@pytest.mark.parametrize("ending", ["(ID SAGA,2.14)", ""])
def test_historical_corpora(ending):
    clause = (
        "(IP-MAT (NP-SBJ *con*) (VBD had) (NP-OB1 (NUM 0) (CP-REL (WNP-1 0) (IP-SUB (NP *T*-1) (VBD fell)))))"
    )
    (tree,) = read(f"( {clause}\n {ending})")
    assert clause in written([tree], "ptb")
    assert [leaf.word for leaf in clean(tree).leaves()] == ["had", "0", "fell"]
    assert read(written([clean(tree)], "export"))[0].info["id"] == ("SAGA,2.14" if ending else "1")


def test_spmrl_annotations_are_no_part_of_a_tag():
    content = "(ROOT (NP-SUJ (NC##lem=héron|g=m|n=p## hérons) (PONCT##_## .)))\n"
    noun, stop = read(content)[0].leaves()
    assert (noun.label, noun.info["lemma"], noun.info["morph"], stop.label) == (
        "NC",
        "héron",
        "g=m|n=p",
        "PONCT",
    )
    assert converted(content) == content


@pytest.mark.parametrize("failure", ["(())", "()", "( () )", "(TOP)", "(ROOT ())"])
def test_a_failed_parse_keeps_its_place(failure):
    assert written(read(f"{failure}\n{FISH}{failure}\n{FISH}"), "ptb") == f"(())\n{FISH}" * 2


@pytest.mark.parametrize("format", ["export", "tiger"])
def test_function_tags_are_edge_labels(format):
    (tree,) = read("(S (NP-SBJ-1 (NNS Herons)) (VP (VBP are) (PP-LOC-PRD (-LRB- -LRB-))))")
    for given, subject in ((tree, "NP-1"), (clean(tree), "NP")):
        nodes = read(written([given], format))[0].subtrees()
        edges = {node.label: node.info["edge"] for node in nodes if "edge" in node.info}
        assert edges == {subject: "SBJ", "PP": "LOC-PRD"}
    assert "(NP-SBJ (" in written([clean(tree)], "ptb")
    assert "(PP-LOC-PRD (" in written([clean(tree)], "discbracket")
    assert "(NP (" in ptb.to_string(clean(tree))


def test_a_hyphen_in_a_category_stays_there():
    (tree,) = read("#BOS 1\nruft\tVVFIN\t--\tHD\t500\n#500\tP-SIMPX\t--\t--\t0\n#EOS 1")
    for format in ("export", "tiger", "discbracket"):
        assert "P-SIMPX" in written([clean(tree)], format)


def test_ids_are_distinct_and_are_not_lost():
    names = ["s2_13", "s21_3", "s2", "s2", "s1"]
    trees = [read(TIGER.replace('<s id="s7"', f'<s id="{name}"'))[0] for name in names]
    export = written(trees, "export")
    assert len(set(re.findall(r"#BOS (\d+)", export))) == 5
    assert [tree.info["id"] for tree in read(export)][:2] == names[:2]
    assert [tree.info["id"] for tree in read(written(trees, "tiger"))] == [*names[:3], "s2.2", "s1"]
    taken = DistinctNames()
    found = [taken.take(each) for each in ["1", "a b", "1", "a_b", "1.2", "0", "0", "01"]]
    assert found == ["1", "a_b", "1.2", "a_b.2", "1.2.2", "0", "0.2", "01"]


def test_lassy_sentences_have_their_own_ids():
    (tree,) = read(ALPINO.replace("</alpino_ds>", '<sentence sentid="WS-U.p.2.s.3">x</sentence></alpino_ds>'))
    assert tree.info["id"] == "WS-U.p.2.s.3"


def test_a_secondary_edge_from_a_phrase_down_to_a_word():
    content = TIGER.replace('cat="VP">', 'cat="VP"><secedge label="AUX" idref="s7_2"/>')
    (tree,) = read(written(read(content), "export"))
    ((label, parent),) = tree.leaves()[1].info["secondary"]
    assert (label, parent.label) == ("AUX", "VP")


def test_a_remark_about_alignment_is_no_list_of_links():
    content = "# alignment = by hand, 2019\n1\tGo\t_\tVERB\tVB\t_\t0\troot\t_\t_\n\n"
    assert read(content)[0].alignment is None
    assert written(read(content), "conllu") == content


def test_trees_as_json_lines():
    assert json.loads(converted(FISH, "jsonl")) == {
        "words": ["Herons", "fish"],
        "tags": ["NNS", "VBP"],
        "tree": FISH.strip(),
    }
