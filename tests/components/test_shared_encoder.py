"""The bundled networks: one encoder under the tagger and three parsers."""

import gc
import pickle

import pytest
import spacy
from pipeline_helpers import (
    DEV,
    OWL,
    TEXT,
    TRAIN,
    UNTRAINED,
    bare,
    brackets,
    read_examples,
    sentence,
    tags,
    train,
)
from spacy.training import Example

import spacy_srparse
from spacy_srparse import ModelError, SrparseError
from spacy_srparse.components import taggings
from spacy_srparse.scorers.neural.small_encoder import SmallEncoder

PARSERS = {"sr_constituency": {}, "sr_discontinuous": {}, "sr_dependency": {}}
AMBIGUOUS = ["Ships dock and cranes lift loads .", "Her test scores matter .", "Fans cheer calls ."]


def whole(**more):
    return bare(sr_sentencizer={}, sr_tagger={}, **PARSERS, **more)


def parses(doc):
    return [tree.to_string() for name in ("trees", "disco_trees", "dep_trees") for tree in doc._.get(name)]


@pytest.fixture
def encoded(monkeypatch):
    """The number of words in each run of an encoder."""
    counts, predict = [], SmallEncoder.predict

    def counted(self, words, n_threads=1):
        counts.append(len(words.ids))
        return predict(self, words, n_threads)

    monkeypatch.setattr(SmallEncoder, "predict", counted)
    return counts


@pytest.mark.parametrize("way", ["fresh", "disk", "pickle", "no tagger", "threads"])
def test_the_encoder_runs_once_a_doc(encoded, tmp_path, way):
    nlp = whole(sr_hpsg={})
    if way == "disk":
        nlp.to_disk(tmp_path)
        nlp = spacy.load(tmp_path)
    elif way == "pickle":
        nlp = pickle.loads(pickle.dumps(nlp))
    elif way == "no tagger":
        nlp.remove_pipe("sr_tagger")
    elif way == "threads":
        nlp.get_pipe("sr_constituency").n_threads = 2
    docs = list(nlp.pipe(AMBIGUOUS * 3, batch_size=2))
    assert sum(encoded) == sum(map(len, docs))


def test_no_vector_outlives_the_last_parser():
    nlp = whole()
    doc = nlp(TEXT)
    gc.collect()
    assert doc.tensor.size == 0
    assert doc not in taggings._KEPT[nlp.get_pipe("sr_tagger").require_weights()]


def test_a_doc_that_changes_after_the_tagger_is_encoded_again():
    nlp = whole()
    doc = nlp.get_pipe("sr_tagger")(sentence(nlp, "The old barn owl saw a mouse ."))
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:4])
    assert nlp.get_pipe("sr_constituency")(doc)._.trees[0].leaf_labels()[2] == "barn owl"


def test_a_parse_depends_on_neither_its_batch_nor_the_threads():
    nlp = whole()
    texts = [example.reference.text for example in read_examples(nlp, DEV)] + AMBIGUOUS
    alone = [parses(nlp(text)) for text in texts]
    assert list(map(parses, nlp.pipe(texts))) == alone
    nlp.get_pipe("sr_constituency").n_threads = 3
    assert list(map(parses, nlp.pipe(texts, batch_size=7))) == alone


@pytest.mark.parametrize("model", ["en", "en_accurate"])
def test_plain_sentences(model):
    nlp = spacy_srparse.load(model)
    assert brackets(nlp("The owl saw a mouse.")) == [f"(ROOT {OWL})"]
    assert brackets(nlp("Listen")) == ["(ROOT (S (VP (VB Listen))))"]
    assert brackets(nlp("Engines roar.")) == ["(ROOT (S (NP (NNS Engines)) (VP (VBP roar)) (. .)))"]
    assert all(
        not child.is_leaf for doc in nlp.pipe(["Go", "Hello", "Owls"]) for child in doc._.trees[0].children
    )


