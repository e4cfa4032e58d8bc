"""The text of a web page, as lines of prose with a blank one between blocks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from typing import Any

from ...errors import FormatError
from ...limits import MAX_BLOCK_LENGTH
from ..notices import counted, passed_over

_START = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html)[\s>]", re.IGNORECASE)
_BLOCKS = frozenset(
    """address article aside blockquote body button caption center dd details dialog div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol option p pre section summary table td
    textarea th tr ul""".split()  # noqa: SIM905
)
_NOT_SHOWN = frozenset({"script", "style", "template", "title", "svg", "noscript", "annotation"})
_CODE = "pre"
_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0xFEFF])  # Hints for breaking a line, which would split no word.
_BATCH_LENGTH = 1 << 16


def recognise(head: list[str]) -> bool:
    return _START.match("\n".join(head[:20])) is not None


def read(lines: Iterable[str], source: str) -> Iterator[str]:
    page = PageText(source)
    batch: list[str] = []
    length = 0
    for line in lines:
        batch.append(line + "\n")
        length += len(line) + 1
        # The parser looks through an unfinished tag anew at each call, so the batches grow with it.
        if length > _BATCH_LENGTH + len(page.rawdata):
            yield from page.add("".join(batch))
            batch, length = [], 0
    yield from page.add("".join(batch))
    yield from page.finish()


class PageText(HTMLParser):
    """Takes markup in pieces, and gives the lines that each piece completes."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self._source = source
        self._lines: list[str] = []
        self._line: list[str] = []
        self._length = 0
        self._hidden, self._hidden_depth = "", 0  # The element whose content is being passed over.
        self._n_code_blocks = 0

    def add(self, markup: str) -> list[str]:
        self.feed(markup)
        if len(self.rawdata) > MAX_BLOCK_LENGTH:
            raise FormatError(
                f"a tag, comment or script is longer than {MAX_BLOCK_LENGTH:,} characters",
                self._source,
                self.getpos()[0],
            )
        lines, self._lines = self._lines, []
        return lines

    def finish(self) -> list[str]:
        if self._hidden or self.rawdata.startswith("<"):
            opening = f"<{self._hidden}>" if self._hidden else repr(self.rawdata[:20])
            passed_over(self._source, f"all after {opening}, which is never closed")
        else:
            self.close()
        if self._n_code_blocks:
            passed_over(self._source, f"{counted(self._n_code_blocks, 'block')} of code or preformatted text")
        self._end_line()
        return self._lines

    def handle_starttag(self, tag: str, attrs: Any) -> None:
        if self._hidden:
            self._hidden_depth += tag == self._hidden
        elif tag == "br":
            self._end_line()
        else:
            self.handle_endtag(tag)
            if tag in _NOT_SHOWN or tag == _CODE:
                self._hidden, self._hidden_depth = tag, 1
                self._n_code_blocks += tag == _CODE

    def handle_endtag(self, tag: str) -> None:
        if self._hidden:
            self._hidden_depth -= tag == self._hidden
            self._hidden = self._hidden if self._hidden_depth else ""
        elif tag in _BLOCKS and (self._line or self._lines[-1:] != [""]):
            self._end_line()
            self._lines.append("")

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self._line.append(data)
            self._length += len(data)
            if self._length > MAX_BLOCK_LENGTH and data[-1:].isspace():
                self._end_line()

    def parse_marked_section(self, i: int, report: Any = 1) -> int:
        """Browsers take `<![...]>` for a comment, where older Pythons fail on it."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def _end_line(self) -> None:
        line = " ".join("".join(self._line).split())
        self._lines.append(line if line.isascii() else line.translate(_INVISIBLE))
        self._line, self._length = [], 0
