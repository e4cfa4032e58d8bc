"""From a file to what a job takes, in chunks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from spacy.vocab import Vocab

from ..doc.sentence_docs import unparsed_copy
from ..errors import SrparseError
from ..formats import (
    TEXT_FORMATS,
    TREEBANK_FORMATS,
    data_files,
    open_source,
    read_sentences,
    read_treebank,
    text,
)
from ..formats.decoding import STANDARD_STREAM, StrPath, source_name
from ..formats.parallel import ParallelText
from ..training.corpus import doc_bin_files, read_doc_bins
from ..trees.cleaning import clean
from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .job import Job, Line, tokenised

CHUNK_WORDS = 20_000
_LETTERS_A_WORD = 5


class Reading(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    parallel: ParallelText = ParallelText()
    default_format: str = "text"  # Of what is no treebank.


def read_inputs(path: StrPath, reading: Reading, job: Job) -> Iterator[Any]:
    format, encoding, parallel, default_format = reading
    items: Iterator[Any]
    if doc_bin_files(path, format):
        if parallel.is_given:
            raise SrparseError("The Docs of a .spacy file take their translations from doc._.translation.")
        return (unparsed_copy(doc, job.gold_tags).to_bytes() for doc in read_doc_bins(path, Vocab(), format))
    if _is_folder(path) and not holds_treebank(path, format, encoding):
        if parallel.is_given or not (files := data_files(Path(path))):
            raise SrparseError(
                f"{path}: " + ("give translations file by file" if parallel.is_given else "no files")
            )
        return (each for file in files for each in read_inputs(file, reading, job))
    if _is_folder(path) or format in TREEBANK_FORMATS:
        items = read_treebank(path, format, encoding)
    else:
        format, lines = open_source(path, format, encoding)
        format = default_format if format == "text" and not reading.format else format
        if format in TEXT_FORMATS and job.gold_tags:
            raise SrparseError(f"--gold-tags needs a treebank, and {source_name(path)} is plain text.")
        if format == "text" and parallel.is_given:
            raise SrparseError("Translations need one sentence a line: use --input-format tokens or lines.")
        items = text_inputs(format, lines) if format in TEXT_FORMATS else read_sentences(format, lines, path)
    items = filter(None, (clean(item) if isinstance(item, Tree) else item for item in items))
    return parallel.attach(_as_words(item, job) for item in items) if parallel.is_given else items


def text_inputs(format: str, lines: Iterable[str]) -> Iterator[Any]:
    if format == "tokens":
        return map(DependencySentence.unparsed, text.tokens(lines))
    return map(Line, text.sentences(lines)) if format == "lines" else text.paragraphs(lines)


def holds_treebank(folder: StrPath, format: str | None, encoding: str | None) -> bool:
    """If it does, its other files are notes, and not text to be parsed."""
    if format is not None:
        return format in TREEBANK_FORMATS
    return any(open_source(file, None, encoding)[0] in TREEBANK_FORMATS for file in data_files(Path(folder)))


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


def _size(given: Any) -> int:
    """Roughly, in words."""
    if isinstance(given, str | Line):
        return 1 + len(given if isinstance(given, str) else given.text) // _LETTERS_A_WORD
    if isinstance(given, bytes):
        return len(given) // 100
    return len(given.leaves() if isinstance(given, Tree) else given.words)


def _is_folder(path: StrPath) -> bool:
    return path != STANDARD_STREAM and Path(path).is_dir()


def _as_words(item: Any, job: Job) -> DependencySentence:
    if isinstance(item, Line):
        return tokenised(job.load()[0], item)
    if isinstance(item, RelationSentence):
        return DependencySentence.unparsed(item.words, list(item.tags))
    if not isinstance(item, Tree):
        return item
    leaves = item.leaves()
    return DependencySentence.unparsed([leaf.word or "" for leaf in leaves], [leaf.label for leaf in leaves])
