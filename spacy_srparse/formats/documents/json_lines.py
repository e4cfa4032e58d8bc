"""JSON Lines with the text in a field. One inside another is named with a dot, as in `review.text`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ...errors import FormatError
from ..notices import Skipped
from .rows import SAMPLE_ROWS, Row, id_column, numbered_rows, text_column

_HALF_CHARACTER = re.compile("[\ud800-\udfff]")  # What is left of an emoji when a text was cut short.
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19]")


def recognise(head: list[str]) -> bool:
    lines = [text for line in head if (text := line.strip())]
    return bool(lines) and all(line.startswith('{"') and line.endswith("}") for line in lines)


def read(lines: Iterable[str], source: str, column: str | None) -> Iterator[Row]:
    objects = _objects(lines, source)
    if not (sample := list(islice(objects, SAMPLE_ROWS))):
        return
    values: dict[str, list[str]] = {}
    for _, fields in sample:
        for name, value in fields.items():
            values.setdefault(name, []).append(value if isinstance(value, str) else "")
    if not values:
        raise FormatError("the objects have no fields", source)
    chosen = text_column(values, column, source, "field")
    ids = id_column(values, chosen)

    def records() -> Iterator[tuple[int, Any, str]]:
        for line, fields in chain(sample, objects):
            text, name = fields.get(chosen), None if ids is None else fields.get(ids)
            if isinstance(text, list) and all(isinstance(each, str) for each in text):
                text = "\n\n".join(text)
            if text is not None and not isinstance(text, str):
                raise FormatError(f"the field {chosen!r} holds {text!r:.40}, which is no text", source, line)
            yield (
                line,
                name if isinstance(name, int) or name is None else _mended(str(name)),
                _mended(text or ""),
            )

    yield from numbered_rows(records(), source)


def _objects(lines: Iterable[str], source: str) -> Iterator[tuple[int, dict[str, Any]]]:
    header, has_begun, has_text = Skipped(source, "line", "above the first object"), False, False
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        has_text, has_begun = True, has_begun or line.lstrip()[0] in '{["'
        if not has_begun:
            header.add(number)
            continue
        header.report()
        try:
            data = json.loads(line, strict=False)
        except (ValueError, RecursionError):
            data = None
        if not isinstance(data, dict | str):
            raise FormatError("expected a whole JSON object on each line", source, number)
        yield number, _flattened(data) if isinstance(data, dict) else {"text": data}
    if has_text and not has_begun:
        raise FormatError("expected a whole JSON object on each line", source, 1)


def _flattened(data: dict[str, Any]) -> dict[str, Any]:
    fields, waiting = {}, [("", data)]
    for prefix, inner in waiting:
        for name, value in inner.items():
            if isinstance(value, dict):
                waiting.append((f"{prefix}{name}.", value))
            else:
                fields[prefix + name] = value
    return fields


def _mended(text: str) -> str:
    """Escapes can spell what no file may hold."""
    return _CONTROL.sub("", text if text.isascii() else _HALF_CHARACTER.sub("\ufffd", text))
