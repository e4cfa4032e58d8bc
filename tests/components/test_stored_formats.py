"""Models and Docs saved in each released format must keep opening, and give the same trees. Never rewrite them."""

import json

import pytest
from pipeline_helpers import ROOT, UNTRAINED, bare
from spacy.tokens import DocBin
from spacy.vocab import Vocab

EXPECTED = {
    folder: json.loads((folder / "expected.json").read_text("utf8"))
    for folder in (ROOT / "tests/data").glob("format-*")
}
samples = pytest.mark.parametrize(
    ("folder", "name"),
    [
        pytest.param(folder, name, id=f"{folder.name}-{name}")
        for folder in sorted(EXPECTED)
        for name in EXPECTED[folder]
    ],
)


@samples
def test_a_saved_parser_gives_the_same_analyses(folder, name):
    case = EXPECTED[folder][name]
    nlp = bare(sr_sentencizer={}, sr_tagger=UNTRAINED, **{case["factory"]: {**UNTRAINED, **case["config"]}})
    nlp.get_pipe("sr_tagger").from_bytes((folder / "tagger.bin").read_bytes())
    nlp.get_pipe(case["factory"]).from_bytes((folder / f"{name}.bin").read_bytes())
    found = nlp(case["text"])._.get(case["extension"])
    assert [[each.to_string(), pytest.approx(each.score, abs=1e-4)] for each in found] == case["analyses"]


@samples
def test_a_saved_doc_gives_the_same_analyses(folder, name):
    docs = DocBin(store_user_data=True).from_disk(folder / "docs.spacy").get_docs(Vocab())
    case = EXPECTED[folder][name]
    found = dict(zip(EXPECTED[folder], docs, strict=True))[name]._.get(case["extension"])
    assert [[each.to_string(), each.score] for each in found] == case["analyses"]
