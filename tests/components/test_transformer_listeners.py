"""spaCy's tagger and a parser behind a real transformer, from spacy-transformers or spacy-curated-transformers.

Once installed, those packages import torch into every pipeline, so CI runs this file apart from the others.
"""

from importlib.util import find_spec

import listener_helpers as shared
import numpy as np
import pytest
import spacy
from listener_helpers import NETWORK, PARSER, WORDS, outcome
from pipeline_helpers import UNTRAINED, read_examples
from spacy.training import Example
from thinc.api import Adam

from spacy_srparse import SrparseError

MEAN = {"@layers": "reduce_mean.v1"}
LISTENERS = {
    "spacy_transformers": {"@architectures": "spacy-transformers.TransformerListener.v1", "pooling": MEAN},
    "spacy_curated_transformers": {
        "@architectures": "spacy-curated-transformers.LastTransformerLayerListener.v1",
        "width": 384,
        "pooling": MEAN,
    },
}


@pytest.fixture(scope="module", params=list(LISTENERS))
def package(request, lacking):
    if find_spec(request.param) is None:
        lacking(f"{request.param} is not installed.")
    return request.param


def add_transformer(nlp, package, name):
    if package == "spacy_transformers":
        nlp.add_pipe("transformer", "encoder", config={"model": {"name": name}})
        return
    model = {
        "@architectures": "spacy-curated-transformers.BertTransformer.v1",
        "vocab_size": 30522,
        "hidden_width": 384,
        "intermediate_width": 1536,
        "num_hidden_layers": 6,
        "piece_encoder": {"@architectures": "spacy-curated-transformers.BertWordpieceEncoder.v1"},
        "with_spans": {"@architectures": "spacy-curated-transformers.WithStridedSpans.v1"},
    }
    nlp.add_pipe("curated_transformer", "encoder", config={"model": model})
    nlp.config["initialize"]["components"]["encoder"] = {
        "encoder_loader": {
            "@model_loaders": "spacy-curated-transformers.HFTransformerEncoderLoader.v1",
            "name": name,
        },
        "piecer_loader": {
            "@model_loaders": "spacy-curated-transformers.HFPieceEncoderLoader.v1",
            "name": name,
        },
    }


@pytest.fixture(scope="module")
def trained(package, hub):
    nlp = spacy.blank("en")
    add_transformer(nlp, package, hub)
    examples = shared.add_listeners(nlp, LISTENERS[package], setting="tok2vec")
    shared.train_with_frozen_encoder(nlp, examples)
    return nlp, examples


@pytest.fixture(scope="module")
def saved(trained, tmp_path_factory):
    trained[0].to_disk(folder := tmp_path_factory.mktemp("pipeline"))
    return folder


def test_the_tagger_and_the_parser_learn(trained):
    nlp, examples = trained
    scores = nlp.evaluate(examples)
    assert scores["tag_acc"] > 0.9
    assert scores["bracket_f"] > 0.8


def test_docs_without_vectors_get_the_same_parse(trained):
    shared.check_parses_without_vectors(trained[0])


def test_the_transformer_runs_once(trained, monkeypatch):
    shared.check_the_encoder_runs_once(trained[0], monkeypatch)


def test_a_saved_pipeline_needs_its_transformer(trained, tmp_path):
    shared.check_saved(trained[0], tmp_path, "transformer")


def test_the_bundled_parser_reads_the_taggers_scores(saved):
    nlp = spacy.load(saved, exclude=[PARSER])
    nlp.add_pipe(PARSER, "bundled")
    expected = outcome(nlp(WORDS))
    assert "(NN owl)" in expected[0][0]
    nlp.add_pipe("doc_cleaner", before="bundled")
    assert outcome(nlp(WORDS)) == expected


def test_the_transformer_learns_from_the_parser(saved):
    nlp = spacy.load(saved, exclude=["tagger"])
    nlp.add_pipe("sr_tagger", before=PARSER)
    examples, listener = read_examples(nlp)[:2], nlp.get_pipe(PARSER).model.layers[0]
    before = listener.predict([nlp(WORDS)])[0]
    for _ in range(2):  # `nlp.update` applies an encoder's gradient in the next step.
        assert nlp.update(examples, sgd=Adam(1e-4))["encoder"] > 0
    assert not np.allclose(listener.predict([nlp(WORDS)])[0], before, atol=1e-3)


def test_all_three_learn_together(saved):
    nlp = spacy.load(saved)
    tags = set(nlp.get_pipe("tagger").labels)
    unseen = read_examples(nlp)[shared.N_EXAMPLES :]
    first, second, *_ = (each for each in unseen if tags >= {token.tag_ for token in each.reference})
    losses = nlp.update([first, Example(nlp.make_doc(""), nlp.make_doc("")), second], sgd=Adam(1e-5))
    assert min(losses[name] for name in ("encoder", "tagger", PARSER)) > 0, losses


def test_a_listener_is_replaced_by_its_own_transformer(saved):
    nlp = spacy.load(saved)
    expected = outcome(nlp(WORDS))
    nlp.replace_listeners("encoder", PARSER, ["model.tok2vec"])
    assert nlp.get_pipe("encoder").listening_components == ["tagger"]
    assert outcome(nlp(WORDS)) == expected


def test_a_listener_without_a_transformer_cannot_train(package):
    nlp = spacy.blank("xx")
    nlp.add_pipe(PARSER, config={**UNTRAINED, "model": {**NETWORK, "encoder": LISTENERS[package]}})
    examples = read_examples(nlp)
    with pytest.raises(SrparseError, match="listens to a transformer"):
        nlp.initialize(lambda: examples)
        nlp.update(examples)