def test_a_wider_beam_finds_better_scores(english, monkeypatch):
    texts = [" ".join(reversed(example.reference.text.split())) for example in read_examples(english, DEV)]
    narrow = sum(tree.score for doc in english.pipe(texts) for tree in doc._.trees)
    monkeypatch.setattr(english.get_pipe("sr_constituency"), "beam_width", 32)
    assert sum(tree.score for doc in english.pipe(texts) for tree in doc._.trees) > narrow


def test_tokens_take_the_trees_tags_unless_the_user_gave_their_own(english, monkeypatch):
    words = [
        "time flies like fruit",
        "fish fish fish fish",
        "plans change plans change",
        "watch guard dogs run",
    ]
    texts = [" ".join(order) for each in words for order in (each.split(), each.split()[::-1])] + AMBIGUOUS
    monkeypatch.setattr(english.get_pipe("sr_constituency"), "n_best", 2)
    tagged = [english.get_pipe("sr_tagger")(sentence(english, text)) for text in texts]
    parsed = [english(sentence(english, text)) for text in texts]
    assert all([token.tag_ for token in doc] == tags(doc._.trees[0]) for doc in parsed)
    revised = [
        new
        for one, other in zip(tagged, parsed, strict=True)
        for old, new in zip(one, other, strict=True)
        if old.tag != new.tag
    ]
    assert revised
    assert all(token.pos_ == "VERB" for token in revised if token.tag_.startswith("VB"))
    assert [token.tag_ for token in english(sentence(english, "Owls hoot", tags=["X", "Y"]))] == ["X", "Y"]


@pytest.mark.parametrize("factory", ["sr_constituency", "sr_discontinuous"])
def test_function_tags_change_no_tree(factory):
    nlp = bare(sr_sentencizer={}, **{factory: {"n_best": 3}})
    name, text = (
        "nbest_trees" if factory == "sr_constituency" else "nbest_disco_trees",
        "The owl slept on Monday .",
    )
    plain = next(nlp(text).sents)._.get(name)
    nlp.get_pipe(factory).function_tags = True
    marked = next(nlp(text).sents)._.get(name)
    found = {(node.text, node.functions) for node in marked[0].subtrees() if node.functions}
    assert found == {("The owl", ("SBJ",)), ("on Monday", ("TMP",))}
    labels = [
        [[node.label.split("-")[0] for node in tree.subtrees()] for tree in each] for each in (plain, marked)
    ]
    assert labels[0] == labels[1]


def test_a_perceptron_learns_function_tags(tmp_path):
    line = "(S (NP-SBJ (DT the) (NN {0})) (VP (VBD saw) (NP (DT a) (NN {1})) (NP-TMP (NN today))))\n"
    nouns = ["owl", "fox", "hen", "cat"]
    (tmp_path / "marked.mrg").write_text("".join(line.format(a, b) for a in nouns for b in nouns))
    nlp = train(path=tmp_path / "marked.mrg", config={"function_tags": True})[0]
    for each in (nlp, pickle.loads(pickle.dumps(nlp))):
        assert brackets(each("the hen saw a fox today")) == [f"(ROOT {line.format('hen', 'fox').strip()})"]


def test_function_tags_need_a_treebank_that_had_them(tmp_path):
    (tmp_path / "bare.mrg").write_text("(S (NP (NNS owls)) (VP (VBP hoot)))\n" * 4)
    nlp = train(1, tmp_path / "bare.mrg", {"function_tags": True})[0]
    with pytest.raises(ModelError, match="its treebank had none"):
        nlp("owls hoot")


def test_fine_tuning_leaves_other_pipelines_and_parsers_alone(english, encoded, tmp_path):
    nlp, saved = whole(), english.get_pipe("sr_tagger").require_weights().to_dict()
    dependency = nlp.get_pipe("sr_dependency").to_bytes()
    (tmp_path / "odd.mrg").write_text(
        "(S (NP (DT The) (NN owl) (NN saw)) (VP (VBZ a) (NP (NN mouse))) (. .))"
    )
    examples, optimizer = read_examples(nlp, tmp_path / "odd.mrg"), nlp.resume_training()
    for _ in range(100):
        nlp.update(examples, sgd=optimizer)
    assert tags(nlp("The owl saw a mouse .")._.trees[0]) == ["DT", "NN", "NN", "VBZ", "NN", "."]
    assert english.get_pipe("sr_tagger").require_weights().to_dict() == saved
    assert nlp.get_pipe("sr_dependency").to_bytes() == dependency
    nlp.to_disk(tmp_path / "tuned")
    loaded = spacy.load(tmp_path / "tuned")
    encoded.clear()
    assert parses(loaded(TEXT)) == parses(nlp(TEXT))
    assert len(encoded) == 4  # The tuned encoder and the bundled one, in each pipeline.


