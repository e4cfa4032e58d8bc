"""PNG and PDF, which Typst makes of the SVG. It brings its own fonts, and needs no library of the system's."""

from __future__ import annotations

import json
from collections.abc import Iterable
from math import sqrt

from ..errors import FormatError, SrparseError
from . import svg

_MAX_PIXELS = 100_000_000
_SCALE = 3  # Pixels to one of the SVG's, which is about 300 to the inch.
_FONT = "Libertinus Serif"
# The pictures arrive as data, so no word is read as Typst's code.
_DOCUMENT = b"""
#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt)
#for (picture, width) in json(bytes(sys.inputs.pictures)) {
  page(image(bytes(picture), format: "svg", width: width * 0.75pt))
}
"""


def rendered(pictures: Iterable[svg.Picture], format: str) -> bytes:
    """A PDF has a page for each picture. A PNG has them one under another."""
    try:
        import typst
    except ImportError:
        raise SrparseError(
            f"{format.upper()} needs Typst: install typst, or this package's `pictures` extra."
        ) from None
    pages, scale = list(pictures), float(_SCALE)
    if not pages:
        raise FormatError("There is no sentence to draw.")
    if format == "png":
        pages = [svg.stacked(pages)]
        scale = min(scale, sqrt(_MAX_PIXELS / (pages[0].width * pages[0].height)))
        if scale < 1:
            raise FormatError(
                f"A PNG of this would have over {_MAX_PIXELS:,} pixels. Draw fewer sentences, or use pdf or svg."
            )
    inputs = {"pictures": json.dumps([(page.to_svg(_FONT), round(page.width)) for page in pages])}
    return typst.compile(_DOCUMENT, format=format, ppi=96 * scale, sys_inputs=inputs)  # type: ignore
