"""What every parser must withstand. Cases that concern only files are in test_formats.py and test_cli.py."""

import copy
import json
import multiprocessing
import pickle
import re
import struct
import warnings
from typing import NamedTuple

import pytest
from pipeline_helpers import TEXT, bare, sentence
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from spacy_srparse import ModelError, NotParsedError, SrparseError, StaleParseError
from spacy_srparse.pipelines import bundled_pipeline


class Case(NamedTuple):
    factory: str
    doc_extension: str
    span_extension: str
    model: str = "en"

    def analyses(self, doc):
        return doc._.get(self.doc_extension)

    def analysis(self, sent):
        return sent._.get(self.span_extension)

    def string(self, analysis):
        """Without CoNLL-U's UPOS column, which is the tagger's and not the parser's."""
        return re.sub(r"(?m)^(\d+\t[^\t]+\t_\t)[A-Z]+", r"\1_", analysis.to_string())

    def strings(self, doc):
        return list(map(self.string, self.analyses(doc)))

    def words(self, doc):
        return [[token.text for token in each.tokens] for each in self.analyses(doc)]


PARSERS = [
    Case("sr_constituency", "trees", "tree"),
    Case("sr_constituency", "trees", "tree", "en_accurate"),
    Case("sr_hpsg", "hpsg", "hpsg"),
    Case("sr_discontinuous", "disco_trees", "disco_tree"),
    Case("sr_dependency", "dep_trees", "dep_tree"),
]
TEXTS = [f"{TEXT} We counted {n} owls{' near the barn' * (n % 4)}." for n in range(12)] + ["", "Why?"]
WORDS = "The owl saw a mouse ."


@pytest.fixture(scope="module", params=PARSERS, ids=lambda kind: f"{kind.factory}-{kind.model}")
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def nlp(kind, english):
    return english if kind == PARSERS[0] else bundled_pipeline(kind.model, kind.factory, {})


@pytest.fixture
def parser(nlp, kind):
    return nlp.get_pipe(kind.factory)


@pytest.fixture(scope="module")
def alone(kind):
    """The parser with nothing before it."""
    return bare(**{kind.factory: {"pretrained": kind.model}})


@pytest.fixture(scope="module")
def expected(nlp, kind):
    return [kind.strings(nlp(text)) for text in TEXTS]


def through_doc_bin(doc, store_user_data=True):
    data = DocBin(store_user_data=store_user_data, docs=[doc]).to_bytes()
    return next(DocBin(store_user_data=store_user_data).from_bytes(data).get_docs(Vocab()))


def records(doc, kind):
    return [value for key, value in doc.user_data.items() if key[1] == f"{kind.factory}_record" and value]


COPIES = {
    "bytes": lambda doc: Doc(Vocab()).from_bytes(doc.to_bytes()),
    "pickle": lambda doc: pickle.loads(pickle.dumps(doc)),
    "copy": Doc.copy,
    "deepcopy": copy.deepcopy,
    "DocBin": through_doc_bin,
}


@pytest.mark.parametrize("way", COPIES)
@pytest.mark.parametrize("text", [TEXT, "\n Owls  hoot.\n\nMice hide. "])
def test_a_copy_has_the_same_analyses(nlp, kind, way, text):
    doc = nlp(text)
    other = COPIES[way](doc)
    assert len(kind.strings(doc)) == 2
    assert kind.strings(other) == kind.strings(doc)
    assert all(token.doc is other for each in kind.analyses(other) for token in each.tokens)


def test_records_are_json(nlp, kind):
    found = records(nlp(TEXT), kind)
    assert len(found) == 2
    assert json.loads(json.dumps(found)) == found


def test_sentences_and_doc_agree(nlp, kind):
    doc = nlp(TEXT)
    assert [kind.string(kind.analysis(sent)) for sent in doc.sents] == kind.strings(doc)
    with pytest.raises(SrparseError, match="whole sentences"):
        kind.analysis(doc[1:3])


def test_doc_bin_without_user_data_names_the_flag(nlp, kind):
    with pytest.raises(NotParsedError, match="store_user_data"):
        kind.analyses(through_doc_bin(nlp(TEXT), store_user_data=False))


def test_unparsed_doc_names_the_component(nlp, kind):
    doc = nlp.make_doc(TEXT)
    with pytest.raises(NotParsedError, match=kind.factory):
        kind.analyses(doc)
    with pytest.raises(NotParsedError, match=kind.factory):
        kind.analysis(doc[:])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(nlp, kind, expected, method, monkeypatch):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"This platform cannot {method}.")
    monkeypatch.setattr("spacy.language.mp", multiprocessing.get_context(method))
    assert [kind.strings(doc) for doc in nlp.pipe(TEXTS, n_process=2, batch_size=3)] == expected


