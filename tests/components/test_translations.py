"""Translations that come without links: the aligners, and their use in a pipeline."""

import sys
from types import SimpleNamespace

import numpy as np
import pytest
from pipeline_helpers import UNTRAINED, bare
from spacy.tokens import Doc
from spacy.training import Example

from spacy_srparse import ModelError, SrparseError
from spacy_srparse.components import dependency
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.aligner import Aligned
from spacy_srparse.formats.parallel import ParallelText
from spacy_srparse.parsers.dependency import aligners, encoder_aligner
from spacy_srparse.parsers.dependency.translation_words import text_of, word_spans
from spacy_srparse.scorers.neural import hub as loading
from spacy_srparse.trees.dependency import DependencySentence

WORDS, TAGS = ["I", "saw", "Bill", "with", "binoculars"], ["PRP", "VBD", "NNP", "IN", "NNS"]
READINGS = {1: "I with binoculars saw Bill", 2: "I saw with binoculars Bill"}  # By the head of "binoculars".


def by_spelling(pairs):
    split = [(words, text_of(translation).split()) for words, translation in pairs]
    return [
        Aligned(theirs, [(n, theirs.index(word)) for n, word in enumerate(ours) if word in theirs])
        for ours, theirs in split
    ]


def doc_with(nlp, translation, **annotations):
    doc = Doc(nlp.vocab, WORDS, tags=TAGS, **annotations or {"sent_starts": [True] + [False] * 4})
    doc._.translation = translation
    return doc


def trained(translations, **settings):
    nlp = bare(sr_dependency={**UNTRAINED, **settings})
    deps, parser = ["nsubj", "ROOT", "obj", "case", "mod"], nlp.get_pipe("sr_dependency")
    examples = [
        Example(doc_with(nlp, text), doc_with(nlp, text, heads=[1, 1, 1, 4, head], deps=deps))
        for head, text in translations.items()
    ]
    parser.initialize(lambda: examples, nlp=nlp, training={"min_updates": 1, "minibatch": 1})
    for _ in range(60):
        parser.update(examples)
    return nlp


@pytest.fixture(scope="module")
def bilingual():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dependency, "pair_aligner", lambda name: by_spelling)
        return trained(READINGS)


@pytest.fixture
def spelling(monkeypatch):
    monkeypatch.setattr(dependency, "pair_aligner", lambda name: by_spelling)


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "transformers", None)
    monkeypatch.setitem(sys.modules, "eflomal", None)
    monkeypatch.setattr(loading, "_libraries", loading._libraries.__wrapped__)
    encoder_aligner._load.cache_clear()
    aligners._default_or_none.cache_clear()
    yield
    aligners._default_or_none.cache_clear()


@pytest.fixture(scope="module")
def encoder(hub):
    return encoder_aligner.EncoderAligner(aligners.DEFAULT_ENCODER)


def test_a_translation_alone_settles_an_attachment(bilingual, spelling):
    docs = list(bilingual.pipe(doc_with(bilingual, text) for text in READINGS.values()))
    assert {doc[4].head.i: doc._.translation for doc in docs} == READINGS
    assert docs[0]._.alignment == [(0, 0), (1, 3), (2, 4), (3, 1), (4, 2)]


def test_found_links_follow_the_translation_and_given_ones_stay(bilingual, spelling):
    doc = Doc(bilingual.vocab).from_bytes(bilingual(doc_with(bilingual, READINGS[1])).to_bytes())
    doc._.translation = "Bill"
    assert bilingual(doc)._.alignment == [(2, 0)]
    doc._.translation = None
    assert bilingual(doc)._.alignment is None
    doc._.translation, doc._.alignment = "I", "3-0"
    assert bilingual(doc)._.alignment == "3-0"


def test_nothing_is_aligned_where_it_is_of_no_use_or_turned_off(bilingual, spelling, monkeypatch):
    plain = trained({1: None})
    assert plain(doc_with(plain, READINGS[1]))._.alignment is None
    monkeypatch.setattr(bilingual.get_pipe("sr_dependency"), "aligner", None)
    assert bilingual(doc_with(bilingual, READINGS[1]))._.alignment is None


def test_without_the_extra_a_translation_is_passed_over_with_a_warning(bilingual, no_extra, monkeypatch):
    with pytest.warns(UserWarning, match="extra `transformers`"):
        doc = bilingual(doc_with(bilingual, READINGS[2]))
    assert [token.head.i for token in doc] == [token.head.i for token in bilingual(doc_with(bilingual, None))]
    monkeypatch.setattr(bilingual.get_pipe("sr_dependency"), "aligner", "some/encoder")
    with pytest.raises(ModelError, match="extra `transformers`"):
        bilingual(doc_with(bilingual, READINGS[2]))


