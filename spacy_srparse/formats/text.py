"""Plain text to be parsed: running prose, one sentence a line, or one tokenised sentence a line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from .hyphens import joined
from .line_breaks import own_breaks

# A tenth of spaCy's limit on the length of a text.
MAX_PARAGRAPH_LENGTH = 100_000

_LINES_AT_ONCE = 500

_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*m")

# Where to cut an overlong paragraph, best first. A full stop after a long lower-case word and before a
# capital is unlikely to belong to an abbreviation.
_CLOSERS = "[\"'”’»)\\]]*"
_CUTS = (
    re.compile(rf"(?:\b[a-z]{{5,}}\.|[!?]){_CLOSERS}\s(?=[\"'“‘]?[A-Z])|[。！？][」』”]*"),
    re.compile(rf"[.!?…।؟]{_CLOSERS}\s"),
    re.compile(r"\s"),
)


def paragraphs(lines: Iterable[str], max_length: int = MAX_PARAGRAPH_LENGTH) -> Iterator[str]:
    """Each paragraph, heading and item of a list as one line, cut at a sentence's end if it is too long."""
    pending: list[str] = []
    length = 0
    for line in _with_blank_lines(map(_tidy, lines)):
        if line:
            if pending and (start := joined(pending[-1], line)) is not None:
                pending[-1] = start + line
            else:
                pending.append(line)
            length += len(line) + 1
            if length > max_length:
                *finished, rest = _pieces(" ".join(pending), max_length)
                yield from finished
                pending, length = [rest], len(rest) + 1
        elif pending:
            yield " ".join(pending)
            pending, length = [], 0
    if pending:
        yield " ".join(pending)


def sentences(lines: Iterable[str]) -> Iterator[str]:
    """One sentence a line. Blank lines are skipped."""
    return filter(None, map(_tidy, lines))


def tokens(lines: Iterable[str]) -> Iterator[list[str]]:
    """One sentence a line, with white space between its tokens. Blank lines are skipped."""
    return map(str.split, sentences(lines))


def _with_blank_lines(lines: Iterable[str]) -> Iterator[str]:
    """With a blank one added wherever a line break is the writer's own."""
    block: list[str] = []
    length = 0
    for line in chain(lines, [""]):
        if line:
            block.append(line)
            length += len(line)
            if len(block) < _LINES_AT_ONCE and length < MAX_PARAGRAPH_LENGTH:
                continue
        for earlier, is_own in zip(block, own_breaks(block), strict=False):
            yield from (earlier, "") if is_own else (earlier,)
        if not line:
            yield from (*block[-1:], "")
        block, length = [line] if line else [], 0


def _tidy(line: str) -> str:
    """Single plain spaces, since any other white space would become a token, and no colour codes."""
    return " ".join(_TERMINAL_COLOUR.sub("", line).split())


def _pieces(text: str, max_length: int) -> list[str]:
    pieces = []
    start = 0
    while len(text) - start > max_length:
        end = _last_cut(text, start + max_length // 2, start + max_length)
        pieces.append(text[start:end].strip())
        start = end
    pieces.append(text[start:].strip())
    return [piece for piece in pieces if piece]


def _last_cut(text: str, earliest: int, latest: int) -> int:
    for pattern in _CUTS:
        if ends := [match.end() for match in pattern.finditer(text, earliest, latest)]:
            return ends[-1]
    return latest
