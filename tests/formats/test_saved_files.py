"""Every reader gives the clean file's result for a file as people save it."""

import gzip
import io
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from file_samples import GRAMMAR, TREEBANKS

from spacy_srparse import FormatError
from spacy_srparse.formats import read_treebank, text

OUTPUTS = {"conllu": "conllu", "conllx": "conllu", "jsonl": "jsonl"}
# The content, and the command with None for its file.
READERS = {
    **{
        name: (content, ["convert", None, "-", "--output-format", OUTPUTS.get(name, "discbracket")])
        for name, content in TREEBANKS.items()
    },
    "text": ("The café near the barn\nwas closed.\n", ["parse", None]),
    "grammar": (GRAMMAR, ["parse", "words.txt", "--grammar", None]),
    "alignments": (
        "0-0 1-1\n1-0\n",
        ["convert", "two.conllu", "-", "--alignments", None, "--skip-blank-lines"],
    ),
}
FORMS = {
    "BOM": lambda content: content.encode("utf-8-sig"),
    "UTF-16": lambda content: content.encode("utf-16"),
    "Windows-1252": lambda content: content.encode("cp1252"),
    "CRLF": lambda content: content.replace("\n", "\r\n").encode(),
    "blank lines": lambda content: f"\n \n{content}\n\n".replace("\n\n", "\n\n\n").encode(),
    "licence": lambda content: (
        f"Owl corpus (version 2)\nCopyright 2020-2024, see LICENSE.\n\n{content}".encode()
    ),
    "trailing spaces": lambda content: content.replace("\n", "  \n").encode(),
    "no last line end": lambda content: content.rstrip().encode(),
    "gzip": lambda content: gzip.compress(content.encode()),
}


@pytest.fixture(params=READERS)
def reader(request, srparse):
    content, command = READERS[request.param]
    Path("words.txt").write_text("Cafés close", "utf8")
    Path("two.conllu").write_text(TREEBANKS["conllu"], "utf8")

    def read(name, data=None):
        if data is not None:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(data)
        return srparse(*(word or name for word in command)).out

    read.kind, read.content, read.expected = request.param, content, read("clean", content.encode())
    assert "é" in read.expected
    return read


@pytest.mark.parametrize("form", FORMS)
def test_forms(reader, form):
    found = reader("saved", FORMS[form](reader.content))
    # A title above prose is prose too.
    assert (
        found.endswith(reader.expected)
        if (reader.kind, form) == ("text", "licence")
        else found == reader.expected
    )


def test_places(reader, monkeypatch):
    data = reader.content.encode()
    assert reader("folder/DATA.TXT", data) == reader("folder") == reader.expected
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert reader("-") == reader.expected


def test_blank_lines_among_alignments_name_the_flag(srparse):
    Path("two.conllu").write_text(TREEBANKS["conllu"], "utf8")
    Path("links").write_text("0-0\n\n1-0\n")
    assert (
        "--skip-blank-lines"
        in srparse("convert", "two.conllu", "out.conllu", "--alignments", "links", status=1).err
    )


def test_a_compound_broken_by_wrapping_is_joined():
    lines = ["A well-", "known pre-", "and post-war owl -", "a bird."]
    assert list(text.paragraphs(lines)) == ["A well-known pre- and post-war owl - a bird."]


def test_output_is_utf8_in_any_locale_and_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "trees.mrg").write_text("(NP (NN 猫))\n" * 20_000, "utf8")
    environment = {**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "spacy_srparse", "draw", tmp_path / "trees.mrg"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment) as run:
        assert run.stdout.readline().decode().strip() == "ROOT ── NP ── NN 猫"
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


@pytest.mark.parametrize("format", TREEBANKS)
def test_an_error_has_its_file_and_line(format, tmp_path):
    path = tmp_path / "a: b"
    path.write_text(TREEBANKS[format].rstrip()[:-9], "utf8")
    with pytest.raises(FormatError) as caught:
        list(read_treebank(path, format))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.filename == str(path)
    assert 1 <= error.lineno <= TREEBANKS[format].count("\n") + 1
    assert str(error).startswith(f"{path}:{error.lineno}: ")
