"""Predicate-argument relations as JSON Lines: one object a sentence, with words named by position."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import FormatError
from ...trees.relations import RelationSentence

_RELATION = ("type", "predicate", "role", "argument")
_FIRST_LINE = re.compile(r'\s*\{.*"words"')
_OVERWRITE = ("schema", "path", "kept", "lost")


def recognise(head: list[str]) -> bool:
    return any(map(_FIRST_LINE.match, head))


def read(lines: Iterable[str], source: str) -> Iterator[RelationSentence]:
    in_header = True
    for number, line in enumerate(lines, 1):
        in_header = in_header and "{" not in line
        if in_header or not line.strip():
            continue
        try:
            sentence = _sentence(json.loads(line), f"{source}:{number}")
        except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
            raise FormatError(
                "expected a JSON object with words, and relations between their positions", source, number
            ) from None
        yield sentence


def _sentence(data: dict[str, Any], source: str) -> RelationSentence:
    words = [str(word) for word in data["words"]]
    tags = [str(tag) for tag in data.get("tags", [""] * len(words))]
    relations = [
        (str(each["type"]), int(each["predicate"]), str(each["role"]), int(each["argument"]))
        for each in data["relations"]
    ]
    are_inside = all(0 <= position < len(words) for each in relations for position in (each[1], each[3]))
    if not (words and all(words) and len(tags) == len(words) and are_inside):
        raise ValueError
    overwrites = [[each[name] for name in _OVERWRITE] for each in data.get("overwrites", ())]
    return RelationSentence(words, tags, relations, data.get("status"), overwrites, source=source)


def write(sentences: Iterable[RelationSentence]) -> Iterator[str]:
    for sentence in sentences:
        data = {
            "words": sentence.words,
            "tags": sentence.tags,
            "status": sentence.status,
            "relations": [dict(zip(_RELATION, each, strict=True)) for each in sentence.relations],
            "overwrites": [dict(zip(_OVERWRITE, each, strict=True)) for each in sentence.overwrites],
        }
        yield json.dumps(data, ensure_ascii=False) + "\n"
