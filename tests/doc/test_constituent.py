"""Trees as values: read from strings and files, compared, and tied to tokens."""

import pickle
from importlib.metadata import version

import nltk
import pytest
from doc_samples import RAINED, parsed, texts, with_arcs
from hypothesis import given
from pipeline_helpers import bare, sentence
from spacy.tokens import DocBin
from strategies import AWKWARD_WORDS, quick, shape, trees

import spacy_srparse
from spacy_srparse import Constituent, FormatError, clauses, phrases, read_trees, smallest_phrase
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.records import DISCONTINUOUS
from spacy_srparse.formats import formatted
from spacy_srparse.formats.treebanks import discbracket, ptb

TWINS = "(ROOT (S (NP (DT the) (NN owl)) (VP (VBD saw) (NP (DT the) (NN owl)))))"
TRACED = "(ROOT (S (NP-SBJ-1 (NNS Mice)) (VP (VBD were) (VP (VBN seen) (NP (-NONE- *-1))))))"
GAPPED = "(ROOT (S (VP (WP 0=What) (VB 3=eat)) (VBP 1=do) (NNS 2=owls)))"
read = Constituent.from_string


@pytest.mark.parametrize(
    "text", [TWINS, TRACED, GAPPED, "(NP (DT a) (SYM 1=1))", "(NN owl)", "(TOP (NN owl))"]
)
def test_a_string_comes_back(text):
    tree = read(text)
    assert isinstance(tree, Constituent)
    assert (str(tree), repr(tree), tree.parent) == (text, text, None)


@pytest.mark.parametrize("text", ["( (NP (NN owl)))", "\ufeff\n(ROOT\r\n  (NP\r\n  (NN owl)))\n"])
def test_a_string_may_be_laid_out_as_in_a_file(text):
    assert str(read(text)) == "(ROOT (NP (NN owl)))"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "Expected a tree"),
        ("Owls (NN owl)", "Owls"),
        (TWINS * 2, "several"),
        (TWINS[:-1], "unbalanced"),
        (7, "int"),
    ],
)
def test_a_bad_string_is_refused(text, cause):
    with pytest.raises(FormatError, match=cause):
        read(text)


@quick
@given(trees(AWKWARD_WORDS, gaps=True))
def test_any_tree_comes_back_from_its_string(tree):
    assert shape(read(discbracket.to_string(tree))) == shape(tree)


@quick
@given(trees(AWKWARD_WORDS))
def test_nltk_agrees_and_reads_its_own_string(tree):
    node = read(ptb.to_string(tree))
    theirs = node.to_nltk()
    assert nltk.Tree.fromstring(str(theirs)) == theirs
    assert (node.height(), len(node.leaf_labels())) == (theirs.height(), len(theirs.leaves()))


def test_text_and_words(vocab):
    tree = read(TRACED)
    assert (tree.children[0].children[0].text, tree.leaf_labels()) == (
        "Mice",
        ["Mice", "were", "seen", "*-1"],
    )
    assert read(GAPPED).children[0].children[0].text == "What … eat"
    doc = parsed(vocab, "(ROOT (NP (NP (NNP Kim) (POS 's)) (NN owl)))")
    assert doc._.trees[0].text == "Kim 's owl"


def test_text_is_the_docs_own(english):
    assert english("Kim's  owl (a big one) hoots.")._.trees[0].text == "Kim's  owl (a big one) hoots."


def test_two_reads_are_equal(vocab):
    doc = parsed(vocab, TWINS, TWINS)
    first, second = doc._.trees
    assert len({first, second, doc._.trees[0], read(TWINS), pickle.loads(pickle.dumps(read(TWINS)))}) == 1
    assert all(match.node in first.subtrees() for match in doc._.search("NP"))
    assert first != TWINS


@pytest.mark.parametrize(
    ("old", "new"), [("saw", "ate"), ("VBD", "VBN"), ("(VP", "(X"), ("(VBD saw)", "(V (VBD saw))")]
)
def test_any_difference_counts(old, new):
    assert read(TWINS) != read(TWINS.replace(old, new))


def test_no_two_nodes_of_a_tree_are_equal():
    depth = 3000
    for text in (TWINS, "(NP " * depth + "(NN owl)" + ")" * depth):
        nodes = list(read(text).subtrees())
        assert len(set(nodes)) == len(nodes)
    assert (nodes[0].height(), nodes[0]) == (depth + 2, read(text))


