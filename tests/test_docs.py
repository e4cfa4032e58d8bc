"""The manual's examples run, and print what it says they print."""

import argparse
import inspect
import io
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
import spacy
from pipeline_helpers import DEV, OWL, ROOT, SMALL_ENCODER, TEXT, TRAIN, brackets

import spacy_srparse
from spacy_srparse.cli import COMMANDS
from spacy_srparse.formats import read_treebank, write_treebank

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
QUICK_TRAINING = ["--training.max_steps", "1", "--training.max_epochs", "1"]
FACTORIES = ("sentencizer", "tagger", "constituency", "discontinuous", "dependency", "hpsg")
CONLLU = "1\tOwls\t_\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n2\tsleep\t_\tVERB\tVBP\t_\t0\troot\t_\t_\n\n"


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf8"), re.MULTILINE | re.DOTALL)
    return [text for kind, text in found if kind == language]


def pages_with(*languages):
    found = [page for page in PAGES if any(blocks(page, language) for language in languages)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pytest.fixture
def require_models(request, lacking, monkeypatch):
    """Checks that the models which an example loads can be had."""
    # A copy of the pipeline may be packaged under a longer name.
    copies = sorted(name for name in spacy.util.get_installed_models() if name.startswith("en_core_web_sm"))
    load = spacy.load
    monkeypatch.setattr(
        spacy, "load", lambda name, **rest: load(copies[0] if name == "en_core_web_sm" else name, **rest)
    )

    def require(example):
        if 'load("en_core_web_sm"' in example and not copies:
            lacking("en_core_web_sm is not installed.")
        if re.search(r'(load\(|": |--model )"?en_trf|--transformer|--translations', example):
            request.getfixturevalue("hub")

    return require


@pages_with("python")
def test_python(page, capsys, require_models, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in blocks(page, "python"):
        require_models(code)
        exec(code, names)
        printed = capsys.readouterr().out.splitlines()
        for expected in re.findall(r"print\(.*\)  # (.*)", code):
            assert expected in printed


def test_the_example_with_spacys_pipeline_parses(require_models):
    examples = [code for page in PAGES for code in blocks(page, "python") if 'load("en_core_web_sm")' in code]
    require_models(examples[0])
    exec(examples[0], names := {})
    nlp = names["nlp"]
    assert {"tok2vec", "tagger", "parser", "sr_constituency"} <= set(nlp.pipe_names)
    assert brackets(nlp(TEXT))[0] == f"(ROOT {OWL})"
    expected = nlp(TEXT)._.trees[0].score
    nlp.add_pipe("doc_cleaner", before="sr_constituency")
    assert nlp(TEXT)._.trees[0].score == pytest.approx(expected, abs=1e-3)


@pages_with("sh", "")
def test_commands(page, srparse, require_models, monkeypatch):
    for name, source in {"train": TRAIN, "dev": DEV, "test": DEV}.items():
        shutil.copy(source, f"{name}.mrg")
        write_treebank(read_treebank(source), f"{name}.export")
        Path(f"{name}.conllu").write_text(CONLLU * 12)
        Path(f"{name}.de").write_text("Eulen schlafen\n" * 12)
    Path("english.txt").write_text("The owl saw a mouse.\n")
    Path("german.txt").write_text("Die Eule sah eine Maus.\n")
    write_treebank(read_treebank(DEV), "tiger.xml")
    Path("corpus").mkdir()
    for name in ("news.txt", "corpus/news.txt", "sample.txt", "check.txt"):
        Path(name).write_text(TEXT)
    for grammar in blocks(page, "cfg"):
        Path("toy.cfg").write_text(grammar)
    for line in (line for block in blocks(page, "sh") for line in block.replace("\\\n", "").splitlines()):
        if line.startswith("srparse ") and "--scheduler" not in line:  # test_jobs.py has a cluster.
            arguments = shlex.split(line, comments=True)[1:]
            require_models(shlex.join(arguments))
            if "--transformer" in arguments:
                arguments[arguments.index("--transformer") + 1] = SMALL_ENCODER
            srparse(*arguments, *QUICK_TRAINING * (arguments[0] == "train"))
    for block in blocks(page, ""):
        if session := re.match(r'\$ echo "(.*)" \| srparse (.*)\n', block):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(session[1].encode())))
            printed = srparse(*shlex.split(session[2])).out
            assert all(part in printed for part in block[session.end() :].split("...\n"))


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "spacy_srparse/models/README.md"], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def is_named(name, page):
    return re.search(rf"`[^`]*(?<![\w-]){name}(?![\w-])", (ROOT / "docs" / page).read_text("utf8"))


@pytest.mark.parametrize("name", spacy_srparse.__all__)
def test_a_public_name_has_a_docstring_and_an_entry(name):
    assert getattr(spacy_srparse, name).__doc__
    assert is_named(name, "api.md")


@pytest.mark.parametrize("factory", FACTORIES)
def test_every_setting_has_an_entry(factory):
    nlp = spacy.blank("en")
    component = nlp.add_pipe(f"sr_{factory}")
    settings = nlp.get_factory_meta(f"sr_{factory}").default_config
    assert [name for name in settings if not is_named(name, "api.md")] == []
    if factory not in ("sentencizer", "hpsg"):
        starting = inspect.signature(component.initialize).parameters.keys() - {"get_examples", "nlp"}
        assert [name for name in starting if not is_named(name, "training-settings.md")] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_has_an_entry(command):
    COMMANDS[command].add_arguments(parser := argparse.ArgumentParser(add_help=False))
    options = re.findall(r"--[a-z-]+", parser.format_usage())
    assert [name for name in options if not is_named(name, "cli.md")] == []
