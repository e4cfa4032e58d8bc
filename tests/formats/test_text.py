import textwrap

import pytest
from line_samples import LINES, PROSE

from spacy_srparse.formats.text import paragraphs


def read(text):
    return list(paragraphs(text.split("\n")))


@pytest.mark.parametrize("marked", LINES)
def test_headings_and_items_are_texts_of_their_own(marked):
    assert read(marked.replace("|", "")) == [" ".join(part.split()) for part in marked.split("|")]


@pytest.mark.parametrize("width", range(24, 100, 3))
def test_wrapped_prose_is_joined(width):
    assert read(textwrap.fill(PROSE, width, break_on_hyphens=False)) == [PROSE]


def test_a_long_block_loses_no_line():
    lines = [f"- item {number}" for number in range(1234)]
    assert list(paragraphs(lines)) == lines
    prose = " ".join([PROSE] * 100)
    assert read(textwrap.fill(prose, 60, break_on_hyphens=False)) == [prose]


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("remark-\nable", "remarkable"),
        ("Govern-\nment", "Government"),
        ("with-\nout", "without"),
        ("un-\nfurled", "unfurled"),
        ("ornithol-\nogist", "ornithologist"),
        ("bar\xad\nnacle", "barnacle"),
        ("long-\nterm", "long-term"),
        ("self-\ntaught", "self-taught"),
        ("blue-\neyed", "blue-eyed"),
        ("pro-\ndemocracy", "pro-democracy"),
        ("out-of-\ndate", "out-of-date"),
        ("anti-\nAmerican", "anti-American"),
        ("12-\nyear", "12-year"),
        ("pre-\nand post-war", "pre- and post-war"),
    ],
)
def test_a_hyphen_at_the_end_of_a_line(broken, whole):
    assert read(f"They said it was a {broken} thing.") == [f"They said it was a {whole} thing."]


def test_other_languages_keep_their_hyphens():
    assert read("Elle viendra peut-\nêtre demain avec nous.") == ["Elle viendra peut-être demain avec nous."]
