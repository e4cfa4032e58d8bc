"""CSV and TSV as spreadsheets save them: any separator, a title above the header, or no header at all."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, tee

from ...errors import FormatError
from ...limits import MAX_BLOCK_LENGTH
from ..notices import counted, passed_over
from .rows import (
    ID_NAMES,
    SAMPLE_ROWS,
    TEXT_NAMES,
    Row,
    id_column,
    is_prose,
    numbered_rows,
    plain_name,
    text_column,
)

Record = tuple[int, list[str]]  # Its first line, and its cells.

_SEPARATORS = "\t;,|"
_NO_SEPARATOR = "\x01"  # For a single column. Decoding lets no such character through.
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?\d[\d.,:/-]*")
_TITLE_ROWS = 30


def read(lines: Iterable[str], source: str, column: str | None, separator: str = ",") -> Iterator[Row]:
    """`separator` is the one that the format's name implies, and decides a tie."""
    ahead, lines = tee(lines)
    head = list(islice(ahead, SAMPLE_ROWS))
    del ahead  # Or it would keep every line.
    stated = _STATED_SEPARATOR.fullmatch(head[0]) if head else None
    numbered = islice(enumerate(lines, 1), 1 if stated else 0, None)
    separator = stated[1] if stated and stated[1] != '"' else _separator(head, separator, column)
    records = _records(numbered, separator, source)
    if not (sample := list(islice(records, SAMPLE_ROWS))):
        return
    start, has_header = _first_row(sample, column)
    if start:
        passed_over(
            source, f"{counted(start, 'row')} above the table, by line", [each[0] for each in sample[:start]]
        )
    header, body = sample[start][1], sample[start + has_header :]
    width = len(header) if has_header else _usual_width(body)
    names = _distinct(header) if has_header else [str(number) for number in range(1, width + 1)]
    if column and column not in names and column.isdecimal() and 0 < int(column[:9]) <= width:
        column = names[int(column) - 1]
    if not body and column is None:
        passed_over(source, "the only row, which is taken for a header")
        return
    values = {name: [cells[at] for _, cells in body if at < len(cells)] for at, name in enumerate(names)}
    chosen = text_column(values, column, source, "column")
    if has_header and width == 1 and not _names_columns(header, column):
        passed_over(source, f"the first row, {header[0]!r}, which is taken for a header")
    ids = id_column(names, chosen)
    text_at, id_at = names.index(chosen), None if ids is None else names.index(ids)

    def fields() -> Iterator[tuple[int, str | None, str]]:
        for line, cells in chain(body, records):
            if any(map(str.strip, cells[width:])):
                raise FormatError(
                    f"this row has {len(cells)} cells and the table {width}; "
                    f"put a cell that holds {separator!r} in double quotes",
                    source,
                    line,
                )
            if not (has_header and cells == header):  # Files that were joined repeat it.
                cells = cells + [""] * (width - len(cells))
                yield line, None if id_at is None else cells[id_at].strip(), cells[text_at]

    yield from numbered_rows(fields(), source)


def _records(numbered: Iterator[tuple[int, str]], separator: str, source: str) -> Iterator[Record]:
    """Those that are not empty."""
    (numbered,) = tee(numbered, 1)
    for number, line in numbered:
        cells = line.split(separator)
        if '"' in line:
            cells, n_further = _quoted(line, tee(numbered)[1], separator, source, number)
            for _ in range(n_further):
                next(numbered)
        if any(map(str.strip, cells)):
            yield number, cells


