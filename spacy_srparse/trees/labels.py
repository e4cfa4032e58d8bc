"""The parts of a Penn-style label, such as `NP-SBJ-1` or `PP-LOC=2`."""

import re
from functools import lru_cache
from typing import NamedTuple

_CATEGORY = re.compile(r"[^-=]+")
_PART = re.compile(r"-([^-=]+)")


class Label(NamedTuple):
    category: str
    functions: tuple[str, ...] = ()
    coindex: str | None = None  # What a trace refers to it by. The index after `=`, of gapping, is not kept.


@lru_cache(maxsize=4096)
def parse_label(label: str) -> Label:
    """A label that opens with a hyphen, such as `-NONE-` or `-LRB-`, is all category."""
    if not (category := _CATEGORY.match(label)):
        return Label(label)
    parts = _PART.findall(label)
    functions = tuple(part for part in parts if not part.isdecimal())
    return Label(category[0], functions, next(filter(str.isdecimal, parts), None))