def test_a_read_tree_is_searched_and_drawn_as_a_parse_is():
    tree = read(TRACED)
    doc = tree.span.doc
    for text in (tree, doc):
        assert texts(phrases(text, "NP")) == ["Mice", "*-1"]
        assert len(clauses(text)) == 1
    (match,) = tree.search("@NP <# __=head $ VP")
    assert (match.label_, match.node.functions, match.named["head"].text) == ("NP-SBJ-1", ("SBJ",), "Mice")
    assert doc._.search("@NP $ VP")[0].node == match.node
    assert doc._.search("@NP $ VP")[0].node.category == "NP"
    assert smallest_phrase(tree.tokens[2]).text == "seen *-1"
    assert (tree.head.text, tree.head.tag_, tree.score) == ("were", "VBD", None)
    assert "Mice" in tree.to_string("svg")
    assert texts(phrases(tree.children[0].children[1], "VP", "S")) == ["were seen *-1", "seen *-1"]


def test_a_pickled_node_keeps_its_tokens():
    node = pickle.loads(pickle.dumps(read(TWINS).leaves()[2]))
    assert (node.tokens[0].i, node.span.doc.text.strip()) == (2, "the owl saw the owl")


@pytest.mark.parametrize("format", ["ptb", "discbracket", "export", "tiger"])
def test_read_trees(tmp_path, format):
    expected = [read(TWINS), read(TWINS.replace("saw", "ate"))]
    (tmp_path / "trees").write_text("".join(formatted(expected, format)))
    for path in (tmp_path, str(tmp_path / "trees")):
        found = list(read_trees(path))
        assert [tree.children for tree in found] == [tree.children for tree in expected]
        assert texts(found[1].span.doc._.search("VP")) == ["ate the owl"]


def test_read_trees_cleans_on_request(tmp_path):
    (tmp_path / "a.mrg").write_text(f"{TRACED}\n(ROOT (-NONE- *))")
    with pytest.warns(UserWarning, match="1 tree without words: number 2"):
        (tree,) = read_trees(tmp_path / "a.mrg", clean=True)
    assert str(tree) == "(ROOT (S (NP (NNS Mice)) (VP (VBD were) (VP (VBN seen)))))"
    assert texts(phrases(tree, "NP-SBJ")) == ["Mice"]


def test_a_failed_parse_keeps_its_place(tmp_path):
    (tmp_path / "a.mrg").write_text(f"{TWINS}\n(())\n{TWINS}")
    _, failed, _ = read_trees(tmp_path / "a.mrg")
    assert (failed.text, failed.tokens, failed.span, failed.head, phrases(failed)) == ("", [], None, None, [])
    assert failed.search("NP") == []
    with pytest.raises(FormatError, match="a.mrg:2: a failed parse"):
        failed.to_string("svg")


def test_read_trees_opens_saved_docs(vocab, tmp_path):
    docs = [parsed(vocab, TWINS, TWINS), parsed(vocab, GAPPED, store=DISCONTINUOUS)]
    DocBin(store_user_data=True, docs=docs).to_disk(tmp_path / "a.spacy")
    assert list(map(str, read_trees(tmp_path / "a.spacy"))) == [TWINS, TWINS, GAPPED]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [(f"{TWINS}\n{TWINS[:-1]}", 2, "unbalanced"), ("1\tGo\t_\t_\t_\t_\t0\troot\t_\t_\n", 1, "dependencies")],
)
def test_read_trees_names_the_file_and_line(tmp_path, content, line, cause):
    (tmp_path / "bad").write_text(content)
    with pytest.raises(FormatError, match=cause) as caught:
        list(read_trees(tmp_path / "bad"))
    assert (caught.value.filename, caught.value.lineno) == (str(tmp_path / "bad"), line)


def test_a_phrases_root_is_its_head_unless_dependencies_say_otherwise(vocab):
    doc = parsed(vocab, TWINS, TWINS)
    match = phrases(doc, "NP")[2]
    assert match.root == match.node.span.root == next(doc[5:]._.children).root == doc[6]
    doc[6].head, doc[6].dep_ = doc[5], "dep"
    assert match.root == doc[5]
    assert read(GAPPED).search("VP")[0].root.text == "eat"


def test_a_parse_of_a_treebanks_sentence_keeps_its_root_id_and_lemmas(vocab):
    original = read("(TOP (NP (DT the) (NN owl) (VBD saw) (DT the) (NN owl)))")
    original.info["id"], original.leaves()[2].info = "s7", {"lemma": "see", "edge": "HD"}
    (item,) = PARSERS["constituency"].items(parsed(vocab, TWINS), original)
    assert (item.label, item.info["id"], item.leaves()[2].info) == ("TOP", "s7", {"lemma": "see"})


def test_version():
    assert spacy_srparse.__version__ == version("spacy-srparse")


def test_every_kind_of_parse_becomes_an_image(vocab):
    hpsg = bare(sr_hpsg={})
    parses = (
        read(GAPPED),
        with_arcs(vocab, RAINED)._.dep_trees[0],
        hpsg(sentence(hpsg, "It rained"))._.hpsg[0],
    )
    for parse in parses:
        assert parse.to_image().startswith(b"\x89PNG")
    assert parses[0].to_image("pdf").startswith(b"%PDF")
