import gzip
import io
import json
import shutil
import subprocess
import sys

import pytest
import spacy
from pipeline_helpers import DEV, OWL, ROOT, TRAIN, bare

from spacy_srparse import cli
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.jobs import job

TREE = f"(ROOT {OWL})\n"
FLAT = "(X (XX The) (XX owl) (XX saw) (XX a) (XX mouse) (XX .))\n"
BROKEN = TREE * 2999 + TREE[:-2] + "\n" + TREE


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def run(capsys, english, monkeypatch):
    """Gives the output of a command that succeeds, and the last message of one that is meant to fail."""
    monkeypatch.setattr(job, "bundled_pipeline", lambda *_: english)
    parser = english.get_pipe("sr_constituency")
    for setting in ("beam_width", "n_threads", "max_tags"):
        monkeypatch.setattr(parser, setting, getattr(parser, setting))

    def run(*arguments, status=0):
        capsys.readouterr()
        job._load.cache_clear()
        try:
            found = cli.main(list(map(str, arguments)))
        except SystemExit as stop:
            found = stop.code
        out, err = capsys.readouterr()
        assert found == status, err
        if status == 0:
            return out
        assert out == ""
        return err[err.index("error: ") :]

    yield run
    job._load.cache_clear()
    for name in english.disabled:
        english.enable_pipe(name)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("trained") / "model"
    options = ["--output", str(path), "--threads", "2", "--training.max_epochs", "8"]
    assert cli.main(["train", "constituency", str(TRAIN), str(DEV), *options]) == 0
    return path


def words(output):
    return [" ".join(leaf.word for leaf in tree.leaves()) for tree in ptb.read(output.splitlines(), "output")]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_as_a_program():
    result = subprocess.run(
        [sys.executable, "-m", "spacy_srparse", "parse"],
        input="The owl saw a mouse. Zoë left.",
        capture_output=True,
        encoding="utf8",
        cwd=ROOT,
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith(TREE)
    assert words(result.stdout)[1:] == ["Zoë left ."]


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (None, ["Owls hoot .", "We do n't care", "Go ."]),
        ("text", ["Owls hoot .", "We do n't care", "Go ."]),
        ("lines", ["Owls hoot . We", "do n't care", "Go ."]),
        ("tokens", ["Owls hoot. We", "don't care", "Go."]),
    ],
)
def test_parse_text(run, write, format, expected):
    options = ["--input-format", format] if format else []
    assert words(run("parse", write("in", "Owls hoot. We\ndon't care\n\nGo.\n"), *options)) == expected


def test_parse_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"The owl saw a mouse.")))
    assert run("parse") == TREE


@pytest.mark.parametrize("content", ["", " \n\n"])
def test_parse_nothing(run, write, content):
    assert run("parse", write("in", content)) == ""


@pytest.mark.parametrize("source", ["bank/flat.mrg", "bank", "flat.spacy"])
def test_parse_ignores_a_treebanks_analyses(run, write, source):
    run("convert", write("bank/flat.mrg", FLAT * 2), "flat.spacy")
    assert run("parse", source) == TREE * 2


@pytest.mark.parametrize("source", ["in.mrg", "in.spacy"])
def test_parse_with_gold_tags(run, write, source):
    run("convert", write("in.mrg", TREE.replace("NN owl", "NNP owl")), "in.spacy")
    assert "(NNP owl)" in run("parse", source, "--gold-tags")


ENCODINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: f"\n\n{text}\n".replace("\n", "\r\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text", ["The café shut.\n", "(S (NP (NN Café)) (VP (VBD shut)))\n"], ids=["text", "ptb"]
)
def test_parse_any_encoding(run, write, encoding, text):
    clean = run("parse", write("clean", text))
    assert "afé" in clean
    assert run("parse", write("odd", ENCODINGS[encoding](text))) == clean


def test_parse_options(run, write, tmp_path):
    path = write("in", "The owl saw a mouse.")
    assert run("parse", path, "--beam", 16, "--threads", 2, "--output-format", "ptb", "--output", "out") == ""
    assert (tmp_path / "out").read_text() == TREE


def test_parse_behind_a_pipeline_without_a_parser(run, write, tmp_path):
    bare().to_disk(tmp_path / "blank")
    assert run("parse", write("in", "The owl saw a mouse ."), "--model", "blank") == TREE


def test_train_parse_evaluate(run, model):
    run("parse", DEV, "--model", model, "--output", "predicted.mrg")
    f1 = json.loads(run("evaluate", DEV, "predicted.mrg", "--json"))["f1"]
    assert f1 > 80
    assert f1 == pytest.approx(
        100 * spacy.util.load_meta(model / "meta.json")["performance"]["bracket_f"], abs=0.01
    )


def test_train_leaves_only_a_portable_pipeline(model):
    assert names(model.parent) == ["model"]
    config = spacy.util.load_config(model / "config.cfg")
    assert config["training"]["max_epochs"] == 8
    assert config["components"]["sr_constituency"]["n_threads"] == 1
    assert str(TRAIN) not in config.to_str()


