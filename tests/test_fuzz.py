"""Damaged files, patterns and models give a result or one of our errors. SRPARSE_FUZZ multiplies the rounds."""

import contextlib
import copy
import json
import os
import random
import warnings
import zlib

import pytest
import srsly
from file_samples import DIALECTS, DOCUMENTS, GRAMMAR, TREEBANKS
from pipeline_helpers import OWL, ROOT, UNTRAINED, bare, sentence

from spacy_srparse import FormatError, SrparseError
from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.drawing import picture
from spacy_srparse.formats import TREEBANK_FORMATS, decoding, formatted, read_treebank
from spacy_srparse.formats.treebanks import ptb
from spacy_srparse.jobs.inputs import Reading, read_inputs
from spacy_srparse.jobs.job import Job
from spacy_srparse.parsers.context_free.derivations import derivations
from spacy_srparse.parsers.context_free.grammar import read_grammar
from spacy_srparse.parsers.context_free.search import build_forest
from spacy_srparse.patterns.syntax import compile_pattern
from spacy_srparse.scorers import model_file
from spacy_srparse.trees.cleaning import clean

ROUNDS = 100 * int(os.environ.get("SRPARSE_FUZZ", "1"))
MODELS = {
    f"{folder.name}/{name}": case
    for folder in sorted((ROOT / "tests/data").glob("format-*"))
    for name, case in json.loads((folder / "expected.json").read_text("utf8")).items()
}
PIECES = [*"()<>\"'=-_#|&!\t\n 0159²", "999999999999", "-1", "\\", "\u0663", "\u2028", "猫", "#500", "[", "]"]
VALUES = [None, -1, 0, 1, 2**15, 2**31, -(2**40), 1e30, float("nan"), "", "x", b"", [], {}, [[]], [-1], True]


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        start, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        piece = chance.choice(["", chance.choice(PIECES), text[other : other + chance.randint(1, 40)]])
        text = text[:start] + piece + text[start + chance.choice([0, 1, 1, 2, 20]) :]
    return text


def damage_data(data, chance):
    """Change one value, at any depth."""
    while True:
        key = chance.choice(list(data) if isinstance(data, dict) else range(len(data)))
        value = data[key]
        if not (value and isinstance(value, dict | list) and chance.random() < 0.9):
            break
        data = value
    if chance.random() < 0.4 or not value:
        data[key] = copy.deepcopy(chance.choice(VALUES))
    elif isinstance(value, bytes):
        is_packed = value[:1] == b"x"
        with contextlib.suppress(zlib.error):
            raw = bytearray(zlib.decompress(value) if is_packed else value) or bytearray(1)
            for _ in range(chance.randint(1, 5)):
                raw[chance.randrange(len(raw))] = chance.choice([0, 1, 127, 255, chance.randrange(256)])
            data[key] = zlib.compress(raw) if is_packed else bytes(raw)
    elif isinstance(value, str):
        data[key] = damaged(value, chance)
    elif isinstance(value, list):
        data[key] = chance.choice([value[1:], value[:-1], value * 2, value[::-1]])
    elif isinstance(value, int | float):
        data[key] = value + chance.choice([-1, 1, 16, -100])


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def outcomes(attempt, n_rounds=ROUNDS):
    """Both must occur, or the damage is too slight or too great to test much."""
    found = set()
    for seed in range(n_rounds):
        try:
            attempt(random.Random(seed))
            found.add("result")
        except SrparseError:
            found.add("error")
    return found


