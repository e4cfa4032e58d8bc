"""Files of trees or text: the table of formats, telling them apart, and reading and writing by path."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import FormatError
from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .decoding import STANDARD_STREAM, NotTextError, StrPath, read_lines, source_name
from .documents import html, json_lines
from .folders import data_files, report_files
from .output import atomic_output
from .samples import is_mostly
from .treebanks import alpino, conll, discbracket, export, jsonl, ptb, table, tiger, xml_elements

__all__ = [
    "DOCUMENT_FORMATS",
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
    """`recognise` is given a file's first lines, `is_data` one of them, and `read` all its lines and its name."""

    recognise: Callable[[list[str]], bool]
    is_data: Callable[[str], bool]
    read: Callable[[Iterable[str], str], Iterator[Any]]
    write: Callable[[Iterable[Any]], Iterator[str]] | None
    extensions: tuple[str, ...]
    holds: type | tuple[type, ...] = Tree
    is_concatenable: bool = True  # Whether two files, joined, are the file of all their sentences.


_EXPORT = export.recognise, export.is_data, export.read
_CONLL = conll.recognise, conll.is_data, conll.read

# Formats are tried in this order, so one that is a special case of another goes first.
TREEBANK_FORMATS = {
    "jsonl": TreebankFormat(
        jsonl.recognise,
        jsonl.is_data,
        jsonl.read,
        jsonl.write,
        (".jsonl", ".ndjson"),
        (RelationSentence, Tree),
    ),
    "table": TreebankFormat(table.recognise, bool, table.read, table.write, (), RelationSentence),
    "alpino": TreebankFormat(alpino.recognise, xml_elements.is_data, alpino.read, None, ()),
    "tiger": TreebankFormat(
        tiger.recognise, xml_elements.is_data, tiger.read, tiger.write, (".xml",), Tree, False
    ),
    "export": TreebankFormat(*_EXPORT, export.write, (".export", ".negra"), Tree, False),
    "export3": TreebankFormat(*_EXPORT, partial(export.write, version=3), (), Tree, False),
    "conllu": TreebankFormat(*_CONLL, conll.write_conllu, (".conllu",), DependencySentence),
    "conllx": TreebankFormat(*_CONLL, conll.write_conllx, (".conllx", ".conll"), DependencySentence),
    "discbracket": TreebankFormat(
        discbracket.recognise, ptb.is_data, discbracket.read, discbracket.write, (".discbracket", ".dbr")
    ),
    "ptb": TreebankFormat(
        ptb.recognise,
        ptb.is_data,
        ptb.read,
        ptb.write,
        (".mrg", ".ptb", ".tree", ".trees", ".penn", ".psd", ".tbf"),
    ),
}
TEXT_FORMATS = ("text", "lines", "tokens")
# Text inside another format, with each one's extensions.
DOCUMENT_FORMATS = {
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "markdown": (".md", ".markdown"),
    "html": (".html", ".htm", ".xhtml"),
}
JSON_TEXT = "jsonl of text"  # To users it is `jsonl` too.

# How many characters a guess looks at: enough to get past a licence above the data.
_HEAD_LENGTH = 1 << 16
_NOTES = re.compile(r"(?:readme|licen[cs]e|copying)(?![a-z])", re.IGNORECASE)


def guess_format(head: list[str], path: StrPath = STANDARD_STREAM) -> str:
    """The format of a file that starts with these lines, by all of them and by its extension.

    Under a name that does not promise a treebank, the lines must hold little besides one.
    """
    file_name, promised = _plain_name(path), format_of_extension(path)
    document = next((name for name, known in DOCUMENT_FORMATS.items() if file_name.endswith(known)), None)
    lines = list(ptb.without_comment_blocks(head))
    for name, candidate in TREEBANK_FORMATS.items():
        is_promised = promised is not None and (promised != "jsonl" or name == "jsonl")
        if candidate.recognise(lines) and (is_promised or is_mostly(candidate.is_data, lines, not document)):
            return name
    if known := document or promised:
        return JSON_TEXT if known == "jsonl" else known
    if file_name.endswith(".txt"):
        return "text"
    if json_lines.recognise(head) or file_name.endswith(".json"):
        return JSON_TEXT
    if html.recognise(head):
        return "html"
    return "ptb" if ptb.starts_with_tree(lines) and is_mostly(ptb.is_data, lines) else "text"


def open_source(
    path: StrPath, format: str | None = None, encoding: str | None = None
) -> tuple[str, Iterator[str]]:
    """The format of a file or of standard input ("-"), guessed unless given, and all of its lines."""
    if format is not None:
        _check_format(format, [*TREEBANK_FORMATS, *TEXT_FORMATS, *DOCUMENT_FORMATS])
    head, lines = _peek(read_lines(path, encoding))
    if format == "jsonl" and not jsonl.recognise(head):
        return JSON_TEXT, lines
    return format or guess_format(head, path), lines


def _peek(lines: Iterator[str]) -> tuple[list[str], Iterator[str]]:
    head, length = [], 0
    for line in lines:
        head.append(line)
        length += len(line) + 1
        if length >= _HEAD_LENGTH:
            break
    return head, chain(head, lines)


def read_treebank(path: StrPath, format: str | None = None, encoding: str | None = None) -> Iterator[Any]:
    """The trees of a file, of standard input ("-"), or of all files under a folder, in order of name."""
    if format is not None:
        _check_format(format, list(TREEBANK_FORMATS))
    is_folder = path != STANDARD_STREAM and Path(path).is_dir()
    files: Sequence[StrPath] = data_files(Path(path)) if is_folder else [path]
    treeless = []
    for file in files:
        sentences = _read_member(file, format, encoding) if is_folder else _read_file(file, format, encoding)
        if (first := next(sentences, None)) is None:
            treeless.append(Path(file))
        else:
            yield first
            yield from sentences
    if len(treeless) == len(files):
        raise FormatError(
            f"no trees found; expected a treebank in {format or 'a known'} format", source_name(path)
        )
    report_files(Path(path), treeless, "without trees")


def _read_file(path: StrPath, format: str | None, encoding: str | None) -> Iterator[Any]:
    """Trees are expected here, so any sign of a format will do, however much stands above it."""
    head, lines = _peek(read_lines(path, encoding))
    signs = (name for name, each in TREEBANK_FORMATS.items() if each.recognise(head))
    name = format or guess_format(head, path)
    if name not in TREEBANK_FORMATS:
        name = "jsonl" if name == JSON_TEXT else next(signs, "ptb")
    return read_sentences(name, lines, path)


def _read_member(path: StrPath, format: str | None, encoding: str | None) -> Iterator[Any]:
    """Corpora come with notes, lists of ids and pictures, which have no trees."""
    try:
        head, lines = _peek(read_lines(path, encoding))
    except NotTextError:
        if format_of_extension(path):
            raise
        return iter(())
    name = guess_format(head, path)
    if name in TREEBANK_FORMATS or (format and not _NOTES.match(Path(path).name)):
        return read_sentences(format or name, lines, path)
    # Trees that are too damaged to have been recognised are reported by their reader.
    return read_sentences("ptb", lines, path) if is_mostly(ptb.is_data, head) else iter(())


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


def _plain_name(path: StrPath) -> str:
    return Path(path).name.lower().removesuffix(".gz")


def format_of_extension(path: StrPath) -> str | None:
    file_name = _plain_name(path)
    return next(
        (name for name, known in TREEBANK_FORMATS.items() if file_name.endswith(known.extensions)), None
    )