def test_a_frozen_tagger_keeps_its_weights():
    nlp = bare(sr_tagger={}, sr_constituency={})
    before = [each.to_bytes() for _, each in nlp.pipeline]
    nlp.update(read_examples(nlp), exclude=["sr_tagger"])
    assert [each.to_bytes() == old for (_, each), old in zip(nlp.pipeline, before, strict=True)] == [
        True,
        False,
    ]


def test_averages_are_put_back():
    nlp = bare(sr_tagger={}, sr_constituency={})
    optimizer, examples = nlp.resume_training(), read_examples(nlp)[:5]
    optimizer.averages = {}
    for _ in range(3):
        nlp.update(examples, sgd=optimizer)
    before = nlp.get_pipe("sr_constituency").to_bytes()
    with nlp.use_params(optimizer.averages):
        assert nlp.get_pipe("sr_constituency").to_bytes() != before
    assert nlp.get_pipe("sr_constituency").to_bytes() == before


def test_components_without_gold_keep_their_weights():
    nlp = whole(sr_hpsg={})
    before = parses(nlp(TEXT))
    nlp.add_pipe("ner")
    examples = [Example.from_dict(nlp.make_doc("Ada saw owls"), {"entities": [(0, 3, "PERSON")]})]
    nlp.initialize(lambda: examples)
    nlp.update(examples)
    assert parses(nlp(TEXT)) == before


def test_a_head_needs_a_tagger_with_an_encoder():
    nlp = bare(sr_constituency=UNTRAINED)
    with pytest.raises(SrparseError, match="sr_tagger before it"):
        nlp.get_pipe("sr_constituency").initialize(lambda: read_examples(nlp), head_width=32)


def test_scoring_without_gold_trees_says_so(english):
    with pytest.warns(UserWarning, match="no reference Doc has a gold tree"):
        scores = english.evaluate([Example(english.make_doc(TEXT), english.make_doc(TEXT))])
    assert scores["bracket_f"] is None


def test_the_command_fine_tunes_a_bundled_model_and_then_its_result(srparse):
    for source, output in (("en", "first"), ("first", "second")):
        srparse(
            "train",
            "constituency",
            TRAIN,
            DEV,
            "--from",
            source,
            "--output",
            output,
            "--training.max_epochs",
            3,
        )
    first, second = (spacy.load(name) for name in ("first", "second"))
    assert second.meta["performance"]["bracket_f"] >= first.meta["performance"]["bracket_f"] > 0.9
    assert second.get_pipe("sr_constituency").backbone is second.get_pipe("sr_tagger").require_weights()
    assert brackets(second("The owl saw a mouse.")) == [f"(ROOT {OWL})"]


@pytest.mark.parametrize(("noun", "message"), [("NNS", "starts anew"), ("noun", "other tags")])
def test_other_conventions_get_new_layers_on_the_old_encoder(srparse, tmp_path, noun, message):
    line = f"(CLAUSE (WHO ({noun} {{}})) (DOES (VBP hoot)))\n"
    (tmp_path / "own.mrg").write_text("".join(map(line.format, ["owls", "cars", "ships"] * 5)))
    options = (
        "--from",
        "en",
        "--output",
        "tuned",
        "--training.max_steps",
        40,
        "--training.eval_frequency",
        40,
    )
    assert message in srparse("train", "constituency", "own.mrg", "own.mrg", *options).err
    assert brackets(spacy.load("tuned")("cars hoot")) == [f"(ROOT {line.format('cars').strip()})"]
