"""What a worker does: from a chunk of input to its output, with a pipeline that it loads once."""

from __future__ import annotations

import threading
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..components.parsing.parser import ParserComponent
from ..doc.descriptors import PARSERS, ParserDescriptor
from ..doc.sentence_docs import item_doc
from ..errors import ModelError, SrparseError
from ..formats import TREEBANK_FORMATS, formatted
from ..formats.treebanks.conll import sentence_lines
from ..formats.universal import completed
from ..models import NAMES
from ..parsers.trace import table
from ..pipelines import bundled_pipeline
from ..trees.dependency import DependencySentence
from ..trees.tree import Tree
from .tokenizing import quick_english_tokenizer, tokenized

# spaCy keeps every word that it has met. Past so many, those of a chunk are forgotten after it.
_KEPT_WORDS = 100_000
_PHRASE_PARSERS = ("constituency", "discontinuous")
_OVERLAPPING_BATCHES = 6  # Of a chunk: threads search one while the next is tokenised and tagged.
_IN_USE = threading.Lock()  # Forgetting is not safe while another thread parses.


class Line(NamedTuple):
    """One sentence, not yet tokenised."""

    text: str


class RowText(NamedTuple):
    """The text of a table's row, or of a JSON object."""

    paragraphs: list[str]
    id: Any  # As the file has it.
    name: str  # What its sentences' ids start with.
    source: str


class Parsed(NamedTuple):
    n_sentences: int
    parts: list[Any]  # Each sentence's finished text, or the sentence itself for a format that numbers them.


class _Loaded(NamedTuple):
    nlp: Language
    parser: ParserComponent
    descriptor: ParserDescriptor
    tokenizer: Callable[[str], Doc]


@dataclass(frozen=True)
class Job:
    """An input is a paragraph, a RowText, a Line, a Doc's bytes, or a treebank's sentence."""

    model: str = "en"
    parser: str | None = None
    beam_width: int | None = None
    n_threads: int = 1
    gold_tags: bool = False
    traces: bool = False
    function_tags: bool = False

    def load(self) -> tuple[Language, ParserComponent, ParserDescriptor]:
        return self._loaded()[:3]

    def sentences(self, inputs: Sequence[Any]) -> list[list[Any]]:
        """For each input, the analyses of its sentences, which hold no Doc."""
        with self._parsing() as loaded:
            return [_items(loaded, *each) for each in self._docs(loaded, inputs)]

    def run(self, inputs: Sequence[Any], format: str) -> Parsed:
        parts: list[Any] = []
        with self._parsing() as loaded:
            for given, docs in self._docs(loaded, inputs):
                if self.traces:
                    steps = (each for doc in docs for each in loaded.parser.trace(doc))
                    texts = _texts(loaded, given, docs, format)
                    parts += [
                        table(own) + text.rstrip("\n") + "\n\n"
                        for own, text in zip(steps, texts, strict=True)
                    ]
                elif TREEBANK_FORMATS[format].is_concatenable:
                    parts += _texts(loaded, given, docs, format)
                else:
                    parts += _items(loaded, given, docs)
        return Parsed(len(parts), parts)

    def tokenised(self, line: Line) -> DependencySentence:
        doc = _doc_of(self._loaded(), line.text)
        return DependencySentence.unparsed(
            [token.text for token in doc], spaces=[bool(token.whitespace_) for token in doc]
        )

    def _loaded(self) -> _Loaded:
        is_folder = self.model not in NAMES and Path(self.model, "config.cfg").is_file()
        return _load(self, Path(self.model, "config.cfg").stat().st_mtime_ns if is_folder else 0)

    @contextmanager
    def _parsing(self) -> Iterator[_Loaded]:
        with _IN_USE:
            loaded = self._loaded()
            with loaded.nlp.memory_zone() if len(loaded.nlp.vocab) > _KEPT_WORDS else nullcontext():
                yield loaded

    def _docs(self, loaded: _Loaded, inputs: Sequence[Any]) -> Iterator[tuple[Any, list[Doc]]]:
        """Each input, with a Line as its words, and its parsed Docs."""
        inputs = [self.tokenised(each) if isinstance(each, Line) else each for each in inputs]
        counts = [len(each.paragraphs) if isinstance(each, RowText) else 1 for each in inputs]
        batch_size = 256 if self.n_threads == 1 else 1 + sum(counts) // _OVERLAPPING_BATCHES
        unparsed = (doc for each in inputs for doc in self._unparsed(loaded, each))
        docs = loaded.nlp.pipe(unparsed, batch_size=batch_size)
        return ((each, list(islice(docs, count))) for each, count in zip(inputs, counts, strict=True))

    def _unparsed(self, loaded: _Loaded, given: Any) -> list[Doc]:
        if isinstance(given, str | RowText):
            return [
                _doc_of(loaded, text) for text in ([given] if isinstance(given, str) else given.paragraphs)
            ]
        if isinstance(given, bytes):
            return [Doc(loaded.nlp.vocab).from_bytes(given)]
        return [item_doc(loaded.nlp.vocab, given, self.gold_tags)]


