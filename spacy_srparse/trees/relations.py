"""A sentence with its predicate-argument relations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class RelationSentence:
    words: list[str]
    tags: Sequence[str]
    relations: Sequence[Sequence[Any]]  # (type, predicate, role, argument), with words by position.
    status: str | None = None
    overwrites: Sequence[Sequence[str]] = ()  # (schema, path, type kept, type lost)
    analysis: Any = None  # The derivation and the signs, unless it comes from a file of relations.
    source: str = ""
    info: dict[str, Any] | None = None  # Whatever else a file said of the sentence, such as its id.