@pytest.mark.parametrize("n_threads", [1, 2, 7])
@pytest.mark.parametrize("batch_size", [1, 5, 1000])
def test_threads_and_batches(nlp, kind, parser, expected, n_threads, batch_size, monkeypatch):
    monkeypatch.setattr(parser, "n_threads", n_threads)
    assert [kind.strings(doc) for doc in nlp.pipe(TEXTS, batch_size=batch_size)] == expected


def test_a_batch_may_mix_vocabularies(nlp, kind, alone):
    texts = ["Zebus graze .", "Quokkas smile ."]
    mixed = list(nlp.pipe([sentence(bare(), text) for text in texts]))
    assert list(map(kind.strings, mixed)) == [kind.strings(alone(sentence(alone, text))) for text in texts]


def test_second_sentence_as_doc(nlp, kind):
    doc = nlp(TEXT)
    part = list(doc.sents)[1].as_doc(copy_user_data=True)
    assert kind.strings(part) == kind.strings(doc)[1:]
    assert [token.i for token in kind.analyses(part)[0].tokens] == [0, 1, 2, 3]


def test_part_of_a_sentence_as_doc_is_stale(nlp, kind):
    with pytest.raises(StaleParseError):
        kind.analyses(nlp(TEXT)[:3].as_doc(copy_user_data=True))


def test_from_docs_with_an_empty_one_between(nlp, kind):
    docs = list(nlp.pipe([TEXT, "", "Mice hide."]))
    joined = Doc.from_docs(docs)
    assert kind.strings(joined) == kind.strings(docs[0]) + kind.strings(docs[2])
    assert [token for each in kind.analyses(joined) for token in each.tokens] == list(joined)


def test_merging_makes_only_that_sentence_stale(nlp, kind):
    doc = nlp("Red owls hoot. Mice hide.")
    second = kind.strings(doc)[1]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    for each in (doc, COPIES["bytes"](doc), through_doc_bin(doc)):
        with pytest.raises(StaleParseError, match="stale"):
            kind.analyses(each)
        with pytest.raises(StaleParseError, match="Red owls hoot"):
            kind.analysis(each[0].sent)
        assert kind.string(kind.analysis(each[-1].sent)) == second
    assert kind.words(nlp(doc))[0] == ["Red owls", "hoot", "."]


def test_splitting_makes_a_parse_stale(nlp, kind):
    doc = nlp("Barnowls hoot.")
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["Barn", "owls"], heads=[(doc[0], 1), doc[1]])
    with pytest.raises(StaleParseError):
        kind.analyses(doc)


@pytest.mark.parametrize(("token", "starts"), [(6, -1), (2, 1)])
def test_new_bounds_make_a_parse_stale_until_it_is_redone(nlp, kind, parser, token, starts):
    doc = nlp(TEXT)
    column = doc.to_array("SENT_START")
    column.view("int64")[token] = starts
    doc.from_array(["SENT_START"], column)
    with pytest.raises(StaleParseError):
        kind.analyses(doc)
    assert kind.words(parser(doc)) == [[token.text for token in sent] for sent in doc.sents]
    assert len(records(doc, kind)) == len(list(doc.sents))


@pytest.mark.parametrize("text", ["Owls  hoot\nloudly.", "\n\tOwls hoot loudly.  \n", "Owls\xa0hoot loudly."])
def test_white_space_changes_nothing(nlp, kind, text):
    doc = nlp(text)
    assert any(token.is_space for token in doc)
    assert kind.strings(doc) == kind.strings(nlp("Owls hoot loudly."))
    assert kind.words(doc) == [["Owls", "hoot", "loudly", "."]]


def test_empty_texts_keep_their_places(nlp, kind):
    docs = list(nlp.pipe(["Hi.", "", " ", "Go."]))
    assert list(map(kind.words, docs)) == [[["Hi", "."]], [], [], [["Go", "."]]]
    assert kind.analysis(docs[2][:]) is None
    assert kind.analyses(nlp("")) == kind.analyses(nlp("\n")) == []


@pytest.mark.parametrize(
    "word", ["f(x", ":)", "\\", "New York", "(", "-LRB-", "猫", "🦉", "x" * 5000], ids=range(9)
)
def test_odd_tokens_are_untouched(nlp, kind, word):
    words = ["We", "saw", word, "."]
    doc = nlp(sentence(nlp, words))
    assert kind.words(doc) == kind.words(through_doc_bin(doc)) == [words]
    assert kind.strings(doc)[0]


@pytest.mark.parametrize("text", ["owls and " * 1000 + "cats", ", " * 500], ids=["owls", "commas"])
def test_long_sentences(nlp, kind, text):
    doc = nlp(sentence(nlp, text))
    assert kind.words(doc) == [text.split()]
    assert kind.strings(COPIES["bytes"](doc)) == kind.strings(doc)


