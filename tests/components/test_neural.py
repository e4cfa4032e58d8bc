"""The neural scorer as users meet it: training, encoders, saving and resuming."""

import pickle

import numpy as np
import pytest
import spacy
from pipeline_helpers import CNN, DEV, ROOT, TRAIN, UNTRAINED, bare, brackets, read_examples, sentence
from spacy.training import loop
from spacy.util import fix_random_seed
from thinc.api import Adam

from spacy_srparse import ModelError, SrparseError

SMALL = {"embed_width": 16, "lstm_width": 16, "lstm_depth": 1, "hidden_width": 32}
NETWORK = {"@architectures": "spacy_srparse.NeuralScorer.v1", **SMALL}
LISTENER = {"@architectures": "spacy.Tok2VecListener.v1", "width": 24, "upstream": "*"}
WORDS = "The owl saw a mouse ."


def trained(kind="constituency", n_steps=60, before=None, model=NETWORK, **config):
    fix_random_seed(0)
    factory = f"sr_{kind}"
    parser = {**UNTRAINED, "model": model, **config}
    nlp = bare(sr_sentencizer={}, **(before or {}), sr_tagger=UNTRAINED, **{factory: parser})
    examples = read_examples(
        nlp, ROOT / "tests/data/train.conllu" if kind == "dependency" else TRAIN, parser=kind
    )
    nlp.initialize(lambda: examples)
    optimizer = Adam(0.01)
    for _ in range(n_steps):
        nlp.update(examples, sgd=optimizer)
    return nlp, examples


@pytest.fixture(scope="module")
def shared():
    return trained(
        before={"tok2vec": {"model": CNN}}, model={**NETWORK, "encoder": LISTENER, "lstm_depth": 0}
    )


@pytest.mark.parametrize(
    ("kind", "config", "score"),
    [
        ("constituency", {}, "bracket_f"),
        ("discontinuous", {}, "disco_f"),
        ("dependency", {}, "dep_las"),
        ("dependency", {"algorithm": "arc-eager"}, "dep_las"),
        ("dependency", {"algorithm": "swap"}, "dep_las"),
        ("constituency", {"model": {**NETWORK, "encoder": CNN}}, "bracket_f"),
    ],
)
def test_learns_and_is_saved(kind, config, score, tmp_path):
    nlp, examples = trained(kind, **config)
    expected = nlp.evaluate(examples)[score]
    assert expected > 0.9
    nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert copy.get_pipe(f"sr_{kind}").to_bytes() == nlp.get_pipe(f"sr_{kind}").to_bytes()
        assert copy.evaluate(examples)[score] == expected


def test_the_treebanks_morphology_is_not_learnt_unasked():
    nlp, examples = trained(n_steps=0)
    parser, saved = nlp.get_pipe("sr_constituency"), []
    for features in ("", "Number=Sing"):
        for example in examples:
            example.reference[0].set_morph(features)
        fix_random_seed(0)
        parser.initialize(lambda: examples, nlp=nlp)
        saved.append(parser.to_bytes())
    assert saved[0] == saved[1]


def test_a_shared_tok2vec_learns_from_the_parser(shared):
    nlp, examples = shared
    encoder = nlp.get_pipe("tok2vec")
    assert encoder.listening_components == ["sr_constituency"]
    assert nlp.evaluate(examples)["bracket_f"] > 0.9
    before = encoder.model.to_bytes()
    assert nlp.update(examples, sgd=Adam(1e-5))["tok2vec"] > 0
    assert encoder.model.to_bytes() != before


def test_a_listener_is_never_fed_zeros(shared, tmp_path):
    nlp = shared[0]
    expected = nlp(WORDS)._.trees[0].score
    assert nlp.get_pipe("sr_constituency")(sentence(nlp, WORDS))._.trees[0].score == expected
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)(WORDS)._.trees[0].score == expected
    with pytest.raises(SrparseError, match="listens to a tok2vec"):
        spacy.load(tmp_path, exclude=["tok2vec"])(WORDS)
    assert brackets(nlp("The owl  saw a mouse .")) == brackets(nlp(WORDS))


def test_weights_that_need_an_encoder_say_so(shared):
    with pytest.raises(ModelError, match="trained with an encoder"):
        bare(sr_constituency={}).get_pipe("sr_constituency").from_bytes(
            shared[0].get_pipe("sr_constituency").to_bytes()
        )


def test_the_averages_are_saved_while_they_are_in_use():
    nlp, examples = trained(n_steps=0)
    optimizer, parser = Adam(0.01, use_averages=True), nlp.get_pipe("sr_constituency")
    for _ in range(3):
        nlp.update(examples, sgd=optimizer)
    latest = parser.to_bytes()
    with nlp.use_params(optimizer.averages):
        assert parser.to_bytes() != latest
    assert parser.to_bytes() == latest


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ({"model": {**NETWORK, "lstm_width": 20}}, "multiple of 16"),
        ({"model": CNN}, "as its `encoder`"),
        ({"kind": "dependency", "algorithm": "mst"}, "arc-standard"),
    ],
)
def test_bad_settings_are_named(config, cause):
    with pytest.raises(SrparseError, match=cause):
        trained(n_steps=0, **config)


def test_weights_that_have_blown_up_still_give_a_tree():
    nlp = trained(n_steps=0)[0]
    nlp.get_pipe("sr_constituency").model.get_param("slots.bias")[:] = np.inf
    assert len(nlp(WORDS)._.trees[0].leaves()) == 6


def test_a_resumed_training_ends_with_the_same_weights(srparse, tmp_path, monkeypatch):
    sizes = [f"--components.sr_constituency.model.{name}={size}" for name, size in SMALL.items()]
    steps = ["--training.max_steps=40", "--training.eval_frequency=10", "--training.batcher.size=40"]
    command = ["train", "constituency", TRAIN, DEV, "--neural", *sizes, *steps, "--output"]
    assert "no checkpoint" in srparse(*command, "cut", "--resume", status=1).err
    srparse(*command, "whole")
    calls, subdivide = iter(range(15)), loop.subdivide_batch

    def interrupt(*arguments):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return subdivide(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(loop, "subdivide_batch", interrupt)
        assert "--resume" in srparse(*command, "cut", status=130).err
    assert (
        "settings of the first run"
        in srparse(*command, "cut", "--resume", "--training.dropout=0.1", status=1).err
    )
    log = srparse(*command, "cut", "--resume").err
    assert [line.split()[1] for line in log.splitlines() if line[:3].strip().isdigit()] == ["20", "30", "40"]
    whole, cut = ((tmp_path / name / "sr_constituency/model.bin").read_bytes() for name in ("whole", "cut"))
    assert whole == cut
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cut", "whole"]
