"""Parsers and taggers that listen to a tok2vec. Transformers are in test_transformer_listeners.py."""

import listener_helpers as shared
import pytest
import spacy
from listener_helpers import NETWORK, PARSER, WORDS, outcome
from pipeline_helpers import CNN, UNTRAINED, bare, read_examples
from thinc.api import Adam

from spacy_srparse import SrparseError

LISTENER = {"@architectures": "spacy.Tok2VecListener.v1", "width": 24, "upstream": "encoder"}


def untrained(listener=LISTENER):
    nlp = spacy.blank("xx")
    nlp.add_pipe("tok2vec", "encoder", config={"model": CNN})
    return nlp, shared.add_listeners(nlp, listener)


@pytest.fixture
def nlp():
    nlp, examples = untrained()
    losses = shared.train_with_frozen_encoder(nlp, examples, n_steps=10)
    assert losses[-1] < losses[0] / 2
    return nlp


def test_docs_without_vectors_get_the_same_parse(nlp):
    shared.check_parses_without_vectors(nlp)


def test_the_encoder_runs_once(nlp, monkeypatch):
    shared.check_the_encoder_runs_once(nlp, monkeypatch)


def test_a_saved_pipeline_needs_its_encoder(nlp, tmp_path):
    shared.check_saved(nlp, tmp_path, "tok2vec")


@pytest.mark.parametrize("factory", ["sr_constituency", "sr_discontinuous", "sr_dependency", "sr_hpsg"])
@pytest.mark.filterwarnings("ignore:.*another tag set")
def test_a_bundled_parser_follows_doc_cleaner(nlp, factory):
    pipeline = bare()
    for name in ("encoder", "tagger", "sr_sentencizer"):
        pipeline.add_pipe(name, source=nlp)
    pipeline.add_pipe(factory)
    expected = pipeline(WORDS).user_data
    pipeline.add_pipe("doc_cleaner", before=factory)
    doc = pipeline(WORDS)
    assert doc.tensor is None
    assert doc.user_data == expected != {}


def test_another_encoders_vectors_are_not_read(nlp):
    expected = outcome(nlp(WORDS))
    nlp.add_pipe("tok2vec", "other", config={"model": CNN}, before=PARSER).model.initialize()
    assert outcome(nlp(WORDS)) == expected


def test_an_encoder_after_the_parser_costs_nothing(nlp, monkeypatch):
    nlp.add_pipe("tok2vec", "other", config={"model": CNN}).model.initialize()
    shared.check_the_encoder_runs_once(nlp, monkeypatch)


def test_a_frozen_encoder_must_annotate():
    nlp, examples = untrained()
    with pytest.raises(SrparseError, match="annotating_components"):
        nlp.update(examples, sgd=Adam(), exclude=["encoder", "tagger"])


def test_a_listener_of_the_wrong_width_is_named():
    model = {**NETWORK, "encoder": {**LISTENER, "width": 32, "upstream": "*"}}
    nlp = bare(tok2vec={"model": CNN}, sr_sentencizer={}, sr_constituency={**UNTRAINED, "model": model})
    nlp.add_pipe("sr_tagger", config=UNTRAINED, before=PARSER)
    examples = read_examples(nlp)
    nlp.initialize(lambda: examples)
    for use in (lambda: nlp(WORDS), lambda: nlp.update(examples)):
        with pytest.raises(SrparseError, match="width"):
            use()


def test_the_encoder_is_given_under_one_name():
    with pytest.raises(SrparseError, match="only one"):
        bare(sr_constituency={"model": {**NETWORK, "encoder": CNN, "tok2vec": CNN}})
