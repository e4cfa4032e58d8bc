"""Treebank files: the table of formats, telling them apart, and reading and writing by path."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import FormatError
from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .decoding import STANDARD_STREAM, StrPath, read_lines, source_name
from .folders import data_files
from .output import atomic_output
from .treebanks import alpino, conll, discbracket, export, jsonl, ptb, table, tiger

__all__ = [
    "TEXT_FORMATS",
    "TREEBANK_FORMATS",
    "TreebankFormat",
    "atomic_output",
    "data_files",
    "format_of_extension",
    "formatted",
    "guess_format",
    "open_source",
    "read_sentences",
    "read_treebank",
    "write_treebank",
]


class TreebankFormat(NamedTuple):
    """`recognise` is given a file's first lines, and `read` all its lines and its name."""

    recognise: Callable[[list[str]], bool]
    read: Callable[[Iterable[str], str], Iterator[Any]]
    write: Callable[[Iterable[Any]], Iterator[str]] | None
    extensions: tuple[str, ...]
    holds: type = Tree
    is_concatenable: bool = True  # Whether two files, joined, are the file of all their sentences.


# Formats are tried in this order, so one that is a special case of another goes first.
TREEBANK_FORMATS = {
    "jsonl": TreebankFormat(jsonl.recognise, jsonl.read, jsonl.write, (".jsonl",), RelationSentence),
    "table": TreebankFormat(table.recognise, table.read, table.write, (), RelationSentence),
    "alpino": TreebankFormat(alpino.recognise, alpino.read, None, ()),
    "tiger": TreebankFormat(tiger.recognise, tiger.read, tiger.write, (".xml",), Tree, False),
    "export": TreebankFormat(export.recognise, export.read, export.write, (".export", ".negra"), Tree, False),
    "export3": TreebankFormat(
        export.recognise, export.read, partial(export.write, version=3), (), Tree, False
    ),
    "conllu": TreebankFormat(
        conll.recognise, conll.read, conll.write_conllu, (".conllu",), DependencySentence
    ),
    "conllx": TreebankFormat(
        conll.recognise, conll.read, conll.write_conllx, (".conllx", ".conll"), DependencySentence
    ),
    "discbracket": TreebankFormat(
        discbracket.recognise, discbracket.read, discbracket.write, (".discbracket", ".dbr")
    ),
    "ptb": TreebankFormat(ptb.recognise, ptb.read, ptb.write, (".mrg", ".ptb", ".tree", ".trees", ".penn")),
}
TEXT_FORMATS = ("text", "lines", "tokens")

# How many characters a guess looks at: enough to get past a licence above the data.
_HEAD_LENGTH = 1 << 16


def guess_format(head: list[str], path: StrPath = STANDARD_STREAM) -> str:
    """The format of a file that starts with these lines: by content, else by extension, else `text`."""
    for name, candidate in TREEBANK_FORMATS.items():
        if candidate.recognise(head):
            return name
    return format_of_extension(path) or "text"


def open_source(
    path: StrPath, format: str | None = None, encoding: str | None = None
) -> tuple[str, Iterator[str]]:
    """The format of a file or of standard input ("-"), guessed unless given, and all of its lines."""
    if format is not None:
        _check_format(format, [*TREEBANK_FORMATS, *TEXT_FORMATS])
    lines = read_lines(path, encoding)
    head, length = [], 0
    for line in lines:
        head.append(line)
        length += len(line) + 1
        if length >= _HEAD_LENGTH:
            break
    return format or guess_format(head, path), chain(head, lines)


def read_treebank(path: StrPath, format: str | None = None, encoding: str | None = None) -> Iterator[Any]:
    """The trees of a file, of standard input ("-"), or of all files under a folder, in order of name."""
    if format is not None:
        _check_format(format, list(TREEBANK_FORMATS))
    is_folder = path != STANDARD_STREAM and Path(path).is_dir()
    found = False
    for file in data_files(Path(path)) if is_folder else [path]:
        name, lines = open_source(file, format, encoding)
        if name not in TREEBANK_FORMATS:
            # Corpora come with notes and lists of ids. The bracket reader passes over such prose, yet
            # reports a tree that is too damaged to have been recognised.
            name = "ptb"
        for tree in read_sentences(name, lines, file):
            found = True
            yield tree
    if not found:
        expected = format or "a known"
        raise FormatError(f"no trees found; expected a treebank in {expected} format", source_name(path))


def read_sentences(format: str, lines: Iterable[str], path: StrPath) -> Iterator[Any]:
    """Trees, each with the format's name in its `info`, or dependency sentences."""
    for item in TREEBANK_FORMATS[format].read(lines, source_name(path)):
        if isinstance(item, Tree):
            item.info = {**(item.info or {}), "format": format}
        yield item


def write_treebank(
    items: Iterable[Any], path: StrPath, format: str | None = None, default: str = "ptb"
) -> None:
    """Write to a file or to standard output ("-"). The format is as given, else by extension, else the default."""
    chunks = formatted(items, format or format_of_extension(path) or default)
    with atomic_output(path) as stream:
        stream.writelines(chunks)


def formatted(items: Iterable[Any], format: str) -> Iterator[str]:
    writers = {name: each.write for name, each in TREEBANK_FORMATS.items() if each.write}
    _check_format(format, list(writers))
    return writers[format](_fitting(item, format) for item in items)


def _fitting(item: Any, format: str) -> Any:
    if not isinstance(item, TREEBANK_FORMATS[format].holds):
        others = [
            name for name, each in TREEBANK_FORMATS.items() if each.write and isinstance(item, each.holds)
        ]
        raise FormatError(
            f"The format {format} cannot hold this kind of analysis; choose from {', '.join(others)}"
        )
    return item


def _check_format(name: str, known: list[str]) -> None:
    if name not in known:
        raise FormatError(f"The format {name!r} cannot be used here; choose from {', '.join(known)}")


def format_of_extension(path: StrPath) -> str | None:
    file_name = Path(path).name.lower().removesuffix(".gz")
    return next(
        (name for name, known in TREEBANK_FORMATS.items() if file_name.endswith(known.extensions)), None
    )
