"""Text in tables, JSON Lines, Markdown and HTML."""

import csv
import io
import json
import warnings
from itertools import chain, islice, repeat

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import quick

from spacy_srparse import FormatError
from spacy_srparse.formats import text
from spacy_srparse.formats.documents import html, json_lines, markdown, tables

TEXTS = ["The heron waited, and it rained.", 'She said "go" twice.', "Frogs sing\nat dusk; we listen."]
ROWS = [["id", "note", "stars"], *([f"r{number}", each, "4"] for number, each in enumerate(TEXTS))]
EXPECTED = [(f"r{number}", each) for number, each in enumerate(TEXTS)]


def saved(rows, separator=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n", **options).writerows(rows)
    return stream.getvalue()


def table(content, column=None, separator=","):
    return list(tables.read(content.split("\n"), "a.csv", column, separator))


def objects(*values, column=None):
    return list(json_lines.read(map(json.dumps, values), "a.jsonl", column))


def prose(reader, content):
    return list(text.paragraphs(reader.read(content.split("\n"), "a")))


@pytest.fixture(autouse=True)
def notices():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield lambda: "\n".join(str(each.message) for each in caught)


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("column", [None, "note", "NOTE", "2"])
@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [["Field notes"], [], *ROWS],
        [["Field notes, spring", "", ""], ["Exported", "2024-05-01", ""], ["", "", ""], *ROWS],
        [ROWS[0], [], ROWS[1], ["", "", ""], *ROWS[2:], []],
        [*ROWS[:2], ROWS[0], *ROWS[2:]],
        [[*row, ""] for row in ROWS],
        [row[::-1] for row in ROWS],
    ],
    ids=["clean", "title", "padded title", "empty rows", "header again", "empty column", "reversed"],
)
def test_a_table_as_people_save_it(rows, separator, column):
    assert table(saved(rows, separator), column) == EXPECTED
    assert table(saved(rows, separator, quoting=csv.QUOTE_ALL), column) == EXPECTED


@quick
@given(st.lists(st.text('ab ,;|"\n\t.', min_size=1).map("a{}b".format), min_size=1), st.sampled_from(",;"))
def test_what_the_csv_module_writes_is_read_back(texts, separator):
    rows = [["id", "text"], *([str(number), each] for number, each in enumerate(texts))]
    found = table(saved(rows, separator))
    assert [(row.id, row.text.split()) for row in found] == [(name, each.split()) for name, each in rows[1:]]


def test_a_stated_separator_and_what_is_passed_over(notices):
    content = "sep=:\nSurvey\ntitle:text\nThe first day went well:Herons wait.\nThe second did not:\n"
    assert table(content) == [(1, "Herons wait.")]
    assert "1 row above the table, by line: 2" in notices()
    assert "1 row without text, by line: 5" in notices()
    assert "--column would choose: 'title'" in notices()


@pytest.mark.parametrize(
    "content",
    [
        '7,Herons wait.\n8,"Yes, they do."',
        "Herons wait.\nYes, they do.",
        "text\nHerons wait.\nYes, they do.",
        'good,Herons wait.\nbad,"Yes, they do."',
        'Who,What did you see there?\nAnn,Herons wait.\nBo,"Yes, they do."',
    ],
)
def test_rows_without_ids_are_numbered_with_or_without_a_header(content):
    assert table(content) == [(1, "Herons wait."), (2, "Yes, they do.")]


def test_tsv_without_quoting_keeps_its_quotes_and_its_rows():
    texts = ['"Wait," he said.', '"It goes on.', 'And it ends."', '"Never closed.', "Done."]
    content = "id\ttext\n" + "".join(f"{number}\t{each}\n" for number, each in enumerate(texts))
    assert [row.text for row in table(content, separator="\t")] == texts


@pytest.mark.parametrize(
    ("content", "column", "message", "line"),
    [
        ("ask,reply\nWhere is it?,It is here.", None, "unclear.*--column.*'ask', 'reply'", None),
        ("n,size\n1,2", None, "unclear.*'n', 'size'", None),
        ("id,text\n1,Go.", "words", "no column 'words'.*'id', 'text'", None),
        ("id,text\n1,Go.\n2,Stop.\n3,Well, go.", None, "3 cells", 4),
        ('id,text\n1,Go.\n2,"Stop.\n3,Wait.', None, "quote", 3),
    ],
)
def test_a_faulty_or_unclear_table(content, column, message, line):
    with pytest.raises(FormatError, match=message) as caught:
        table(content, column)
    assert (caught.value.filename, caught.value.lineno) == ("a.csv", line)


def test_a_cell_may_be_longer_than_the_csv_module_likes():
    limit = csv.field_size_limit()
    assert len(table(saved([["id", "text"], [1, "Go, " * limit]]))[0].text) == 4 * limit
    assert csv.field_size_limit() == limit


