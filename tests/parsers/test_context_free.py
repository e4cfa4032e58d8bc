"""Parsing by a user's grammar, and traces."""

import re
from itertools import islice

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick

from spacy_srparse import FormatError
from spacy_srparse.parsers.context_free.derivations import brackets, derivations
from spacy_srparse.parsers.context_free.grammar import ContextFreeGrammar, Rule, Symbol, read_grammar
from spacy_srparse.parsers.context_free.search import NoParse, build_forest

LECTURE = """sentence -> np vp
np -> det noun
vp -> verb np
det -> "the" | "a"
noun -> "boy" | "dog"
verb -> "hits"
"""
ATTACHMENTS = "S -> NP VP\nVP -> 'saw' NP | VP PP\nNP -> 'owls' | NP PP\nPP -> 'near' NP"
CATEGORIES = st.sampled_from([Symbol("A"), Symbol("B")])
SYMBOLS = CATEGORIES | st.sampled_from([Symbol("x", True), Symbol("y", True)])
RULES = st.builds(Rule, CATEGORIES, st.lists(SYMBOLS, max_size=2).map(tuple))


def parses(grammar, words, limit=None):
    grammar = read_grammar(grammar.splitlines(), "a test") if isinstance(grammar, str) else grammar
    return list(map(brackets, islice(derivations(grammar, build_forest(grammar, words), len(words)), limit)))


def by_brute_force(grammar, words, symbols, start, stop, above=()):
    """Every way to share the words among the symbols, with no symbol over the same words twice."""
    if not symbols:
        return [[]] * (start == stop)
    found = []
    for middle in range(start, stop + 1):
        part = (symbols[0], start, middle)
        if symbols[0].is_word:
            firsts = [symbols[0].name] * (words[start:middle] == [symbols[0].name])
        else:
            rules = [rule for rule in grammar.rules if rule.left == symbols[0] and part not in above]
            below = (
                by_brute_force(grammar, words, rule.right, start, middle, (*above, part)) for rule in rules
            )
            firsts = [f"({symbols[0]} {' '.join(children)})" for ways in below for children in ways]
        rests = firsts and by_brute_force(grammar, words, symbols[1:], middle, stop, above)
        found += [[first, *rest] for first in firsts for rest in rests]
    return found


@quick
@given(st.lists(RULES, min_size=3, max_size=6), st.lists(st.sampled_from("xy"), min_size=1, max_size=3))
def test_every_parse_is_found_once_under_any_grammar(rules, words):
    grammar = ContextFreeGrammar([Rule(Symbol("A"), (Symbol(words[0], True),)), *rules], Symbol("A"))
    for each in (words, words[:1], words[:1] * 2):
        expected = [tree for (tree,) in by_brute_force(grammar, each, (grammar.start,), 0, len(each))]
        if expected:
            assert sorted(parses(grammar, each)) == sorted(expected)
        else:
            with pytest.raises(NoParse):
                parses(grammar, each)


def test_ambiguity_agrees_with_nltk():
    words = ("owls saw owls" + " near owls" * 4).split()
    theirs = nltk.ChartParser(nltk.CFG.fromstring(ATTACHMENTS)).parse(words)
    assert sorted(parses(ATTACHMENTS, words)) == sorted(tree.pformat(margin=1000) for tree in theirs)


def test_the_first_of_endless_parses_come_at_once():
    assert len(set(parses("S -> S S | S | A | 'x'\nA -> S | ", ["x"] * 25, limit=50))) == 50
    assert len(parses("S -> S 'x' | 'x'", ["x"] * 3000)) == 1


def test_the_notation():
    text = "My grammar\n\n# note\nA → “a”, '#' [0.5] # why\n  | ''\n%start B\nB -> A \\\n  \"it's\""
    assert parses(text, ["a", "#", "it's"]) + parses(text, ["it's"]) == ["(B (A a #) it's)", "(B (A ) it's)"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rules"),
        ("S -> 'a", ":1: a quotation"),
        ("S -> 'a'\nA B -> 'c'", ":2: expected a rule"),
        ("%start T\nS -> 'a'", "T has no rule"),
    ],
)
def test_a_bad_grammar_names_the_place(text, cause):
    with pytest.raises(FormatError, match=cause):
        read_grammar(text.splitlines(), "a test")


def test_a_word_without_quotes_is_pointed_out():
    with pytest.warns(UserWarning, match="no rule for owls"):
        read_grammar(["S -> owls"], "a test")


def test_the_lectures_example_has_its_15_rows(srparse, tmp_path):
    (tmp_path / "toy.cfg").write_text(LECTURE, "utf-16")
    (tmp_path / "in.txt").write_text("the boy hits a dog\n")
    _, *rows, tree, _ = srparse("parse", "in.txt", "--grammar", "toy.cfg", "--trace").out.splitlines()
    assert len(rows) == 15
    assert re.split(" {2,}", rows[4]) == ["5", "det noun", "hits a dog", "reduce np -> det noun"]
    assert [number for number, row in enumerate(rows, 1) if row.endswith("shift")] == [1, 3, 6, 8, 10]
    assert rows[-1].split() == ["15", "sentence"]
    assert tree == "(sentence (np (det the) (noun boy)) (vp (verb hits) (np (det a) (noun dog))))"


def test_each_failure_says_where_and_the_rest_is_parsed(srparse, tmp_path):
    (tmp_path / "toy.cfg").write_text(LECTURE)
    (tmp_path / "in.txt").write_text("the boy hits dog\nthe boy\nthe cat.\na dog hits a boy\n")
    out, err = srparse("parse", "in.txt", "--grammar", "toy.cfg", status=1)
    assert "sentence 1: word 4, 'dog', cannot come after 'the boy hits'; expected 'a', 'the'" in err
    assert "sentence 2: the sentence ends" in err
    assert "sentence 3: the grammar lacks the words 'cat', '.'" in err
    assert out.startswith("\n\n\n(sentence")


def test_parses_that_are_cut_short_say_so(srparse, tmp_path):
    (tmp_path / "toy.cfg").write_text(ATTACHMENTS)
    (tmp_path / "in.txt").write_text("owls saw owls near owls near owls")
    out, err = srparse("parse", "in.txt", "--grammar", "toy.cfg", "--max-parses", 3)
    assert out.count("(S ") == 3
    assert "--max-parses" in err


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--model", "en_accurate"],
        *(["--parser", name] for name in ("discontinuous", "dependency", "hpsg")),
    ],
)
def test_a_trained_parser_traces_the_analysis_that_it_gives(srparse, tmp_path, options):
    (tmp_path / "in.txt").write_text("The owl saw a mouse.")
    analysis = srparse("parse", "in.txt", *options).out.strip().removeprefix("# sent_id = 1\n")
    table, found, _ = srparse("parse", "in.txt", "--trace", *options).out.partition(analysis)
    header, first, *_, last = table.splitlines()
    assert found
    assert header.split() == ["step", "stack", "queue", "action"]
    assert first.split()[:8] == ["1", "The", "owl", "saw", "a", "mouse", ".", "shift"]
    assert (table.count(" shift "), len(last.split())) == (6, 2)