@pytest.mark.parametrize("format", TREEBANKS)
def test_treebanks(format, tmp_path):
    def attempt(chance):
        (tmp_path / "file").write_text(damaged(TREEBANKS[format], chance), "utf8")
        for item in read_treebank(tmp_path / "file", chance.choice([None, format])):
            picture(item, "svg"), picture(item, "text")
            for name in ("constituency", "discontinuous", "dependency"):
                with contextlib.suppress(SrparseError):
                    PARSERS[name].prepare(item)
            for name in TREEBANK_FORMATS:
                with contextlib.suppress(SrparseError):
                    list(formatted([item], name))

    assert outcomes(attempt) == {"result", "error"}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_documents(name, tmp_path):
    def attempt(chance):
        content = damaged(DOCUMENTS[name], chance).encode()
        (tmp_path / name).write_bytes(chance.choice([content] * 9 + [content + bytes(40)]))
        reading = Reading(column=chance.choice([None, None, "text", "2"]))
        for each in read_inputs(tmp_path / name, reading, Job()):
            assert all(text.encode() for text in getattr(each, "paragraphs", [each]))

    assert outcomes(attempt, 2 * ROUNDS) == {"result", "error"}


@pytest.mark.parametrize("content", DIALECTS)
def test_dialects_of_brackets(content):
    def attempt(chance):
        for tree in ptb.read(damaged(content, chance).split("\n"), "a test"):
            assert [leaf.index for leaf in tree.leaves()] == list(range(len(tree.leaves())))
            for name in ("ptb", "discbracket", "export", "tiger", "jsonl"):
                list(formatted(filter(None, [tree, clean(tree)]), name))

    assert outcomes(attempt) == {"result", "error"}


def test_grammars():
    def attempt(chance):
        grammar = read_grammar(damaged(GRAMMAR, chance).split("\n"), "a test")
        next(derivations(grammar, build_forest(grammar, ["Cafés", "close"]), 2))

    assert outcomes(attempt) == {"result", "error"}


def test_patterns():
    tree, pattern = next(ptb.read([OWL], "")), '@NP|/^V/i=a [<# __=b | !<+(VP) "," ] ?$.. (~a <-1 =b) : S'
    assert outcomes(lambda chance: compile_pattern(damaged(pattern, chance)).search(tree), 5 * ROUNDS) == {
        "result",
        "error",
    }


@pytest.mark.parametrize("name", [*MODELS, "format-2/tagger"])
def test_models(name):
    """The checksum is made to fit, so that the damage reaches the loader and the kernels."""
    case = MODELS.get(name, {"factory": "sr_tagger", "config": {}})
    nlp = bare(**{case["factory"]: {**UNTRAINED, **case["config"]}})
    component, payload = nlp.get_pipe(case["factory"]), (ROOT / f"tests/data/{name}.bin").read_bytes()[16:]

    def attempt(chance):
        data = srsly.msgpack_loads(payload)
        damage_data(data["weights"], chance)
        component.from_bytes(model_file.pack_model(data.pop("kind"), data))
        doc = nlp(sentence(nlp, "The old owl saw a mouse .", tags=["DT", "JJ", "NN", "VBD", "DT", "NN", "."]))
        for analysis in doc._.get(case["extension"]) if "extension" in case else ():
            analysis.to_string()

    assert outcomes(attempt, ROUNDS // 2) == {"result", "error"}


def test_limits_are_refused_by_name(tmp_path, monkeypatch):
    with pytest.raises(FormatError, match="100,000 deep"):
        list(ptb.read(["(S (NN owl) " + "(NP " * 200_000], "a test"))
    monkeypatch.setattr(decoding, "MAX_LINE_LENGTH", 100_000)
    monkeypatch.setattr(model_file, "MAX_UNPACKED_BYTES", 1000)
    (tmp_path / "file").write_text("owl " * 100_000)
    with pytest.raises(FormatError, match="longer than 100,000"):
        list(decoding.read_lines(tmp_path / "file"))
    with pytest.raises(ValueError, match="over 1,000 bytes"):
        model_file.inflate(zlib.compress(bytes(2000)))
    monkeypatch.undo()
    for width, n_words, limit in ((4, 100_001, "100,000"), (1000, 4001, "4,000")):
        nlp = bare(sr_constituency={"beam_width": width})
        with pytest.raises(SrparseError, match=f"has {n_words:,} words.*up to {limit}"):
            nlp(sentence(nlp, ["owl"] * n_words))
