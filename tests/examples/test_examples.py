"""Each example's analysis is checked on given trees, and its command on the plainest sentences."""

import ast
import csv
import runpy
import sys
from pathlib import Path

import pandas as pd
import pytest
from pipeline_helpers import ROOT

import spacy_srparse
from examples import complexity, split_clauses, triples
from spacy_srparse import Constituent

RELATIVE = """(S (NP-SBJ (NP (NNS Owls)) (SBAR (WHNP (WDT that)) (S (VP (VBP live) (ADVP (RB here))))))
    (VP (VBP eat) (NP (NNS mice))) (. .))"""
COMPOUND = """(S (S (NP (PRP It)) (VP (VBD rained))) (, ,) (CC but) (S (NP (PRP we)) (VP (VBD left)
    (SBAR (IN because) (S (NP (PRP we)) (VP (VBD had) (S (VP (TO to) (VP (VB work))))))))) (. .))"""
COMMAND = "(S (VP (VB Let) (S (NP (PRP it)) (VP (VB go)))) (. !))"
QUESTION = "(SBARQ (WHNP (WP What)) (SQ (VBD did) (NP (PRP she)) (VP (VB buy))) (. ?))"
TWO_VERBS = """(S (NP (NN Today)) (NP (NNP Ann)) (VP (VP (VBD picked) (PRT (RP up)) (NP (NNS pears))) (CC but)
    (VP (VBD did) (RB not) (VP (VB buy) (NP (NNS figs)) (NP (DT this) (NN time))))))"""
HEADING = "(NP (NN Chapter) (CD One))"


@pytest.fixture
def run(english, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(spacy_srparse, "load", {"en": english}.get)

    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (RELATIVE, (6, 2, 1, 1)),
        (COMPOUND, (10, 3, 2, 1)),
        (COMMAND, (3, 1, 1, 0)),
        (QUESTION, (4, 1, 1, 0)),
        (TWO_VERBS, (12, 1, 1, 0)),
        (HEADING, (2, 0, 0, 0)),
    ],
)
def test_counts(text, expected):
    found = complexity.measure([Constituent.from_string(text)])
    assert (found["words"], found["clauses"], found["t_units"], found["dependent_clauses"]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (RELATIVE, ["Owls … eat mice .", "that live here"]),
        (COMPOUND, ["It rained ,", "but we left", "because we had to work ."]),
        (QUESTION, ["What did she buy ?"]),
        (HEADING, ["Chapter One"]),
    ],
)
def test_clauses(text, expected):
    assert split_clauses.split(Constituent.from_string(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (RELATIVE, [("Owls that live here", "eat", "mice", False)]),
        (TWO_VERBS, [("Ann", "picked up", "pears", False), ("Ann", "buy", "figs", True)]),
        (COMPOUND, []),
    ],
)
def test_triples(text, expected):
    assert triples.triples_of(Constituent.from_string(text)) == expected


def test_a_folder_of_essays_becomes_a_table(run):
    Path("essays/late").mkdir(parents=True)
    Path("essays/=1+1.txt").write_text("She said that he left.", "utf-16")
    Path("essays/blank.TXT").write_text("\n")
    Path("essays/late/zoë.txt").write_text("We like the café. It is small.", "cp1252")
    run("complexity.py", "essays", "table.csv")
    rows = csv.DictReader(Path("table.csv").read_text("utf-8-sig").splitlines())
    assert [(row["essay"], row["words"], row["t_units"], row["dependent_clauses"]) for row in rows] == [
        ("'=1+1.txt", "5", "1", "1"),
        ("blank.TXT", "0", "0", "0"),
        ("late/zoë.txt", "7", "2", "0"),
    ]


def test_a_text_becomes_clauses(run):
    assert (
        run("split_clauses.py", "She said that he\nleft. We won.") == "She said\nthat he left.\n\nWe won.\n\n"
    )


def test_a_column_becomes_triples(run, english):
    texts = pd.Series(["She bought a car.", None, "", "He left.", "We saw the dog."], index=list("abcde"))
    found = triples.triples(texts, english)
    assert found["object"].to_dict() == {"a": "a car", "e": "the dog"}
    assert triples.triples(texts[1:4], english).empty
    texts.to_csv("notes.csv", header=["note"])
    assert run("triples.py", "notes.csv", "note").split()[4:9] == ["0", "She", "bought", "a", "car"]


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.name)
def test_only_the_public_interface_is_imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf8"))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("spacy_srparse"):
            assert node.module == "spacy_srparse"
            assert {alias.name for alias in node.names} <= set(spacy_srparse.__all__)
