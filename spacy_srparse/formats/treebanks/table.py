"""Predicate-argument relations as a table, for people to read."""

from collections.abc import Iterable, Iterator

from ...errors import FormatError
from ...trees.relations import RelationSentence
from ..columns import aligned


def recognise(head: list[str]) -> bool:
    return False


def read(lines: Iterable[str], source: str) -> Iterator[RelationSentence]:
    raise FormatError("a table of relations cannot be read back; write jsonl instead", source)


def write(sentences: Iterable[RelationSentence]) -> Iterator[str]:
    for sentence in sentences:
        words = sentence.words
        rows = [
            (f"{words[predicate]}:{predicate}", kind, role, f"{words[argument]}:{argument}")
            for kind, predicate, role, argument in sentence.relations
        ]
        lines = [
            f"# {' '.join(words)}",
            *([f"# {sentence.status}"] if sentence.status else []),
            *aligned(rows),
        ]
        yield "\n".join(lines) + "\n\n"