def _quoted(
    line: str, following: Iterator[tuple[int, str]], separator: str, source: str, number: int
) -> tuple[list[str], int]:
    """A record's cells, and how many further lines it takes.

    Much TSV is written with no quoting, so there a quote that makes no sense as such is part of the text.
    """
    taken = [line]

    def record_lines() -> Iterator[str]:
        yield line.rstrip(" ") + "\n"
        for _, text in following:
            taken.append(text)
            yield (text.rstrip(" ") if text.rstrip(" ").endswith('"') else text) + "\n"

    former_limit = csv.field_size_limit(MAX_BLOCK_LENGTH)
    try:
        cells = next(csv.reader(record_lines(), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        if "limit" in str(error) and separator != "\t":
            raise FormatError(
                f"a cell is longer than {MAX_BLOCK_LENGTH:,} characters, or its quote is never closed",
                source,
                number,
            ) from None
        if separator not in ("\t", _NO_SEPARATOR) and (len(taken) > 1 or line.count('"') % 2):
            raise FormatError(
                "a quote in this row is not closed where its cell ends; inside a quoted cell, double each quote",
                source,
                number,
            ) from None
        return line.split(separator), 0
    finally:
        csv.field_size_limit(former_limit)
    are_whole_rows = len(taken) > 1 and all(text.count("\t") == len(cells) - 1 > 0 for text in taken)
    return (line.split(separator), 0) if separator == "\t" and are_whole_rows else (cells, len(taken) - 1)


def _separator(head: list[str], usual: str, column: str | None) -> str:
    """The one that gives a header, or else the most rows of one width."""
    best, best_merit = _NO_SEPARATOR, (False, 0.0)
    for separator in dict.fromkeys(usual + _SEPARATORS):
        sample: list[Record] = []
        with suppress(FormatError):  # The head may end inside a cell.
            sample.extend(_records(enumerate(head, 1), separator, ""))
        if not sample:
            continue
        start, has_header = _first_row(sample, column)
        first, rows = sample[start][1], sample[start:]
        is_named = has_header and _names_columns(first, column)
        share = sum(len(cells) == len(first) for _, cells in rows) / (len(rows) if is_named else len(sample))
        # The commas of prose have a space after them.
        is_in_prose = not has_header and all(cell[:1] == " " for _, cells in rows for cell in cells[1:])
        if (
            len(first) > 1
            and not is_in_prose
            and (is_named or share >= 0.5)
            and (is_named, share) > best_merit
        ):
            best, best_merit = separator, (is_named, share)
    return best


def _first_row(sample: list[Record], column: str | None) -> tuple[int, bool]:
    """Where the table starts, below any title, and whether that row is a header."""
    width = _usual_width(sample)
    rows = [cells for _, cells in sample[:_TITLE_ROWS]]
    filled = [sum(1 for cell in cells if cell.strip()) for cells in rows]
    full = [at for at, cells in enumerate(rows) if len(cells) >= width and 2 * filled[at] > max(filled)]
    for at, cells in enumerate(rows):
        if _names_columns(cells, column) and not any(map(_is_value, cells)):
            # Not a title that happens to be such a word, nor a row of data that has one.
            is_title = len(cells) == 1 < width and any(_names_columns(rows[each], column) for each in full)
            if not is_title and sum(any(map(_is_value, rows[each])) for each in full if each < at) < 3:
                return at, True
    start = next(iter(full), 0)
    first, below = rows[start], [cells for _, cells in sample[start + 1 :]]
    recurs = any(
        cell.strip() and [cell] == cells[at : at + 1] for cells in below for at, cell in enumerate(first)
    )
    # A questionnaire's header has questions, above values that are mostly not.
    has_values = any(_is_value(cell) and not (width > 1 and cell.rstrip().endswith("?")) for cell in first)
    return start, (column in first) or not (recurs or has_values)


def _names_columns(cells: list[str], column: str | None) -> bool:
    known = {*TEXT_NAMES, *ID_NAMES, *([plain_name(column)] if column and not column.isdecimal() else [])}
    return not known.isdisjoint(map(plain_name, cells))


def _is_value(cell: str) -> bool:
    cell = cell.strip()
    return bool(_NUMBER.fullmatch(cell)) or (is_prose(cell) and (cell[-1] in '.!?。"' or cell.count(" ") > 2))


def _usual_width(sample: list[Record]) -> int:
    counts = Counter(len(cells) for _, cells in sample)
    return max(counts, key=lambda width: (counts[width], width))


def _distinct(header: list[str]) -> list[str]:
    """A column without a name of its own is known by its number."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = cell.strip() or str(number)
        while name in names:
            name = f"{name} {number}"
        names[name] = None
    return list(names)
