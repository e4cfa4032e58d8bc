"""JSON Lines: one object a sentence. Relations, with words named by position, are also read back."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import FormatError
from ...trees.gaps import has_gap
from ...trees.relations import RelationSentence
from ...trees.tree import Tree
from ..notices import Skipped
from . import discbracket, ptb

_RELATION = ("type", "predicate", "role", "argument")
_FIRST_LINE = re.compile(r'\s*\{(?=.*"words").*"relations"')
_PLACE = ("id", "row")
_OVERWRITE = ("schema", "path", "kept", "lost")


def recognise(head: list[str]) -> bool:
    return any(map(_FIRST_LINE.match, head))


def is_data(line: str) -> bool:
    return line[0] == "{"


def read(lines: Iterable[str], source: str) -> Iterator[RelationSentence]:
    in_header, header = True, Skipped(source, "line", "above the first sentence")
    for number, line in enumerate(lines, 1):
        in_header = in_header and "{" not in line
        if not line.strip():
            continue
        if in_header:
            header.add(number)
            continue
        header.report()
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
    place = {key: data[key] for key in _PLACE if key in data}
    return RelationSentence(words, tags, relations, data.get("status"), overwrites, source=source, info=place)


def write(sentences: Iterable[RelationSentence | Tree]) -> Iterator[str]:
    for sentence in sentences:
        place = {key: sentence.info[key] for key in _PLACE if sentence.info and key in sentence.info}
        data = _tree_data(sentence) if isinstance(sentence, Tree) else _relations_data(sentence)
        yield json.dumps({**place, **data}, ensure_ascii=False) + "\n"


def _tree_data(tree: Tree) -> dict[str, Any]:
    leaves = tree.leaves()
    is_numbered = (tree.info or {}).get("format", "ptb") != "ptb" or has_gap(tree)
    return {
        "words": [leaf.word for leaf in leaves],
        "tags": [leaf.label for leaf in leaves],
        "tree": next((discbracket if is_numbered else ptb).write([tree])).rstrip("\n"),
    }


def _relations_data(sentence: RelationSentence) -> dict[str, Any]:
    return {
        "words": sentence.words,
        "tags": sentence.tags,
        "status": sentence.status,
        "relations": [dict(zip(_RELATION, each, strict=True)) for each in sentence.relations],
        "overwrites": [dict(zip(_OVERWRITE, each, strict=True)) for each in sentence.overwrites],
    }
