"""discbracket, export, TIGER-XML and Alpino XML."""

import pytest
from gap_samples import ALPINO, EXPORT, GERMAN, TIGER, read, written
from hypothesis import given
from strategies import AWKWARD_WORDS, quick, shape, trees

from spacy_srparse import FormatError
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.treebanks import discbracket


@pytest.mark.parametrize("format", ["discbracket", "export", "export3", "tiger"])
@quick
@given(trees(words=AWKWARD_WORDS, gaps=True))
def test_what_is_written_is_recognised_and_read_back(format, tree):
    (result,) = read(written([tree], format))
    assert shape(result)[1:] == shape(tree)[1:]


@pytest.mark.parametrize("text", [EXPORT, TIGER])
@pytest.mark.parametrize("through", [None, "export", "export3", "tiger"])
def test_loose_punctuation_goes_to_the_root_and_a_secondary_edge_is_no_parent(text, through):
    (tree,) = read(written(read(text), through)) if through else read(text)
    assert discbracket.to_string(tree) == GERMAN
    _, verb, _, participle = tree.leaves()
    assert (verb.info["edge"], verb.info["morph"], tree.info["id"].lstrip("s")) == ("HD", "3.Sg", "7")
    assert participle.info["secondary"] == [("OC", verb.parent)]


def test_alpino_drops_nodes_that_only_point_at_others():
    expected = "(TOP (SMAIN (INF (ww 0=Slapen)) (ww 1=wil) (vnw 2=ik)) (let 3=.))"
    assert discbracket.to_string(*read(ALPINO)) == expected


def test_discbracket_with_the_sentence_after_a_tab():
    assert discbracket.to_string(*read("(ROOT (S (A 1) (B 0)))\tb #LRB#")) == "(ROOT (S (B 0=b) (A 1=#LRB#)))"


def test_a_word_that_looks_like_a_phrase_number_stays_a_word():
    line = "(VROOT (S (X 0=#500) (X 1=#2020) (X 2=%%)))"
    assert discbracket.to_string(*read(written(read(line), "export"))) == line


def test_xml_is_read_in_its_declared_encoding(tmp_path):
    (tmp_path / "a.xml").write_bytes(TIGER.replace("8859-1", "8859-2").replace("ü", "ř").encode("iso-8859-2"))
    assert next(read_treebank(tmp_path / "a.xml")).leaves()[0].word == "Darřber"


def test_a_folder_is_read_in_the_order_of_its_numbers(tmp_path):
    for number in (10, 9):
        (tmp_path / f"{number}.xml").write_text(ALPINO)
    assert [tree.info["id"] for tree in read_treebank(tmp_path)] == ["9", "10"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EXPORT.replace("#EOS 7", ""), "a.txt:6: sentence 7 has no #EOS"),
        (EXPORT.replace("MO\t500", "MO\t509"), "sentence 7: an edge leads to '509'"),
        (EXPORT.replace("S\t--\t\t--\t0", "S\t--\t\t--\t500"), "sentence 7: the edges form a cycle"),
        (EXPORT.replace("\tHD\t501", ""), "a.txt:8: expected word"),
        (TIGER.replace('idref="s7_1"', 'idref="s7_9"'), "sentence s7: an edge leads to 's7_9'"),
        (TIGER.replace("</terminals>", ""), "a.txt:9: bad XML"),
        (TIGER.replace("<corpus", '<!DOCTYPE c [<!ENTITY e SYSTEM "other.xml">]><corpus'), "entity 'e'"),
        (
            TIGER.replace("<corpus", '<!DOCTYPE corpus SYSTEM "c.dtd"><corpus').replace("ü", "&uuml;"),
            "a.txt:3: the XML entity 'uuml'",
        ),
        (EXPORT.replace("#EOS", "#501 S -- -- 0\n#EOS"), "sentence 7: the number #501 is used twice"),
        (ALPINO.replace('begin="2"', 'begin="1"'), "a.txt:2: the words' `begin`"),
        ("(S (A 0=a) (B 2=b))", "a.txt:1: the positions"),
    ],
)
def test_a_malformed_treebank_gives_the_place_and_the_cause(text, message):
    with pytest.raises(FormatError, match=message):
        read(text)


@pytest.mark.parametrize("format", ["discbracket", "export", "export3", "tiger"])
def test_a_node_from_inside_a_sentence_is_written_as_a_sentence(format):
    phrase = read(EXPORT)[0].children[0].children[0]
    results = read(written([phrase, phrase.children[1]], format))
    assert [discbracket.to_string(*tree.children) for tree in results] == [
        "(VP (PROAV 0=Darüber) (VVPP 1=nachgedacht))",
        "(VVPP 0=nachgedacht)",
    ]
