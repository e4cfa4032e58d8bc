"""Parsers on an encoder from the hub."""

import os
import pickle
import shutil
import subprocess
import sys

import pytest
import spacy
from pipeline_helpers import DEV, OWL, ROOT, TRAIN, brackets, sentence

import spacy_srparse
from spacy_srparse import ModelError, cli
from spacy_srparse.scorers.neural.hub import FOLDER_VARIABLE
from spacy_srparse.training import loop

SMALL = [
    "--initialize.components.sr_tagger.transformer.layers",
    "2",
    "--training.batcher.size",
    "80",
    "--threads",
    "1",
]


def command(encoder, output, steps, frequency):
    limits = [
        "--training.max_steps",
        steps,
        "--training.eval_frequency",
        frequency,
        "--corpora.dev.limit",
        10,
    ]
    return [
        "train",
        "constituency",
        TRAIN,
        DEV,
        "--transformer",
        encoder,
        "--output",
        output,
        *SMALL,
        *limits,
    ]


@pytest.fixture(scope="module")
def trained(hub, tmp_path_factory):
    folder = tmp_path_factory.mktemp("transformer") / "pipeline"
    assert cli.main(list(map(str, command(hub, folder, 90, 90)))) == 0
    return folder


@pytest.fixture(scope="module")
def teacher(hub):
    nlp = spacy_srparse.load("en_trf", config={"function_tags": True})
    for factory in ("sr_discontinuous", "sr_dependency"):
        nlp.add_pipe(factory, config={"pretrained": "en_trf"})
    return nlp


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    return done.stdout + done.stderr


def test_a_trained_pipeline_is_small_loads_and_pickles(trained):
    nlp = spacy.load(trained)
    assert nlp.meta["performance"]["bracket_f"] > 0.9
    assert sum(path.stat().st_size for path in trained.rglob("*.bin")) < 10e6
    for each in (nlp, pickle.loads(pickle.dumps(nlp))):
        assert brackets(each("The owl saw a mouse.")) == [f"(ROOT {OWL})"]


def test_every_token_gets_a_leaf_at_any_length(trained):
    nlp = spacy.load(trained)
    words = ["The", "\u200b", "owl", "\x07", "[SEP]", "x" * 5000, "saw"] * 150
    assert nlp(sentence(nlp, words))._.trees[0].leaf_labels() == words


def test_a_resumed_run_ends_as_an_unbroken_one(hub, srparse, monkeypatch, tmp_path):
    srparse(*command(hub, "unbroken", 6, 3))
    save = loop.save_checkpoint

    def save_and_stop(models, optimizer, n_done, scores, path):
        save(models, optimizer, n_done, scores, path)
        if n_done == 4:
            raise OSError("the disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(loop, "save_checkpoint", save_and_stop)
        assert "--resume" in srparse(*command(hub, "resumed", 6, 3), status=1).err
    srparse(*command(hub, "resumed", 6, 3), "--resume")
    for name in ("sr_tagger", "sr_constituency"):
        one, other = ((tmp_path / each / name / "model.bin").read_bytes() for each in ("unbroken", "resumed"))
        assert one == other


def test_the_base_may_come_from_a_folder_if_it_is_the_same(hub, trained, tmp_path):
    import transformers

    model = transformers.AutoModel.from_pretrained(hub)
    model.save_pretrained(tmp_path / "same")
    transformers.AutoTokenizer.from_pretrained(hub).save_pretrained(tmp_path / "same")
    shutil.copytree(tmp_path / "same", tmp_path / "other")
    next(model.parameters()).data[5, 5] += 1
    model.save_pretrained(tmp_path / "other")
    encoder = spacy.load(trained).get_pipe("sr_tagger").require_weights().encoder

    def load_from(name):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv(FOLDER_VARIABLE, str(tmp_path / name))
            return type(encoder).from_dict(encoder.to_dict()).require_base()

    assert load_from("same")[0].width == 384
    for name, message in (
        ("other", "adapters do not fit"),
        ("missing", "no folder"),
        (".", "holds no transformer"),
    ):
        with pytest.raises(ModelError, match=message):
            load_from(name)


def test_without_a_copy_or_a_connection_the_error_says_what_to_do(hub, tmp_path):
    code = "import spacy_srparse; spacy_srparse.load('en_trf')"
    printed = run_python(code, HF_HUB_OFFLINE="1", HF_HUB_CACHE=str(tmp_path))
    assert "ModelError: The transformer FacebookAI/roberta-base" in printed
    assert FOLDER_VARIABLE in printed


def test_only_a_transformer_needs_the_extra():
    code = (
        "import sys; sys.modules.update(torch=None, transformers=None); import spacy_srparse; "
        "print(spacy_srparse.load('en')('Owls hoot.')._.trees[0].label); spacy_srparse.load('en_trf')"
    )
    printed = run_python(code)
    assert printed.startswith("ROOT")
    assert "spacy-srparse[transformers]" in printed


def test_a_missing_gpu_is_named(srparse):
    assert "--gpu-id 63" in srparse(*command("any", "out", 1, 1), "--gpu-id", 63, status=1).err


def test_en_trf_gives_phrases_functions_gaps_and_dependencies(teacher):
    doc = teacher("Herons wade. What did the heron catch?")
    assert brackets(doc)[0] == "(ROOT (S (NP-SBJ (NNS Herons)) (VP (VBP wade)) (. .)))"
    gapped = [node.leaf_labels() for node in doc._.disco_trees[1].subtrees() if node.label == "VP"]
    assert ["What", "catch"] in gapped
    assert (doc[3].dep_, doc[3].head.text) == ("obj", "catch")


def test_a_model_that_never_saw_links_ignores_them(teacher):
    docs = [teacher.make_doc("Herons catch fish with spears.") for _ in range(2)]
    docs[0]._.alignment = [(0, 0), (1, 4), (2, 1), (3, 2), (4, 3)]
    assert len({teacher(doc)._.dep_trees[0].score for doc in docs}) == 1


def test_a_sentences_score_does_not_depend_on_its_neighbours(teacher):
    texts = ["We don't know.", "They can't swim.", "It rained all day, so nobody came."]
    alone = [teacher(text)._.trees[0].score for text in texts]
    assert [tree.score for tree in teacher(" ".join(texts))._.trees] == pytest.approx(alone, abs=1e-4)
