"""The text of Markdown, by way of its HTML: CommonMark with tables, footnotes and front matter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ...errors import FormatError
from ...limits import MAX_BLOCK_LENGTH, MAX_MARKDOWN_NESTING
from ..notices import counted, passed_over
from .html import PageText

_BATCH_LENGTH = 1 << 18
_FRONT_MATTER = {"---": re.compile(r"[\w-]+:(?:\s|$)"), "+++": re.compile(r"[\w-]+\s*=")}
_FOOTNOTE = re.compile(r"^ {0,3}\[\^[^\]\s]{1,50}\]:[ \t]*", re.MULTILINE)
# A footnote's mark, a task's box, and a link whose address is defined in a later batch.
_LEFTOVERS = re.compile(r"\[\^[^\]\s]{1,50}\]|^\[[ xX]\] |\[(?!\d+\])([^\[\]]{1,200})\]\[[^\[\]]{0,50}\]")


def read(lines: Iterable[str], source: str) -> Iterator[str]:
    from markdown_it import MarkdownIt

    reader = MarkdownIt("commonmark", {"maxNesting": MAX_MARKDOWN_NESTING}).enable(["table", "strikethrough"])
    page = PageText(source)
    links: dict[str, Any] = {}
    batch: list[str] = []
    length = carried = n_done = 0
    for line in chain(_without_front_matter(iter(lines), source), [None]):
        if line is not None:
            batch.append(line)
            length += len(line) + 1
            if length < _BATCH_LENGTH + 2 * carried:
                continue
        # A footnote is read as an item of a list.
        tokens = reader.parse(_FOOTNOTE.sub("- ", "\n".join(batch) + "\n"), links)
        n_tokens, n_lines = (len(tokens), len(batch)) if line is None else _finished(tokens, len(batch))
        for token in tokens[:n_tokens]:
            if token.level >= MAX_MARKDOWN_NESTING - 1 and token.map:
                raise FormatError(
                    f"lists and quotations are over {MAX_MARKDOWN_NESTING} deep",
                    source,
                    n_done + token.map[0] + 1,
                )
            for child in token.children or ():
                if child.type == "text" and "[" in child.content:
                    child.content = _LEFTOVERS.sub(r"\1", child.content)
        yield from page.add(reader.renderer.render(tokens[:n_tokens], reader.options, links))
        del batch[:n_lines]
        n_done += n_lines
        length = carried = sum(map(len, batch)) + len(batch)
        if carried > MAX_BLOCK_LENGTH:
            raise FormatError(f"a block is longer than {MAX_BLOCK_LENGTH:,} characters", source, n_done + 1)
    yield from page.finish()


def _finished(tokens: list[Any], n_lines: int) -> tuple[int, int]:
    """The tokens and lines before the last block or list item, which may go on in the next batch."""
    for at in reversed(range(len(tokens))):
        token = tokens[at]
        if token.map and (token.level == 0 or (token.level == 1 and token.type == "list_item_open")):
            return at, token.map[0]
    return 0, n_lines


def _without_front_matter(lines: Iterator[str], source: str) -> Iterator[str]:
    head = list(islice(lines, 200))
    marks = [line.rstrip() for line in head]
    start = next((at for at, mark in enumerate(marks) if mark), 0)
    rest = marks[start + 1 :]
    if (
        rest
        and marks[start] in _FRONT_MATTER
        and _FRONT_MATTER[marks[start]].match(rest[0])
        and marks[start] in rest
    ):
        end = marks.index(marks[start], start + 1) + 1
        passed_over(source, f"{counted(end - start, 'line')} of front matter")
        head[:end] = [""] * end
    return chain(head, lines)