def test_without_the_extra_a_file_goes_to_eflomal(no_extra, monkeypatch):
    pairs = [(["Go"], "Geh")]
    with pytest.raises(SrparseError, match="(?s)extra `transformers`.*needs eflomal"):
        aligners.corpus_aligner()(pairs)
    monkeypatch.setitem(sys.modules, "eflomal", SimpleNamespace(__spec__=True))
    monkeypatch.setattr(aligners, "align", lambda pairs: "by eflomal")
    with pytest.warns(UserWarning, match="eflomal aligns"):
        assert aligners.corpus_aligner()(pairs) == "by eflomal"


def test_bad_settings_and_translations_are_named(bilingual):
    with pytest.raises(SrparseError, match="whole corpus"):
        bare(sr_dependency={"aligner": "eflomal"})
    for translation in (7, [1, 2], b"Geh"):
        with pytest.raises(SrparseError, match="string or a list of words"):
            bilingual(doc_with(bilingual, translation))


@pytest.mark.parametrize(
    ("translation", "words"),
    [
        ("Er rief: „Geh!“", "Er|rief|:|„|Geh|!|“"),
        ("L'hibou, c.-à-d. 3,5 kg.", "L'hibou|,|c.-à-d|.|3,5|kg|."),
        ("Dr. Eule schläft .", "Dr.|Eule|schläft|."),
        (["Geh,", "z. B."], "Geh,|z. B."),
        ("उल्लू सोया।", "उल्लू|सोया|।"),
        ("猫吃了 3kg鱼。", "猫|吃|了|3kg|鱼|。"),
        (["猫吃鱼"], "猫|吃|鱼"),
        ("猫头鹰 睡觉 了 。", "猫头鹰|睡觉|了|。"),
        ("ที่นี่", "ที่|นี่"),
    ],
)
def test_plain_text_is_split_and_tokenised_text_is_kept(translation, words):
    text = text_of(translation)
    assert [text[start:stop] for start, stop in word_spans(translation, range(len(text)))] == words.split("|")


def test_nearest_vectors_are_found_in_a_long_text_and_not_in_an_unrelated_one():
    random = np.random.default_rng(0)
    ours, unrelated = random.normal(size=(2, 3000, 128)).astype(np.float32)
    order = np.argsort(np.arange(3000) + random.uniform(0, 300, 3000))
    assert encoder_aligner.mutually_nearest(ours, ours[order])[1].tolist() == np.argsort(order).tolist()
    assert encoder_aligner.mutually_nearest(ours, unrelated).size == 0


@pytest.mark.parametrize(
    ("translation", "expected"),
    [
        ("Gestern hat mein Hund Wasser getrunken.", {"dog": "Hund", "drank": "getrunken", ".": "."}),
        ("我的狗昨天喝了水。", {"dog": "狗", "yesterday": "昨天", "water": "水"}),
    ],
)
def test_the_encoder_aligns_plain_text(encoder, translation, expected):
    words = ["My", "dog", "drank", "water", "yesterday", "."]
    (sentence,) = ParallelText(align=True, aligner=encoder).attach(
        [DependencySentence(words, *[[]] * 5, translation=translation.split())]
    )
    assert {(words[n], sentence.translation[m]) for n, m in sentence.alignment} >= set(expected.items())


def test_the_encoder_takes_wrong_empty_and_long_translations(encoder, bilingual):
    words = ["My", "dog", "drank", "water", "yesterday", "."]
    wrong = ["Die Regierung will im Herbst neue Steuern beschließen", "", " \n", ["", "\ud800"]]
    assert [each.links for each in encoder([(words, each) for each in wrong])] == [[]] * 4
    (long,) = encoder([(["and"] * 520 + words, "und " * 520 + "Mein Hund trank gestern Wasser.")])
    assert (521, 521) in long.links
    doc = bilingual(doc_with(bilingual, "Ich sah Bill mit einem Fernglas."))
    assert doc._.translation[-2:] == ["Fernglas", "."] and (1, 1) in doc._.alignment


def test_the_command_aligns_plain_lines(encoder, srparse, tmp_path):
    (tmp_path / "en.txt").write_text("My dog drank water.\nGo.\n")
    (tmp_path / "zh.txt").write_text("我的狗喝了水。\n\n", "utf-8")
    options = ["--input-format", "lines", "--parser", "dependency", "--translations", "zh.txt"]
    srparse("parse", "en.txt", *options, "--output", "out.conllu")
    first, second = read_treebank(tmp_path / "out.conllu")
    assert ("dog", "狗") in {(first.words[n], first.translation[m]) for n, m in first.alignment}
    assert second.translation is None