@pytest.mark.parametrize("tag", ["ZZZ", "_SP"])
def test_one_unseen_tag_backs_off_quietly(alone, kind, tag):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        doc = alone(sentence(alone, WORDS, tags=["DT", tag, "VBD", "DT", "NN", "."]))
    assert kind.words(doc) == [WORDS.split()]
    assert doc[1].tag_ == tag


def test_a_foreign_tag_set_warns_once(kind):
    nlp = bare(**{kind.factory: {}})
    with pytest.warns(UserWarning, match="another tag set") as caught:
        docs = [nlp(sentence(nlp, "Eulen rufen laut", tags=["NOMEN", "VVFIN", "ADJD"])) for _ in range(3)]
    assert len(caught) == 1
    assert kind.words(docs[-1]) == [["Eulen", "rufen", "laut"]]


def test_bundled_weights_bring_their_tagger(nlp, alone, kind):
    doc = alone(sentence(alone, WORDS))
    assert kind.strings(doc) == kind.strings(nlp(sentence(nlp, WORDS)))
    assert not doc.has_annotation("TAG")


def test_no_bounds_names_the_component_to_add(alone):
    with pytest.raises(SrparseError, match="sr_sentencizer"):
        alone(WORDS)


def test_a_handler_that_skips_errors_loses_only_the_bad_doc(alone, kind):
    parser = alone.get_pipe(kind.factory)
    before, skipped = parser.get_error_handler(), []
    parser.set_error_handler(lambda name, component, docs, error: skipped.extend(docs))
    docs = [sentence(alone, "Owls hoot"), alone.make_doc("No bounds"), sentence(alone, "Mice hide")]
    try:
        assert list(parser.pipe(docs)) == [docs[0], docs[2]]
    finally:
        parser.set_error_handler(before)
    assert skipped == [docs[1]]


def test_given_tokens_and_bounds_are_obeyed(nlp, kind):
    words = ["Owls", "hoot", ".", "Mice", "don't", "hide"]
    doc = nlp(Doc(nlp.vocab, words, sent_starts=[True, False, False, False, True, False]))
    assert kind.words(doc) == [words[:4], words[4:]]


def test_given_tags_are_obeyed(nlp, kind, parser, monkeypatch):
    monkeypatch.setattr(parser, "max_tags", 1)
    given = ["DT", "JJ", "NN", "DT", "VB", "."]
    doc = nlp(sentence(nlp, WORDS, tags=given))
    assert [token.tag_ for token in doc] == given
    assert records(doc, kind)[0]["parses"][0]["tags"] == given


def test_memory_zone(nlp, kind):
    text = "The wombat nibbled a kumquat."
    with nlp.memory_zone():
        inside = kind.strings(nlp(text))
    assert kind.strings(nlp(text)) == inside


def test_a_newer_record_asks_for_an_upgrade(nlp, kind):
    doc = nlp(TEXT)
    records(doc, kind)[0]["version"] += 1
    with pytest.raises(SrparseError, match="Upgrade"):
        kind.analyses(doc)


DAMAGES = {
    "empty": (lambda data: b"", "cut short"),
    "header": (lambda data: data[:10], "cut short"),
    "half": (lambda data: data[: len(data) // 2], "truncated"),
    "last byte": (lambda data: data[:-1], "truncated"),
    "flipped": (lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:], "damaged"),
    "newer": (lambda data: data[:8] + struct.pack("<I", 999) + data[12:], "Upgrade"),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_bad_model_file_is_refused_and_the_old_weights_stay(nlp, kind, parser, expected, damage, tmp_path):
    change, message = DAMAGES[damage]
    parser.to_disk(tmp_path)
    (file,) = tmp_path.iterdir()
    file.write_bytes(change(file.read_bytes()))
    with pytest.raises(ModelError, match=message) as caught:
        parser.from_disk(tmp_path)
    assert str(file) in str(caught.value)
    assert kind.strings(nlp(TEXTS[0])) == expected[0]


def test_a_missing_model_file_and_another_components(nlp, parser, tmp_path):
    with pytest.raises(ModelError, match="cannot be read"):
        parser.from_disk(tmp_path)
    with pytest.raises(ModelError, match="saved by sr_tagger"):
        parser.from_bytes(nlp.get_pipe("sr_tagger").to_bytes())


@pytest.mark.parametrize(
    ("setting", "value"),
    [("beam_width", 0), ("n_best", -1), ("n_threads", 0), ("max_tags", 10**6), ("tag_attr", "LEMMA")],
)
def test_bad_settings_are_named(kind, setting, value):
    with pytest.raises(SrparseError, match=setting):
        bare(**{kind.factory: {setting: value}})