def test_json_lines():
    assert objects({"id": 7, "text": "Go."}, {"text": None}, {"text": "Stop."}) == [(7, "Go."), (3, "Stop.")]
    assert objects({"user": "ann", "post": {"says": "Herons wait."}}) == [(1, "Herons wait.")]
    assert objects({"q": "Who is it?", "a": {"b": "It is me."}}, column="a.b") == [(1, "It is me.")]
    assert objects({"text": "cut \ud83d"})[0].text.encode() == "cut \ufffd".encode()
    with pytest.raises(FormatError, match="unclear which field.*'q', 'a'"):
        objects({"q": "Who is it?", "a": "It is me."})
    with pytest.raises(FormatError, match=r"a\.jsonl:2: the field 'text' holds 5"):
        objects({"text": "Go."}, {"text": 5})
    with pytest.raises(FormatError, match=r"a\.jsonl:2: expected a whole JSON object"):
        objects({"text": "Go."}, [1])


PAGE = """<!doctype html><html><head><title>Tab</title><style>p > b { color: red }</style>
<script>if (a < b) write("<p>No.</p>")</script><body><h1>Herons</h1><!-- <p>Hidden.</p> --><![odd]>
<p>They <em>wa</em>it &amp; they
fish&nbsp;at d&#97;wn<p>A sec&shy;ond one.<ul><li>One<li>Two</ul><pre><code>x = 1</code></pre>
<table><tr><td>Left<td>Right</table>Last, as 1 < 2"""
NOTES = """---
title: Birds
---
Herons
======
They *wait* for [fish](http://example.org "t"), [eels][e] and `frogs`.[^1] ![a photo](a.png)

> Quoted &amp; kept.

1. One
2. Two

| Left | Right |
|---|---|

```sh
ls

ls
```
<div>Inside <b>HTML</b>.</div>

[e]: http://example.org/eels
[^1]: Mostly.
"""


def test_html(notices):
    assert prose(html, PAGE) == [
        *("Herons", "They wait & they fish at dawn", "A second one.", "One", "Two", "Left", "Right"),
        "Last, as 1 < 2",
    ]
    assert notices() == "a: passed over 1 block of code or preformatted text"


@pytest.mark.parametrize("opening", ["<!--", "<script>", "<svg>", '<a href="'])
def test_markup_that_is_never_closed_is_named(opening, notices):
    assert prose(html, f"<p>Kept.</p>{opening} Lost.") == ["Kept."]
    assert "never closed" in notices()


def test_markdown(notices):
    assert prose(markdown, NOTES) == [
        *("Herons", "They wait for fish, eels and frogs.", "Quoted & kept.", "One", "Two", "Left", "Right"),
        *("Inside HTML.", "Mostly."),
    ]
    assert "3 lines of front matter" in notices()
    assert "1 block of code" in notices()


@pytest.mark.parametrize(("reader", "content"), [(html, PAGE), (markdown, NOTES)], ids=["html", "markdown"])
def test_batches_of_any_size_give_the_same_text(reader, content, monkeypatch):
    whole = prose(reader, content)
    for length in (1, 7, 30, 90):
        monkeypatch.setattr(reader, "_BATCH_LENGTH", length)
        assert prose(reader, content) == whole


@pytest.mark.parametrize(
    ("read", "first", "line"),
    [
        (lambda lines: tables.read(lines, "a", None), "id,text", '1,"Herons wait, often."'),
        (lambda lines: json_lines.read(lines, "a", None), "", '{"text": "Herons wait."}'),
        (lambda lines: html.read(lines, "a"), "<html>", "<p>Herons wait.</p>"),
        (lambda lines: markdown.read(lines, "a"), "# Birds", "- Herons wait."),
    ],
    ids=["csv", "jsonl", "html", "markdown"],
)
def test_readers_stream(read, first, line, monkeypatch):
    monkeypatch.setattr(markdown, "_BATCH_LENGTH", 2000)
    rest = repeat(line, 100_000)
    assert len(list(islice(read(chain([first], rest)), 1000))) == 1000
    assert len(list(rest)) > 90_000


def test_limits(monkeypatch):
    for module in (tables, html, markdown):
        monkeypatch.setattr(module, "MAX_BLOCK_LENGTH", 1000)
    for module in (html, markdown):
        monkeypatch.setattr(module, "_BATCH_LENGTH", 500)
    many = "go on\n" * 500
    for attempt in (
        lambda: table(f'id,text\n1,"{many}"'),
        lambda: prose(html, f"<!--{many}-->"),
        lambda: prose(markdown, many),
    ):
        with pytest.raises(FormatError, match="longer than 1,000"):
            attempt()
    assert len(table('id\ttext\n1\t"Open\n' + "2\tgo on\n" * 500, separator="\t")) == 501
    with pytest.raises(FormatError, match="over 100 deep"):
        prose(markdown, ">" * 150 + " Deep.")
