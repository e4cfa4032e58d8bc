"""Reading a grammar from TDL, and what its author is told of a fault."""

import shutil

import pytest

from spacy_srparse.parsers.hpsg.grammar import ENGLISH, HpsgGrammar
from spacy_srparse.parsers.hpsg.model import SCHEMA
from spacy_srparse.parsers.hpsg.signature import GrammarError
from spacy_srparse.scorers.templates import Templates

FAULTS = [
    ("signature.tdl", "x := nothing.", "supertype nothing is not defined"),
    ("signature.tdl", "x := sign & [ HEAD head ].", "sign already introduces HEAD"),
    ("signature.tdl", "x := *top* & [ NEW nothing ].", "nothing is not defined"),
    ("signature.tdl", "x := singular & non-third-sg.", "no greatest one"),
    ("signature.tdl", "noun := head.", "already defined"),
    ("schemata.tdl", "x := sign & [ HEAD noun ] ].", "expected"),
    ("schemata.tdl", "x := sign & [ HAED noun ].", "no type has the feature HAED"),
    ("schemata.tdl", "x := root & [ HEAD noun ].", "inconsistent: noun clashes"),
    ("schemata.tdl", "x := sign & [ INDEX #i ].", "#i occurs only once"),
    ("schemata.tdl", 'x := schema """A rule.""".', "has no MOTHER"),
    ("lexicon.tdl", 'x := sign & [ SLOT "text" ].', "strings"),
]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ENGLISH, tmp_path / "grammar")


@pytest.mark.parametrize(("name", "fault", "cause"), FAULTS)
def test_a_fault_is_given_with_file_line_and_cause(folder, name, fault, cause):
    lines = [*(folder / name).read_text("utf8").splitlines(), fault]
    (folder / name).write_text("\n".join(lines), "utf8")
    line = r"\d+" if "greatest" in cause else len(lines)
    with pytest.raises(GrammarError, match=rf"{name}, line {line}: .*{cause}"):
        HpsgGrammar.load(folder)


def test_a_missing_file_is_named(folder):
    (folder / "lexicon.tdl").unlink()
    with pytest.raises(GrammarError, match="lexicon.tdl: cannot be read"):
        HpsgGrammar.load(folder)


def test_a_missing_template_is_named():
    with pytest.raises(GrammarError, match="template ergative"):
        HpsgGrammar.load().entry("verb-word+ergative")


def test_an_entry_links_its_complement_to_its_role():
    grammar = HpsgGrammar.load()
    entry = grammar.entry("verb-word+active+subject+finite-form np:ARG2")
    assert entry.predicate_type == "verb_arg12"
    assert entry.nodes[2] == grammar.signature.follow(entry.sign, "COMPS.FIRST.INDEX")


def test_the_papers_templates_hold_all_16_of_a_binary_reduce():
    lines = Templates.load("hpsg-paper", SCHEMA).text.splitlines()
    found = {frozenset(each.split()) for line in lines for each in line.split(",")}
    for daughter in ("s0", "s1"):
        for size in ("words(s1:s0)", f"words({daughter}.before:{daughter}.last)"):
            for atoms in ("wte", "wt", "we", "cw", "te", "t", "e", "c"):
                assert {size, "commas(s1:s0)", *(f"{daughter}.{atom}" for atom in atoms)} in found
