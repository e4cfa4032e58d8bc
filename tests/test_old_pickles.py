"""Pickles made by release 0.1.0 must keep loading. Never rewrite them."""

import gzip
import json
import pickle
import subprocess
import sys
from importlib import import_module

import pytest
from pipeline_helpers import ROOT

from spacy_srparse import Constituent
from spacy_srparse.old_pickles import MOVED

FOLDER = ROOT / "tests" / "data" / "pickles-0.1.0"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf8"))


def load(name):
    return pickle.loads(gzip.decompress((FOLDER / f"{name}.pickle.gz").read_bytes()))


def analyses(doc):
    return {name: doc._.get(name)[0].to_string() for name in EXPECTED["analyses"]}


def test_a_pipeline_keeps_its_settings_and_parses_as_before():
    nlp = load("pipeline")
    assert nlp.get_pipe("sr_constituency").beam_width == 3
    assert nlp.get_pipe("sr_hpsg").max_backtracks == 7
    for each in (nlp, pickle.loads(pickle.dumps(nlp))):
        doc = each(EXPECTED["text"])
        assert analyses(doc) == EXPECTED["analyses"]
        assert [chunk.text for chunk in doc.noun_chunks] == EXPECTED["noun_chunks"]


def test_a_neural_pipeline_parses_as_before():
    assert load("neural")(EXPECTED["text"])._.trees[0].to_string() == EXPECTED["neural"]


def test_a_doc_its_trees_and_the_extensions_getters_load():
    saved = load("doc")
    assert analyses(saved["doc"]) == EXPECTED["analyses"]
    for name, each in saved["analyses"].items():
        assert each.to_string() == EXPECTED["analyses"][name]
    assert isinstance(saved["node"], Constituent)
    getter = saved["extensions"][2]["trees"][2]
    assert getter(saved["doc"])[0].to_string() == EXPECTED["analyses"]["trees"]


def test_a_pickle_loads_before_the_package_is_imported():
    code = "import pickle; pickle.loads(b'cspacy_srparse.engine.analysis\\nAnalysis\\n.')"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


@pytest.mark.parametrize("old", MOVED)
def test_each_old_module_resolves(old):
    assert not hasattr(import_module(f"spacy_srparse.{old}"), "no_such_name")
