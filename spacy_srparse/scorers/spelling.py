"""What a word's spelling tells, the same for every way of writing it. Saved models depend on all of it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from ..trees.punctuation import is_punctuation

_SPELLINGS = {
    **dict.fromkeys(["``", "''", "“", "”", "„", "«", "»"], '"'),
    **dict.fromkeys(["`", "‘", "’"], "'"),
    **dict.fromkeys(["-LRB-", "#LRB#"], "("),
    **dict.fromkeys(["-RRB-", "#RRB#"], ")"),
    **dict.fromkeys(["—", "---"], "--"),
    "-LSB-": "[",
    "-RSB-": "]",
    "-LCB-": "{",
    "-RCB-": "}",
    "…": "...",
}
_QUOTE_SHAPES = {
    **dict.fromkeys(["``", "“", "`", "‘"], "opening quote"),
    **dict.fromkeys(["''", "”", "’"], "closing quote"),
}
_DIGIT = re.compile(r"\d")
_REPEATS = re.compile(r"(.)(?=\1\1)")


# An attribute is a part of one of a word's strings. It is hashed, and the empty string gives 0.
_WHOLE = slice(None)
SPELLINGS = {
    "w": ("lower", _WHOLE),  # In lower case, with 0 for every digit.
    "form": ("form", _WHOLE),  # With one spelling for each quote, bracket and dash.
    "shape": ("shape", _WHOLE),
    "prefix1": ("form", slice(1)),
    **{f"prefix{size}": ("lower", slice(size)) for size in (2, 3)},
    **{f"suffix{size}": ("lower", slice(-size, None)) for size in (1, 2, 3, 4)},
    **{f"cluster{size}": ("cluster", slice(size)) for size in (4, 6, 10)},
    "cluster": ("cluster", _WHOLE),  # A path in the tree of Brown clusters.
    "punct": ("punct", _WHOLE),
}
# These are summed over a range of words: what some forms count, and what any other does.
SPELLING_COUNTS: dict[str, tuple[dict[str, int], int]] = {
    "words": ({}, 1),
    "commas": (dict.fromkeys([",", ";", ":", "--", "，", "、"], 1), 0),
    "brackets": ({**dict.fromkeys("([{", 1), **dict.fromkeys(")]}", -1)}, 0),
    "quotes": ({'"': 1}, 0),
}


def spell(texts: Sequence[str], names: Sequence[str], clusters: Mapping[str, str]) -> NDArray[np.uint32]:
    """[word, attribute], for attributes of SPELLINGS and SPELLING_COUNTS. Worked out a column at a time."""
    columns = dict(
        zip(("form", "lower", "shape", "punct"), zip(*map(_analyse, texts), strict=True), strict=True)
    )
    paths = (
        [
            clusters.get(form) or clusters.get(lower) or clusters.get(form.title(), "")
            for form, lower in zip(columns["form"], columns["lower"], strict=True)
        ]
        if clusters
        else [""] * len(texts)
    )
    columns["cluster"] = tuple(paths)
    table = np.empty((len(names), len(texts)), np.int64)
    for row, name in zip(table, names, strict=True):
        if name in SPELLINGS:
            source, part = SPELLINGS[name]
            row[:] = list(map(crc32, map(str.encode, map(itemgetter(part), columns[source]))))
        else:
            counts, default = SPELLING_COUNTS[name]
            row[:] = list(map(counts.get, columns["form"], repeat(default)))
    return np.ascontiguousarray(table.T, np.uint32)


def plain_form(text: str) -> str:
    """With one spelling for each quote, bracket and dash."""
    text = text.encode("utf8", "replace").decode()
    return _SPELLINGS.get(text) or text.replace("’", "'").replace("\\/", "/")


@lru_cache(maxsize=1 << 14)  # The tagger and then the parser meet the same new words.
def _analyse(text: str) -> tuple[str, str, str, str]:
    if text.isascii() and text.isalpha() and text.islower():
        return text, text, "x", ""
    form = plain_form(text)
    lower = form.lower()
    return (
        form,
        lower if lower.isalpha() else _DIGIT.sub("0", lower),
        _QUOTE_SHAPES.get(text) or _shape(form),
        form if is_punctuation(form) else "",
    )


def _shape(form: str) -> str:
    if form.isalpha() and form.islower():
        return "x"
    kinds = form.translate(_ASCII_KINDS) if form.isascii() else "".join(map(_kind, form))
    return _REPEATS.sub("", kinds)


def _kind(char: str) -> str:
    return "X" if char.isupper() else "x" if char.isalpha() else "d" if char.isdigit() else char


_ASCII_KINDS = [_kind(chr(code)) for code in range(128)]
