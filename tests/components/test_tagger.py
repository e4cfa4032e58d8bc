import pickle

import pytest
from pipeline_helpers import DEV, UNTRAINED, bare, read_examples, sentence
from spacy.lang.de import German
from spacy.tokens import Doc
from spacy.training import Example

from spacy_srparse import ModelError, SrparseError
from spacy_srparse.components import taggings
from spacy_srparse.doc.batch import DocBatch

WORDS = "The owl saw the fox ."
TAGS = ["DT", "NN", "VBD", "DT", "NN", "."]


def tags(doc):
    return [token.tag_ for token in doc]


def offered(tagger, doc, width):
    return taggings.fetch(tagger.require_weights(), DocBatch([doc]), width, 1, is_last=True).lattice


def example(nlp, words, **annotations):
    return Example(sentence(nlp, words), sentence(nlp, words, **annotations))


@pytest.fixture
def nlp():
    nlp = bare(sr_tagger=UNTRAINED)
    nlp.initialize(lambda: read_examples(nlp))
    return nlp


@pytest.fixture
def tagger(nlp):
    return nlp.get_pipe("sr_tagger")


def test_bundled_tags_and_parts_of_speech(english):
    doc = english("The owl  is seeing a mouse.")
    assert tags(doc) == ["DT", "NN", "_SP", "VBZ", "VBG", "DT", "NN", "."]
    assert [token.pos_ for token in doc] == ["DET", "NOUN", "SPACE", "AUX", "VERB", "DET", "NOUN", "PUNCT"]


def test_needs_no_bounds_and_no_words(nlp):
    assert list(map(tags, nlp.pipe([WORDS, "", " "]))) == [TAGS, [], ["_SP"]]


@pytest.mark.parametrize("overwrite", [False, True])
def test_overwrite(nlp, tagger, overwrite):
    tagger.overwrite = overwrite
    doc = sentence(nlp, WORDS)
    doc[1].tag_, doc[2].pos_ = "JJ", "X"
    tagger(doc)
    found = (doc[1].tag_, doc[1].pos_, doc[2].pos_)
    assert found == (("NN", "NOUN", "VERB") if overwrite else ("JJ", "ADJ", "X"))


def test_other_annotations_are_left_alone(nlp):
    given = {"heads": [1, 1, 1], "deps": ["nsubj", "ROOT", "punct"], "ents": ["B-ORG", "O", "O"]}
    doc = nlp(Doc(nlp.vocab, ["Owls", "sang", "."], **given))
    assert [token.head.i for token in doc] == given["heads"]
    assert [token.dep_ for token in doc] == given["deps"]
    assert [(each.text, each.label_) for each in doc.ents] == [("Owls", "ORG")]


def test_predict_changes_nothing(nlp, tagger):
    doc = sentence(nlp, WORDS)
    before = doc.to_bytes()
    predictions = tagger.predict([doc])
    assert doc.to_bytes() == before
    tagger.set_annotations([doc], predictions)
    assert tags(doc) == TAGS


@pytest.mark.parametrize("width", [2, 8])
def test_lattice_is_best_first(nlp, tagger, width):
    lattice = offered(tagger, nlp(WORDS), width)
    assert lattice.best() == TAGS
    assert lattice.tags.shape[1] >= width
    assert (lattice.scores[:, 0] == 0).all()
    assert (lattice.scores[:, 1:] <= lattice.scores[:, :-1]).all()


def test_lattice_follows_a_changed_doc(nlp, tagger):
    doc = nlp(WORDS)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    assert offered(tagger, doc, 2).best()[1:] == TAGS[2:]


def test_initialize_learns_and_scores(nlp, tagger):
    assert set(tagger.labels) == {token.tag_ for each in read_examples(nlp) for token in each.reference}
    assert nlp.evaluate(read_examples(nlp, DEV))["tag_acc"] > 0.95


def test_update_learns_new_sentences(nlp):
    examples = [example(nlp, "The owl saw the quiet .", tags=TAGS)]
    losses = [nlp.update(examples)["sr_tagger"] for _ in range(30)]
    assert losses[-1] < losses[0]
    assert tags(nlp("The owl saw the quiet .")) == TAGS


def test_update_warns_of_new_tags(nlp, tagger):
    before = tagger.to_bytes()
    with pytest.warns(UserWarning, match="ZZZ"):
        nlp.update([example(nlp, "Owls hoot", tags=["NNS", "ZZZ"])])
    assert tagger.to_bytes() == before


@pytest.mark.parametrize("way", ["bytes", "disk", "pickle"])
def test_saving(nlp, tagger, way, tmp_path):
    other = bare().add_pipe("sr_tagger")
    if way == "bytes":
        other.from_bytes(tagger.to_bytes())
    elif way == "disk":
        tagger.to_disk(tmp_path / "new")
        other.from_disk(tmp_path / "new")
    else:
        other = pickle.loads(pickle.dumps(tagger))
    assert other.labels == tagger.labels
    assert tags(other(sentence(nlp, WORDS))) == TAGS


def test_a_treebank_with_only_universal_tags():
    nlp = bare(German, sr_tagger={})
    examples = [example(nlp, "Eulen rufen laut", pos=["NOUN", "VERB", "ADV"])] * 3
    nlp.initialize(lambda: examples)
    assert nlp.get_pipe("sr_tagger").tag_attr == "POS"
    assert [token.pos_ for token in nlp("Eulen rufen laut")] == ["NOUN", "VERB", "ADV"]
    assert nlp.evaluate(examples)["tag_acc"] == 1


def test_extra_data(nlp, tagger, tmp_path):
    (tmp_path / "extra.mrg").write_text("(INTJ (UH Wow) (. !))\n" * 5)
    tagger.initialize(lambda: read_examples(nlp), extra_data=str(tmp_path / "extra.mrg"))
    assert tags(nlp("Wow !")) == ["UH", "."]


def test_errors():
    with pytest.raises(ModelError, match="no weights"):
        bare(sr_tagger=UNTRAINED)(WORDS)
    with pytest.raises(ModelError, match="English"):
        bare(German, sr_tagger={})(WORDS)
    nlp = bare(sr_tagger=UNTRAINED)
    with pytest.raises(SrparseError, match="no example has a tag"):
        nlp.initialize(lambda: [example(nlp, WORDS)])


@pytest.mark.parametrize(
    "training", [{"epochs": 0}, {"epochs": "six"}, {"dropout": 1}, {"epoch": 3}], ids=str
)
def test_a_bad_setting_is_named_and_the_old_weights_stay(nlp, tagger, training):
    with pytest.raises(SrparseError, match=next(iter(training))):
        tagger.initialize(lambda: read_examples(nlp), training=training)
    assert tags(nlp(WORDS)) == TAGS
