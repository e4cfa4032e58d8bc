"""XML a sentence at a time. Entities are refused, so nothing is fetched and nothing swells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import FormatError
from ...limits import MAX_NESTING
from ..notices import Skipped

_ENTITY_IN_ATTRIBUTE = re.compile(
    r"""=\s*(?:"[^"<&]*|'[^'<&]*)(?:&[^"'<&]*)*?&(?!(?:amp|lt|gt|quot|apos);)(\w+);"""
)


def is_data(line: str) -> bool:
    return line[0] == "<" or line[-1] == ">" or line.count('="') > line.count(" ") / 2


def elements(lines: Iterable[str], source: str, tag: str) -> Iterator[tuple[Element, str]]:
    """Each outermost element of this name, and its file and line."""
    parser = expat.ParserCreate()
    finished: list[tuple[Element, str]] = []
    builder, depth, first_line, skipped = TreeBuilder(), 0, 0, 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, first_line
        if depth == 0 and name == tag:
            first_line = parser.CurrentLineNumber + skipped
        if depth or name == tag:
            builder.start(name, attributes)
            depth += 1
        if depth > MAX_NESTING:
            raise FormatError(f"the XML is over {MAX_NESTING:,} elements deep", source, first_line)

    def end(name: str) -> None:
        nonlocal builder, depth
        if depth:
            element = builder.end(name)
            depth -= 1
            if depth == 0:
                finished.append((element, f"{source}:{first_line}"))
                builder = TreeBuilder()

    def refuse_entity(name: str, *_: Any) -> None:
        raise FormatError(
            f"the XML entity {name!r} is not allowed", source, parser.CurrentLineNumber + skipped
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    has_begun, header = False, Skipped(source, "line", "above the XML")
    for number, line in enumerate(chain(lines, [None]), 1):
        if not has_begun and line is not None:
            has_begun = (line := line.lstrip()).startswith("<")
            skipped += not has_begun
            if not has_begun:
                if line:
                    header.add(number)
                continue
            header.report()
        # In a file that names a DTD, expat would drop an unknown entity from an attribute without a word.
        if line and "&" in line and (entity := _ENTITY_IN_ATTRIBUTE.search(line)):
            raise FormatError(f"the XML entity {entity[1]!r} is not allowed", source, number)
        try:
            parser.Parse("" if line is None else line + "\n", line is None)
        except expat.ExpatError as error:
            raise FormatError(
                f"bad XML: {expat.ErrorString(error.code)}", source, error.lineno + skipped
            ) from None
        yield from finished
        finished.clear()


def required(element: Element, name: str, where: str = "") -> str:
    if not element.get(name):
        raise FormatError.at(where, f"a <{element.tag}> has no {name}")
    return element.attrib[name]