def _doc_of(loaded: _Loaded, text: str) -> Doc:
    """Accents are composed, as the models know them and as CoNLL-U requires."""
    return tokenized(loaded.tokenizer, unicodedata.normalize("NFC", text))


def _texts(loaded: _Loaded, given: Any, docs: list[Doc], format: str) -> list[str]:
    """Brackets come straight from the records where they can, since making trees takes longer than parsing."""
    texts = []
    for doc in docs:
        if (lines := loaded.descriptor.brackets(doc, _original(given), format)) is None:
            return list(formatted(_items(loaded, given, docs), format))
        texts += lines
    return texts


def _items(loaded: _Loaded, given: Any, docs: list[Doc]) -> list[Any]:
    items = [item for doc in docs for item in loaded.descriptor.items(doc, _original(given))]
    if loaded.descriptor.name in _PHRASE_PARSERS:
        for tree in items:
            tree.info["whole_labels"] = (
                True  # A parser states its function tags, so other hyphens are a category's.
            )
    elif loaded.nlp.lang == "en":
        items = [
            completed(each) if isinstance(each, DependencySentence) and not each.lines else each
            for each in items
        ]
    return (
        [_in_row(item, given, number) for number, item in enumerate(items, 1)]
        if isinstance(given, RowText)
        else items
    )


def _original(given: Any) -> Any:
    return None if isinstance(given, str | bytes | RowText) else given


def _in_row(item: Any, row: RowText, number: int) -> Any:
    place = {"id": f"{row.name}-{number}", "row": row.id}
    if isinstance(item, DependencySentence):
        opening = [f"# newdoc id = {row.name}"] if number == 1 else []
        return replace(item, lines=[*opening, f"# sent_id = {place['id']}", *sentence_lines(item)])
    if isinstance(item, Tree):
        item.info = {**(item.info or {}), **place}
        return item
    return replace(item, info=place)


@lru_cache(maxsize=2)
def _load(job: Job, modified: int) -> _Loaded:
    nlp, parser = load_parser(job.model, job.parser)
    descriptor = next(each for each in PARSERS.values() if each.store is parser.store)
    parser.beam_width = job.beam_width or parser.beam_width
    parser.n_threads = job.n_threads
    if job.function_tags:
        if descriptor.name not in _PHRASE_PARSERS:
            raise SrparseError(f"--function-tags goes with the parsers {' and '.join(_PHRASE_PARSERS)}.")
        parser.function_tags = True  # type: ignore[attr-defined]
    if job.gold_tags:
        parser.max_tags = 1
        for name in nlp.pipe_names:
            if nlp.get_pipe(name) is not parser:
                nlp.disable_pipe(name)
    tokenizer = quick_english_tokenizer(nlp) if job.model in NAMES else nlp.tokenizer
    return _Loaded(nlp, parser, descriptor, tokenizer)


def load_parser(model: str, name: str | None) -> tuple[Language, ParserComponent]:
    """A pipeline and the parser in it. One that has no such parser is given the bundled one."""
    factory = PARSERS[name or "constituency"].factory
    nlp = bundled_pipeline(model, factory, {}) if model in NAMES else _load_pipeline(model)
    components: list[Any] = [component for _, component in nlp.pipeline]
    parsers = [
        each
        for each in components
        if isinstance(each, ParserComponent) and (name is None or each.factory == factory)
    ]
    if parsers:
        return nlp, parsers[-1]
    if not any("token.is_sent_start" in nlp.get_pipe_meta(pipe).assigns for pipe in nlp.pipe_names):
        nlp.add_pipe("sr_sentencizer", first=True)
    added: Any = nlp.add_pipe(factory)
    return nlp, added


def _load_pipeline(model: str) -> Language:
    if not (Path(model, "config.cfg").is_file() or spacy.util.is_package(model)):
        raise ModelError(
            f"The model {model!r} is neither bundled ({', '.join(NAMES)}), nor an installed package, "
            "nor a folder that holds a spaCy pipeline."
        )
    return spacy.load(model)