def test_train_replaces_a_pipeline(run, model, tmp_path):
    shutil.copytree(model, tmp_path / "out")
    run("convert", TRAIN, "train.spacy")
    options = ["--output", "out", "--lang", "xx", "--gold-tags", "--training.max_epochs=2"]
    assert run("train", "constituency", "train.spacy", DEV, *options) == ""
    assert names(tmp_path) == ["out", "train.spacy"]
    assert spacy.util.load_meta(tmp_path / "out" / "meta.json")["lang"] == "xx"
    assert words(run("parse", DEV, "--model", "out", "--gold-tags")) == words(DEV.read_text())


def test_train_spares_other_folders(run, write):
    notes = write("out/notes.txt", "Mine.")
    assert "left alone" in run("train", "constituency", TRAIN, DEV, "--output", "out", status=1)
    assert notes.read_text() == "Mine."


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent", DEV], "absent"),
        ([TRAIN, "broken.mrg"], "broken.mrg:1"),
        ([TRAIN, DEV, "--lang", "qq"], "qq"),
        ([TRAIN, DEV, "--epochs", "3"], "--epochs"),
        ([TRAIN, DEV, "--nowhere.key", "3"], "nowhere"),
        ([TRAIN, DEV, "--config", "absent.cfg"], "absent.cfg"),
        ([TRAIN, DEV, "--components.sr_constituency.beam_width", "0"], "beam_width"),
        ([TRAIN, DEV, "--training.max_epochs", "many"], "max_epochs"),
    ],
)
def test_failed_training_leaves_nothing(run, write, tmp_path, arguments, message):
    write("broken.mrg", TREE[:-2])
    assert message in run("train", "constituency", *arguments, "--output", "out", status=1)
    assert names(tmp_path) == ["broken.mrg"]


def test_evaluate(run, write):
    files = write("gold", TREE), write("predicted", TREE.replace("(VP", "(PP"))
    scores = json.loads(run("evaluate", *files, "--json"))
    assert (scores["f1"], scores["precision"], scores["recall"]) == (75, 75, 75)
    assert dict(line.split() for line in run("evaluate", *files).splitlines())["f1"] == "75.00"


@pytest.mark.parametrize("predicted", [TREE, TREE + TREE.replace("owl", "cat"), TREE * 3], ids=range(3))
def test_evaluate_names_the_first_sentence_out_of_step(run, write, predicted):
    message = run("evaluate", write("gold", TREE * 2), write("predicted", predicted), status=1)
    assert f"sentence {max(2, predicted.count('ROOT'))}" in message.lower()


def test_convert_round_trip(run):
    run("convert", TRAIN, "train.spacy")
    assert run("convert", "train.spacy", "-") == TRAIN.read_text()
    assert json.loads(run("evaluate", "train.spacy", TRAIN, "--json"))["f1"] == 100


def test_convert_cleans_only_when_asked(run, write):
    path = write("in.mrg", "( (S (NP-SBJ (-NONE- *))\n     (VP (VB Run))) )\n")
    assert run("convert", path, "-") == "(ROOT (S (NP-SBJ (-NONE- *)) (VP (VB Run))))\n"
    assert run("convert", path, "-", "--clean") == "(ROOT (S (VP (VB Run))))\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["convert", "in.mrg", "out.mrg"],
        ["convert", "in.mrg", "out.spacy"],
        ["parse", "in.mrg", "--output", "out.mrg"],
    ],
    ids=" ".join,
)
def test_a_late_error_leaves_no_partial_output(run, write, tmp_path, arguments):
    write("in.mrg", BROKEN)
    old = write("out.mrg", "Old.")
    assert "in.mrg:3000: unbalanced" in run(*arguments, status=1)
    assert names(tmp_path) == ["in.mrg", "out.mrg"]
    assert old.read_text() == "Old."


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 2, "required"),
        (["parse", "--beam", "0"], 2, "--beam"),
        (["parse", "--bean", "2"], 2, "--bean"),
        (["parse", "--input-format", "yaml"], 2, "yaml"),
        (["parse", "absent"], 1, "absent"),
        (["parse", "prose", "--model", "absent"], 1, "absent"),
        (["parse", "prose", "--gold-tags"], 1, "needs a treebank"),
        (["parse", "prose", "--beam", "99999"], 1, "beam"),
        (["parse", "prose", "--encoding", "runes"], 1, "runes"),
        (["parse", "prose", "--output", "absent/out"], 1, "absent/out"),
        (["parse", "prose", "--input-format", "ptb"], 1, "no trees"),
        (["parse", "bad.spacy"], 1, "bad.spacy"),
        (["evaluate", "prose", "prose"], 1, "no trees"),
        (["convert", "absent.spacy", "out.mrg"], 1, "absent.spacy"),
    ],
)
def test_errors(run, write, arguments, status, message):
    write("prose", "Owls hoot.")
    write("bad.spacy", "Owls hoot.")
    assert message in run(*arguments, status=status)


def test_a_truncated_model(run, write, model, tmp_path):
    file = shutil.copytree(model, tmp_path / "cut") / "sr_constituency" / "model.bin"
    file.write_bytes(file.read_bytes()[:-100])
    assert "truncated" in run("parse", write("in", "Owls hoot."), "--model", "cut", status=1)
