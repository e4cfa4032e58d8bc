import pickle
import textwrap

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from line_samples import LINES, PROSE
from spacy.tokens import Doc
from spacy.training import Example
from strategies import quick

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
    "expected",
    [
        "Nobody knows.[12] |Some guess.",
        "It was odd.[2] |Ann asked. |(It was late.) |Tom replied.",
        "Nobody knows.[1][2][note 3] |Some guess.[who?] |We do not.",
        "Nobody knows.[citation needed] |Some guess.",
        "Nobody knows.² |Some guess.¹⁰ |Most wonder.14 |We do not.",
        'She called it "a mess."[7] |He agreed. [8] |It was 1990.[9]|Time passed.',
        "It is sold in the U.S.[2] |The price is low.",
        "Reed et al.[4] found it in Peru,[5] Chile[6] and the U.S.[7] in May.",
        "See the list.\n|[1] Reed, Owls\n|[2] Marsh, Mice",
        "Can it fly?|No, it swims!|I saw it in 2019.|Then it left.",
        "Look at example.com/find?Query=owl and Shop.Com today.",
        "Call the regional mgr. before noon.",
        "The depy. sheriff came with a temp. worker.",
        "It was very good. |we will be back.",
        "Night Owl (Arr. Reed, Cond. Marsh, Mix. by Lee) is next.",
        "We left (it was late. |Nobody cared) and slept.",
        "Rep. Marsh met the Asst. Director.",
        "That was quite a feat. |Marsh was proud.",
    ],
)
def test_footnotes_lost_spaces_and_abbreviations(nlp, expected):
    assert marked(nlp(expected.replace("|", ""))) == expected


def test_a_footnote_is_no_part_of_a_word(nlp):
    doc = nlp("Nobody knows.[1][22] Why?³")
    assert " ".join(token.text for token in doc) == "Nobody knows . [ 1 ] [ 22 ] Why ? ³"


def test_the_tokenizer_can_be_left_alone():
    nlp = spacy.blank("en")
    nlp.add_pipe("sr_sentencizer", config={"extend_tokenizer": False})
    assert [token.text for token in nlp("Ready?Go")] == ["Ready?Go"]


@pytest.mark.parametrize("expected", LINES)
def test_line_breaks(nlp, expected):
    assert marked(nlp(expected.replace("|", ""))) == expected
    indented = expected.replace("\n|", "\r\n  |")
    assert marked(nlp(indented.replace("|", ""))) == indented


@pytest.mark.parametrize("width", range(24, 100, 3))
def test_wrapping_moves_no_bound(nlp, width):
    wrapped = nlp(textwrap.fill(PROSE, width, break_on_hyphens=False))
    assert [" ".join(sent.text.split()) for sent in wrapped.sents] == [sent.text for sent in nlp(PROSE).sents]


def test_the_model_finds_bounds_without_stops(nlp):
    expected = "Ann Marsh 04/11/2003 09:15 AM |Please send me the file. |Best regards, |Ann Marsh"
    text = expected.replace("|", "")
    assert marked(nlp(text)).replace("Marsh |04", "Marsh 04") == expected
    assert len(list(SentenceSplitter(use_model=False)(nlp.make_doc(text)).sents)) == 2
    assert len(list(SentenceSplitter()(spacy.blank("nl")(text)).sents)) == 2
    words = [token.text for token in nlp.make_doc(text)]
    preset = Doc(nlp.vocab, words, sent_starts=[False if word == "Please" else None for word in words])
    assert "|Please" not in marked(nlp(preset))


@pytest.mark.parametrize(
    "text",
    [
        "Thanks, I have all I need.",
        "Mum, I am home.",
        "Good morning, Ann.",
        "Debra Quillfeather is an English painter.",
        "She read The Wind In The Willows to Ann Marsh twice.",
        "On 12/03/2001 Tom Reed left Acme Tools for The Times.",
    ],
)
def test_the_model_leaves_prose_whole(nlp, text):
    assert marked(nlp(text)) == text


@quick
@given(st.lists(st.sampled_from([*'.!?[]()"-•:¹ ', "\n", "\n\n", "\xa0", "1.", "Owl", "the", "The", "U.S."])))
def test_any_text_is_divided_into_sentences_with_words(nlp, pieces):
    doc = nlp("".join(pieces))
    assert doc.has_annotation("SENT_START", require_complete=True)
    assert all(sent.text.strip() for sent in doc.sents) or not doc.text.strip()


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("zh", "你好。|他说：“走吧！”|“好。”"),
        ("de", "Am 3. Mai kam z.B. Jan nicht. |Er rief: „Halt!“ |»Nein.« |Gut."),
        ("fr", "Il dit : « Bonjour ! » |« Salut. » |Il est au col. |Marie aussi."),
        (
            "de",
            "Einkauf\n|- Äpfel\n|- Brot\n\n|Dann kauften wir noch frische\nMilch und eine Tüte Mehl.[2] |Gut.",
        ),
        ("zh", "谷仓\n|猫头鹰住在河边的一座很旧的谷仓里，\n每天晚上都飞到田里去找\n老鼠吃。"),
        ("hi", "उल्लू रात को जागता है। |वह पेड़ पर\nबैठता है और चूहों को देखता\nरहता है। |सुबह वह सो\nजाता है"),
        ("hi", "यह घर है। |वह पेड़ है।"),
    ],
)
def test_other_languages(lang, expected):
    nlp = spacy.blank(lang)
    nlp.add_pipe("sr_sentencizer")
    assert marked(nlp(expected.replace("|", ""))) == expected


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


def test_a_pipeline_saved_without_settings_loads(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    config = spacy.util.load_config(tmp_path / "config.cfg")
    config["components"]["sr_sentencizer"] = {"factory": "sr_sentencizer"}
    config.to_disk(tmp_path / "config.cfg")
    assert marked(spacy.load(tmp_path)("Go.[1] Stay.")) == "Go.[1] |Stay."
