"""Telling a file of data from prose that quotes some, by all of its first lines."""

import re
from collections.abc import Callable

_COMMENT = re.compile(r"#|%%|;;|//|\*x\*|<[^<>]*>$")
_LICENCE = re.compile(r"copyright|©|\(c\)|licen[cs]e|all rights reserved", re.IGNORECASE)
_SENTENCE_END = re.compile(r"[.!?:。][\"'”’]?$")
_TITLE_LINES = 3
_DATA_FOR_PROSE = 4  # So much more data than prose is a treebank with a fault, which its reader will name.


def is_mostly(is_data: Callable[[str], bool], lines: list[str], allows_header: bool = True) -> bool:
    """Comments count for neither side, and nor does a title or licence above the data."""
    header: list[str] = []
    data = prose = 0
    for line in filter(None, map(str.strip, lines)):
        if is_data(line):
            data += len(line)
        elif not (allows_header and _COMMENT.match(line)):
            prose += len(line)
            if not data:
                header.append(line)
    if allows_header and _is_header(header):
        prose -= sum(map(len, header))
    return data > 0 and data >= _DATA_FOR_PROSE * prose


def _is_header(lines: list[str]) -> bool:
    is_title = len(lines) <= _TITLE_LINES and not any(map(_SENTENCE_END.search, lines))
    return is_title or any(map(_LICENCE.search, lines[:_TITLE_LINES]))
