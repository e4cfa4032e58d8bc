"""What users of benepar and Stanza do first, with the changes that docs/moving.md lists."""

import sys

import nltk
import pytest
from pipeline_helpers import OWL, bare

import spacy_srparse as benepar
from spacy_srparse import InputSentence, ModelError, SrparseError

WORDS = ["The", "owl", "saw", "a", "mouse", "."]
TOP = nltk.Tree.fromstring(f"(TOP {OWL})")


@pytest.fixture(scope="module")
def parser():
    return benepar.Parser("en")


def test_benepar_in_a_pipeline():
    nlp = bare(sentencizer={})
    nlp.add_pipe("sr_constituency", config={"pretrained": "en"})
    sent = list(nlp("The owl saw a mouse . It flew away .").sents)[0]
    assert (sent._.parse_string, sent._.labels) == (OWL, ("S",))
    subject = list(sent._.children)[0]
    assert (str(subject), subject._.parent, subject[1]._.parse_string) == ("The owl", sent, "(NN owl)")
    assert [len(span) for span in sent._.constituents][:3] == [6, 2, 1]
    with pytest.raises(benepar.NonConstituentException):
        sent[1:3]._.get("labels")


def test_a_sentence_with_every_field(parser):
    leaves, tags = ["``", "Sleep", "well", ".", "''"], ["``", "VB", "MINE", ".", "''"]
    sentence = benepar.InputSentence(
        words=['"', "Sleep", "well", ".", '"'],
        space_after=[False, True, False, False, False],
        tags=tags,
        escaped_words=leaves,
    )
    tree = parser.parse(sentence)
    assert (type(tree), tree.label(), tree.pos()) == (nltk.Tree, "TOP", list(zip(leaves, tags, strict=True)))


@pytest.mark.parametrize(
    "sentence",
    [
        InputSentence(words=WORDS),
        InputSentence(escaped_words=WORDS),
        WORDS,
        tuple(WORDS),
        " The owl\nsaw a mouse.",
    ],
)
def test_each_kind_of_sentence(parser, sentence):
    assert parser.parse(sentence) == TOP


def test_many_sentences_stream_in_order(parser, monkeypatch):
    monkeypatch.setattr(parser, "batch_size", 2)
    sentences = [["We", "saw", str(number), "owls"] for number in range(50)]
    source = iter(sentences)
    trees = parser.parse_sents(map(InputSentence, source))
    assert [next(trees).leaves() for _ in range(5)] == sentences[:5]
    assert next(source, None)
    assert list(parser.parse_sents([])) == list(parser.parse_sents("")) == []


def test_only_a_whole_text_is_split(parser):
    text = "The owl saw a mouse. The owl saw a mouse."
    assert list(parser.parse_sents(text)) == [TOP, TOP]
    assert parser.parse(text).leaves() == parser.parse(WORDS * 2).leaves() == WORDS * 2


def test_brackets_are_escaped_and_unescaped(parser):
    escaped = ["Owls", "-LRB-", "big", "-RRB-", "eat", "-LSB-", "mice", "-RSB-"]
    tree = parser.parse(["Owls", "(", "big", ")", "eat", "[", "mice", "]"])
    assert tree.leaves() == escaped
    assert tree == parser.parse(InputSentence(escaped_words=escaped))


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        (InputSentence(), "at least one word"),
        (" ", "at least one word"),
        (InputSentence(WORDS, tags=["DT"]), "words has 6, tags has 1"),
        (InputSentence("Owls"), "must be a list"),
        (["Owls", " "], "Item 2"),
        ([("Owls", "NNS")], "Item 1"),
        (None, "NoneType"),
    ],
)
def test_a_bad_sentence_is_refused(parser, sentence, cause):
    with pytest.raises(SrparseError, match=cause):
        parser.parse(sentence)


def test_a_saved_pipeline_is_a_model_and_benepars_name_is_not(toy, tmp_path):
    with pytest.raises(ModelError, match="en_accurate"):
        benepar.Parser("benepar_en3")
    toy.to_disk(tmp_path)
    assert benepar.Parser(tmp_path).parse(WORDS).leaves() == WORDS


def test_without_nltk_the_extra_is_named(parser, monkeypatch):
    monkeypatch.setitem(sys.modules, "nltk", None)
    with pytest.raises(ImportError, match="`nltk` extra"):
        parser.parse(WORDS)


def test_stanzas_walk_through_a_tree(english):
    doc = english("The owl saw a mouse.")
    assert [str(sentence._.tree) for sentence in doc.sents] == [f"(ROOT {OWL})"]
    tree = list(doc.sents)[0]._.tree
    assert (tree.label, repr(tree.children), tree.leaf_labels()) == ("ROOT", f"[{OWL}]", WORDS)
    assert repr(tree.children[0].children).startswith("[(NP (DT The) (NN owl)), (VP (VBD saw)")
