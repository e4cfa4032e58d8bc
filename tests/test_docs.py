"""The manual's examples run, and print what it says they print."""

import io
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
import spacy
from pipeline_helpers import DEV, OWL, ROOT, SMALL_ENCODER, TEXT, TRAIN, brackets

from spacy_srparse.formats import read_treebank, write_treebank

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
QUICK_TRAINING = ["--training.max_steps", "1", "--training.max_epochs", "1"]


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
        if re.search(r'(load\(|": |--model )"?en_trf|--transformer', example):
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
    write_treebank(read_treebank(DEV), "tiger.xml")
    Path("corpus").mkdir()
    for name in ("news.txt", "corpus/news.txt"):
        Path(name).write_text(TEXT)
    for grammar in blocks(page, "cfg"):
        Path("toy.cfg").write_text(grammar)
    for line in (line for block in blocks(page, "sh") for line in block.splitlines()):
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
