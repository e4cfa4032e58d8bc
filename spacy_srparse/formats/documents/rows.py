"""What tables and JSON Lines share: choosing the column of the text, and that of the ids."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...errors import FormatError
from ..notices import Skipped, counted, passed_over

SAMPLE_ROWS = 200

TEXT_NAMES = ("text", "sentence", "body", "content", "review", "comment", "message", "utterance", "tweet")
ID_NAMES = ("sent_id", "id", "_id", "text_id", "doc_id", "row_id", "uid")
_WORD = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff]{1,2}|(?<!\S)\W{0,3}[^\W\d_]\S*")
_ENDED = re.compile(r"[^\W\d_][.!?。！？][\"'”’)]?\s*$")


class Row(NamedTuple):
    id: Any  # As the file has it, or else the row's number, from 1.
    text: str


def plain_name(name: str) -> str:
    return name.strip().casefold().replace(" ", "_")


def is_prose(value: str) -> bool:
    """Three words, or the end of a sentence."""
    return len(_WORD.findall(value[:200])) >= 3 or _ENDED.search(value[-20:]) is not None


def text_column(sample: Mapping[str, Sequence[str]], wanted: str | None, source: str, noun: str) -> str:
    """`sample` has the first values of each column."""
    listed = ", ".join(map(repr, sample))
    if wanted is not None:
        if (found := _named(sample, wanted)) is None:
            raise FormatError(f"there is no {noun} {wanted!r}; give --column one of {listed}", source)
        return found
    filled = {
        name: own for name, values in sample.items() if (own := [each for each in values if each.strip()])
    }
    prose = [name for name, values in filled.items() if 3 * sum(map(is_prose, values)) >= len(values)]
    if (found := _named(sample, "text")) is not None:
        if others := [repr(name) for name in prose if name != found]:
            passed_over(
                source, f"{counted(len(others), noun)} with other text, which --column would choose", others
            )
        return found
    known = [name for name in sample if plain_name(name).removesuffix("s") in TEXT_NAMES]
    if len(candidates := {*prose, *known} or set(sample)) != 1:
        raise FormatError(f"it is unclear which {noun} holds the text; give --column one of {listed}", source)
    return candidates.pop()


def id_column(names: Iterable[str], text: str) -> str | None:
    others = [name for name in names if name != text]
    found = (_named(others, each) for each in (*ID_NAMES, f"{text}_id"))
    return next((name for name in found if name is not None), None)


def numbered_rows(records: Iterable[tuple[int, Any, str]], source: str) -> Iterator[Row]:
    """From each record's line, its id if it has one, and its text."""
    empty = Skipped(source, "row", "without text, by line")
    for number, (line, name, text) in enumerate(records, 1):
        if text.strip():
            yield Row(number if name in (None, "") else name, text)
        else:
            empty.add(line)
    empty.report()


def _named(names: Iterable[str], wanted: str) -> str | None:
    alike = [name for name in names if plain_name(name) == plain_name(wanted)]
    return wanted if wanted in alike else next(iter(alike), None)
