import pickle

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_srparse.components.sentencizer import SentenceSplitter


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("sr_sentencizer")
    return nlp


def marked(doc):
    """The text with a bar at each sentence bound."""
    return "|".join(sent.text_with_ws for sent in doc.sents)


@pytest.mark.parametrize(
    "expected",
    [
        "Owls hoot. |Do they? |Yes!! |Good.",
        "Dr. Lee met Sgt. Pepper. |They sang.",
        "The U.S. Army left the U.S. in May.",
        "She lives in the U.S. |The next move is to Peru.",
        "Some birds, e.g. The Owl, hoot.",
        "J. K. Marsh wrote it. |So did I. |We agree.",
        "See Fig. 2 and Fig. S3 in No. 5. |It is clear.",
        "He said no. |Then he left.",
        "Marsh et al. (2001) and Reed et al. found it.",
        "It was found by Reed et al. |We agree.",
        "Bring pens, ink, etc. and paper, glue, etc. |Lunch is free.",
        "It took 20 ms. |Nothing moved.",
        "We met at 5 p.m. Friday and on Sat. Oct. 3 too.",
        "She joined Yahoo! in May.",
        'He said, "Go." |"No," she said.',
        "He said, “Go.” |(She stayed.) |[So did we.]",
        '"Why?" she asked. |"Why?" Ann asked. |"Stop!" |Ann turned.',
        "It was odd (really!), but true.",
        "He wrote [...] Latin verse.",
        "Well... maybe not... |Ask again.",
        "Fine. |...but why?",
        "i saw dr. lee. |he was out. |why? |no idea",
        "1. Mix the flour. |2. Bake it.",
        "Steps:\n1. Mix\n2. Bake",
        "I counted 12. |Then I slept.",
        "Great day! :) |See you.",
        "A Title\n\n|Owls hoot\nat night.\n|Mice hide.",
        "One\r\ntwo\r\n \r\n|three",
        "Ask Dr.\n\n|(Nobody came.)",
        "\n\n  Owls hoot.   |Mice hide.\n\n",
        " \n\n ",
        "...",
        "",
    ],
)
def test_english(nlp, expected):
    assert marked(nlp(expected.replace("|", ""))) == expected


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("zh", "你好。|他说：“走吧！”|“好。”"),
        ("de", "Am 3. Mai kam z.B. Jan nicht. |Er rief: „Halt!“ |»Nein.« |Gut."),
        ("fr", "Il dit : « Bonjour ! » |« Salut. » |Il est au col. |Marie aussi."),
        ("hi", "यह घर है। |वह पेड़ है।"),
    ],
)
def test_other_languages(lang, expected):
    doc = spacy.blank(lang)(expected.replace("|", ""))
    assert marked(SentenceSplitter()(doc)) == expected


def test_quotes_are_paired_when_spacing_says_nothing(nlp):
    doc = Doc(nlp.vocab, words=['"', "Go", ".", '"', "He", "went", ".", '"', "Good", '"'])
    assert marked(nlp(doc)) == '" Go . " |He went . |" Good " '


@pytest.mark.parametrize(
    ("starts", "expected"),
    [
        ([True, False, False, True, False, False], "a . b |c . d "),
        ([None, None, False, None, None, None], "a . b c . |d "),
        ([None, None, None, True, None, None], "a . |b |c . |d "),
    ],
)
def test_preset_bounds_are_obeyed(nlp, starts, expected):
    words = ["aa", ".", "bb", "cc", ".", "dd"]
    doc = nlp(Doc(nlp.vocab, words=words, sent_starts=starts))
    assert "|".join("".join(f"{token.text[0]} " for token in sent) for sent in doc.sents) == expected
    assert doc.has_annotation("SENT_START", require_complete=True)


def test_a_preset_bound_on_whitespace_gets_its_words(nlp):
    doc = Doc(nlp.vocab, words=["Go", " ", "\n\n", "Stay"], sent_starts=[True, True, None, None])
    assert [sent.start for sent in nlp(doc).sents] == [0, 1]


def test_a_parse_is_left_alone(nlp):
    doc = Doc(nlp.vocab, words=["Go", ".", "Stay"], heads=[0, 0, 0], deps=["ROOT", "punct", "conj"])
    assert marked(nlp(doc)) == "Go . Stay "


def test_long_runs_of_marks(nlp):
    doc = Doc(nlp.vocab, words=["Go", *["!", '"'] * 2 + ["!"] * 20_000, "Stay"])
    assert [sent[-1].text for sent in nlp(doc).sents][-2:] == ["!", "Stay"]


def test_survives_pickle_and_disk(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    splitter = pickle.loads(pickle.dumps(nlp.get_pipe("sr_sentencizer")))
    assert marked(splitter(nlp.make_doc("Go. Stay."))) == "Go. |Stay."
    assert marked(spacy.load(tmp_path)("Go. Stay.")) == "Go. |Stay."


def test_is_scored(nlp):
    example = Example.from_dict(nlp.make_doc("Go. Stay."), {"sent_starts": [1, 0, 1, 0]})
    assert nlp.evaluate([example])["sents_f"] == 1
