"""The main jobs, for a package that is installed with no extras. Run by `.ci/wheel`, `.ci/lowest` and cibuildwheel."""

import contextlib
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import spacy

DATA = Path(__file__).resolve().parent / "data"
TEXT = "The owl saw a mouse."
TREE = "(ROOT (S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN mouse))) (. .)))"


def python(*arguments, **settings):
    return subprocess.check_output([sys.executable, *map(str, arguments)], text=True, **settings)


def srparse(*arguments):
    from spacy_srparse import cli

    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert cli.main(list(map(str, arguments))) == 0
    return printed.getvalue()


def check_library():
    nlp = spacy.blank("en")  # The factories are found with no import.
    nlp.add_pipe("sr_sentencizer")
    nlp.add_pipe("sr_constituency", config={"pretrained": "en_accurate", "constraints": "wanted"})
    assert not Path(sys.modules["spacy_srparse"].__file__).is_relative_to(
        DATA.parent.parent / "spacy_srparse"
    )
    doc = nlp.make_doc(TEXT)
    doc.spans["wanted"] = [doc[2:4]]
    assert "saw a" in [match.text for match in nlp(doc)._.search("__")]


def check_commands():
    Path("in.txt").write_text(TEXT)
    Path("toy.cfg").write_text("S -> 'The' 'owl' 'saw' 'a' 'mouse' '.'")
    assert python("-m", "spacy_srparse", "parse", "in.txt", "--processes", 2).strip() == TREE
    for parser, expected in (("discontinuous", "1=owl"), ("dependency", "nsubj"), ("hpsg", "ARG1")):
        assert expected in srparse("parse", "in.txt", "--parser", parser)
    assert srparse("search", "NP > VP", "in.txt") == "(NP (DT a) (NN mouse))\n"
    assert "<svg" in srparse("draw", "in.txt", "--format", "html")
    assert "reduce S" in srparse("parse", "in.txt", "--grammar", "toy.cfg", "--trace")


def check_neural_training():
    steps = ("--training.max_steps=20", "--training.eval_frequency=10", "--training.batcher.size=100")
    treebank = DATA / "train.conllu"
    srparse("train", "dependency", treebank, treebank, "--neural", *steps, "--output", "network")
    assert "\troot\t" in srparse("parse", "in.txt", "--model", "network").lower()


def check_training_and_packaging():
    srparse("train", "constituency", DATA / "train.mrg", DATA / "dev.mrg", "--output", "trained")
    Path("packages").mkdir()
    options = ("--name", "owls", "--version", "1.0.0", "--build", "none")
    python("-m", "spacy", "package", "trained", "packages", *options)
    python("-m", "pip", "install", "-q", "--no-deps", "--target", "site", Path("packages/en_owls-1.0.0"))
    program = f"import spacy; print(spacy.load('en_owls')({TEXT!r})._.trees[0])"
    packaged = python("-c", program, env={**os.environ, "PYTHONPATH": "site"})
    assert packaged == srparse("parse", "in.txt", "--model", "trained")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check_library()
        check_commands()
        check_neural_training()
        check_training_and_packaging()
        os.chdir(DATA)  # Windows cannot remove the working folder.
    print(f"The installed package works with spaCy {spacy.__version__}.")
