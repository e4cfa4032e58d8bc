"""The little SVG that the pictures need. All text passes through `escape`."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from ..formats.columns import cells

INK, ACCENT, FAINT, PAPER = "#222", "#1a5fb4", "#777", "#fff"
FONT_SIZE = 14
MARGIN = 12

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Picture:
    width: float
    height: float
    parts: list[str] = field(default_factory=list)

    def text(self, x: float, y: float, text: str, colour: str = INK, size: int = FONT_SIZE) -> None:
        """Centred on x, with its baseline at y."""
        self.parts.append(
            f'<text x="{x:.0f}" y="{y:.0f}" fill="{colour}" font-size="{size}">{escape(text)}</text>'
        )

    def line(self, path: str, colour: str = FAINT, width: float = 1.2) -> None:
        self.parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>')

    def to_svg(self, font: str = "Helvetica,Arial,sans-serif") -> str:
        width, height = round(self.width), round(self.height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
            f'font-family="{font}" text-anchor="middle" style="max-width:none">'
            f'<rect width="100%" height="100%" fill="{PAPER}"/>{"".join(self.parts)}</svg>'
        )


def stacked(pictures: Sequence[Picture]) -> Picture:
    tops = list(accumulate((each.height for each in pictures), initial=0.0))
    parts = [
        f'<g transform="translate(0 {top:.0f})">{"".join(each.parts)}</g>'
        for top, each in zip(tops, pictures, strict=False)
    ]
    return Picture(max((each.width for each in pictures), default=1), tops[-1] or 1, parts)


def text_width(text: str, size: int = FONT_SIZE) -> float:
    """Generous, since the reader's fonts are unknown."""
    return size * (0.55 * cells(text) + 0.2 * sum(char.isupper() or char in "mw@%" for char in text))


def centres(widths: Sequence[float]) -> list[float]:
    """Of columns side by side, from the margin."""
    return [edge + width / 2 for edge, width in zip(accumulate(widths, initial=MARGIN), widths, strict=False)]


def printable(text: str) -> str:
    """Neither XML nor a terminal takes control characters as text."""
    return _UNPRINTABLE.sub("\ufffd", text)


def escape(text: str) -> str:
    return html.escape(printable(text))
