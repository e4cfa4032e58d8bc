"""Function tags and edge labels, from a record to every way of reading it."""

import pickle

import pytest
from doc_samples import parsed, texts, through_doc_bin
from spacy.vocab import Vocab

from spacy_srparse import Constituent, clauses, explain, phrases, read_trees, smallest_phrase
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.records import CONSTITUENCY, DISCONTINUOUS
from spacy_srparse.formats import formatted
from spacy_srparse.trees.analysis import unflatten
from spacy_srparse.trees.tree import Tree

CLAUSE = (
    "(S (NP-SBJ (NNS Owls)) (VP (VBP are) (PP-LOC-PRD (IN in) (NP (NNS barns))) "
    "(SBAR-TMP (IN when) (S (NP-SBJ (PRP it)) (VP (VBZ rains))))))"
)
TREE = f"(ROOT {CLAUSE})"
BARE = TREE.replace("-SBJ", "").replace("-LOC-PRD", "").replace("-TMP", "")
DUTCH = "(TOP (SMAIN (INF-vc (n-obj1 0=Muizen) (ww-hd 3=eten)) (ww-hd 1=wil) (vnw-su 2=hij)))"


def test_labels_and_functions(vocab):
    doc = parsed(vocab, TREE)
    for each in (doc, through_doc_bin(doc, Vocab(), store_user_data=True), pickle.loads(pickle.dumps(doc))):
        (tree,) = each._.trees
        found = [(node.label, node.category, node.functions) for node in tree.subtrees() if node.functions]
        assert found == [
            ("NP-SBJ", "NP", ("SBJ",)),
            ("PP-LOC-PRD", "PP", ("LOC", "PRD")),
            ("SBAR-TMP", "SBAR", ("TMP",)),
            ("NP-SBJ", "NP", ("SBJ",)),
        ]
        assert (str(tree), tree.functions) == (TREE, ())


def test_benepars_extensions_and_the_commands_items_have_them(vocab):
    doc = parsed(vocab, TREE)
    assert doc[:]._.parse_string == CLAUSE
    assert (doc[0]._.labels, doc[0]._.parse_string) == (("NP-SBJ",), "(NP-SBJ (NNS Owls))")
    assert list(formatted(PARSERS["constituency"].items(doc, None), "ptb")) == [TREE + "\n"]


def test_finding_sees_through_them(vocab):
    doc = parsed(vocab, TREE)
    assert texts(phrases(doc, "NP")) == texts(doc._.search("@NP")) == ["Owls", "barns", "it"]
    assert texts(phrases(doc, "NP-SBJ")) == texts(doc._.search("NP-SBJ")) == ["Owls", "it"]
    assert [match.label_ for match in phrases(doc, "PP-PRD", "PP-TMP")] == ["PP-LOC-PRD"]
    assert [match.label_ for match in clauses(doc)] == ["S", "SBAR-TMP", "S"]
    assert smallest_phrase(doc[3], "PP").text == "in barns"
    assert explain("PP-LOC-PRD") == explain("PP")
    assert explain("SBJ") == explain("-SBJ") == "subject"


def test_a_binarised_phrase_has_its_function_once(vocab):
    (tree,) = parsed(vocab, "(ROOT (NP-TMP (DT that) (JJ cold) (NN night)))")._.trees
    copy = tree.binarized()
    assert str(copy) == "(ROOT (NP-TMP (DT that) (@NP (JJ cold) (NN night))))"
    assert [node.functions for node in copy.subtrees() if node.children] == [(), ("TMP",), ()]


def test_a_gold_doc_keeps_them_beside_bare_labels(vocab):
    descriptor = PARSERS["constituency"]
    doc = descriptor.gold_doc(
        descriptor.prepare(Constituent.from_string(TREE.replace("SBJ", "SBJ-1"))), vocab
    )
    assert str(doc._.trees[0]) == BARE
    assert texts(phrases(doc, "NP-SBJ")) == ["Owls", "it"]


def test_parsers_learn_bare_labels(vocab):
    doc = parsed(vocab, TREE)
    (parse,) = CONSTITUENCY.read_all(doc)
    nodes = unflatten(parse.analyses[0], parse.words(doc), Tree)
    assert [(node.label, node.info["functions"]) for node in nodes if node.info] == [
        ("NP", "SBJ"),
        ("PP", "LOC-PRD"),
        ("NP", "SBJ"),
        ("SBAR", "TMP"),
    ]


def test_edge_labels_on_words(vocab):
    doc = parsed(vocab, DUTCH, store=DISCONTINUOUS)
    (tree,) = doc._.disco_trees
    assert DISCONTINUOUS.read_all(doc)[0].analyses[0].tags == ["n", "ww", "vnw", "ww"]
    assert str(tree) == DUTCH
    assert [(leaf.category, leaf.functions) for leaf in tree.leaves()[::2]] == [
        ("n", ("obj1",)),
        ("vnw", ("su",)),
    ]


@pytest.mark.parametrize("format", ["export", "tiger"])
def test_edge_labels_go_to_the_formats_that_have_them(vocab, tmp_path, format):
    doc = parsed(vocab, DUTCH, store=DISCONTINUOUS)
    (tmp_path / "out").write_text("".join(formatted(PARSERS["discontinuous"].items(doc, None), format)))
    (tree,) = read_trees(tmp_path / "out")
    expected = [(node.category, node.functions) for node in doc._.disco_trees[0].subtrees()]
    assert [(node.label, node.functions) for node in tree.subtrees()][1:] == expected[1:]


def test_a_hyphen_of_the_category_is_no_function(vocab, tmp_path):
    rows = ["#BOS 1", "da\tADV\t--\tHD\t500", "ist\tV-AUX\t--\tHD\t501", "#500\tAD-X\t--\tV-MOD\t501"]
    (tmp_path / "a.export").write_text("\n".join([*rows, "#501\tC-REL\t--\t--\t0", "#EOS 1"]))
    (tree,) = read_trees(tmp_path / "a.export")
    for each in (tree, *parsed(vocab, tree)._.trees):
        assert [(node.category, node.functions) for node in each.subtrees()][1:] == [
            ("C-REL", ()),
            ("AD-X", ("V", "MOD")),
            ("ADV", ("HD",)),
            ("V-AUX", ("HD",)),
        ]
