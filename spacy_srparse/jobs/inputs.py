"""From files and folders to what a job takes, in chunks."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from spacy.vocab import Vocab

from ..doc.sentence_docs import unparsed_copy
from ..errors import FormatError, SrparseError
from ..formats import (
    JSON_TEXT,
    TREEBANK_FORMATS,
    data_files,
    open_source,
    read_sentences,
    read_treebank,
    text,
)
from ..formats.decoding import STANDARD_STREAM, NotTextError, StrPath, source_name
from ..formats.documents import html, json_lines, markdown, tables
from ..formats.documents.rows import Row
from ..formats.folders import report_files
from ..formats.notices import Skipped
from ..formats.parallel import ParallelText
from ..training.corpus import doc_bin_files, read_doc_bins
from ..trees.cleaning import clean
from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .job import Job, Line, RowText

CHUNK_WORDS = 20_000
_LETTERS_A_WORD = 5
_SEPARATORS = {"csv": ",", "tsv": "\t"}
_MARKUP = {"markdown": markdown.read, "html": html.read}


class Reading(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    parallel: ParallelText = ParallelText()
    default_format: str = "text"  # Of what is no treebank.
    column: str | None = None


class Part(NamedTuple):
    """One file or one treebank of a source."""

    is_treebank: bool
    items: Iterator[Any]  # A treebank's sentences as they stand, or else a job's inputs.


def read_inputs(path: StrPath, reading: Reading, job: Job) -> Iterator[Any]:
    parallel = reading.parallel
    if holds_doc_bins(path, reading.format):
        if parallel.is_given:
            raise SrparseError("The Docs of a .spacy file take their translations from doc._.translation.")
        for doc in read_doc_bins(path, Vocab(), reading.format):
            yield unparsed_copy(doc, job.gold_tags).to_bytes()
        return
    for is_treebank, items in read_parts(path, reading, job.gold_tags):
        if is_treebank:
            items = filter(None, (clean(item) if isinstance(item, Tree) else item for item in items))
        yield from parallel.attach(_as_words(item, job) for item in items) if parallel.is_given else items


def read_parts(path: StrPath, reading: Reading, needs_tags: bool = False) -> Iterator[Part]:
    is_folder = _is_folder(path)
    if _holds_treebank(path, reading) if is_folder else reading.format in TREEBANK_FORMATS.keys() - {"jsonl"}:
        yield Part(True, without_failures(read_treebank(path, reading.format, reading.encoding), path))
    elif not is_folder:
        # A column is asked for, so text that has no sign of another format is a table.
        yield _file_part(
            path, reading._replace(default_format="tsv") if reading.column else reading, needs_tags
        )
    elif reading.parallel.is_given:
        raise SrparseError(f"{path}: give translations file by file")
    else:
        files, others = data_files(Path(path)), []
        for file in files:
            try:
                yield _file_part(file, reading, needs_tags)
            except NotTextError:
                others.append(file)
        report_files(Path(path), others, "of binary data")
        if len(others) == len(files):
            raise FormatError("no files of text", path)


def holds_doc_bins(path: StrPath, format: str | None) -> bool:
    """A folder that has any is read for them alone."""
    found = set(doc_bin_files(path, format))
    if found and _is_folder(path):
        others = [file for file in data_files(Path(path)) if file not in found]
        report_files(Path(path), others, "beside the .spacy files")
    return bool(found)


def chunks(inputs: Iterable[Any]) -> Iterator[list[Any]]:
    chunk, n_words = [], 0
    for each in inputs:
        chunk.append(each)
        n_words += _size(each)
        if n_words >= CHUNK_WORDS:
            yield chunk
            chunk, n_words = [], 0
    if chunk:
        yield chunk


def _file_part(path: StrPath, reading: Reading, needs_tags: bool) -> Part:
    format, lines = open_source(path, reading.format, reading.encoding)
    format = reading.default_format if format == "text" and not reading.format else format
    if format in TREEBANK_FORMATS:
        return Part(True, without_failures(read_sentences(format, lines, path), path))
    if needs_tags:
        raise SrparseError(f"--gold-tags needs a treebank, and {source_name(path)} is plain text.")
    if format not in ("lines", "tokens") and reading.parallel.is_given:
        raise SrparseError("Translations need one sentence a line: use --input-format tokens or lines.")
    return Part(False, _text_inputs(format, lines, source_name(path), reading.column))


def _text_inputs(format: str, lines: Iterable[str], source: str, column: str | None) -> Iterator[Any]:
    if format == "tokens":
        return map(DependencySentence.unparsed, text.tokens(lines))
    if format == "lines":
        return map(Line, text.sentences(lines))
    if format == JSON_TEXT:
        return _row_texts(json_lines.read(lines, source, column), source)
    if format in _SEPARATORS:
        return _row_texts(tables.read(lines, source, column, _SEPARATORS[format]), source)
    return text.paragraphs(_MARKUP[format](lines, source) if format in _MARKUP else lines)


def _row_texts(rows: Iterable[Row], source: str) -> Iterator[RowText]:
    return (
        RowText(list(text.paragraphs(row.text.splitlines())), row.id, str(row.id), source) for row in rows
    )


def without_failures(items: Iterable[Any], path: StrPath) -> Iterator[Any]:
    """Without another parser's failures, which have no words."""
    failed = Skipped(source_name(path), "failed parse", "without words")
    for item in items:
        if isinstance(item, Tree) and not item.children:
            failed.add((item.info or {})["source"])
        else:
            yield item
    failed.report()


def _holds_treebank(folder: StrPath, reading: Reading) -> bool:
    """If half of its files or of its bytes are trees, the rest are notes, and not text to be parsed."""
    if reading.format not in (None, "jsonl"):
        return reading.format in TREEBANK_FORMATS
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They come when the files are read.
        sizes = {file: file.stat().st_size for file in data_files(Path(folder))}
        n_files = n_bytes = 0
        all_bytes = sum(sizes.values())
        for file, size in sizes.items():
            try:
                if open_source(file, reading.format, reading.encoding)[0] not in TREEBANK_FORMATS:
                    continue
            except NotTextError:
                continue
            n_files, n_bytes = n_files + 1, n_bytes + size
            if 2 * n_files >= len(sizes) or 2 * n_bytes >= all_bytes:
                return True
    return False


def _size(given: Any) -> int:
    """Roughly, in words."""
    if isinstance(given, str | Line):
        return 1 + len(given if isinstance(given, str) else given.text) // _LETTERS_A_WORD
    if isinstance(given, RowText):
        return 1 + sum(map(_size, given.paragraphs))
    if isinstance(given, bytes):
        return len(given) // 100
    return len(given.leaves() if isinstance(given, Tree) else given.words)


def _is_folder(path: StrPath) -> bool:
    return path != STANDARD_STREAM and Path(path).is_dir()


def _as_words(item: Any, job: Job) -> DependencySentence:
    if isinstance(item, Line):
        return job.tokenised(item)
    if isinstance(item, RelationSentence):
        return DependencySentence.unparsed(item.words, list(item.tags))
    if not isinstance(item, Tree):
        return item
    leaves = item.leaves()
    return DependencySentence.unparsed([leaf.word or "" for leaf in leaves], [leaf.label for leaf in leaves])
