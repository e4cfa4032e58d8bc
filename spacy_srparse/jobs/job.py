"""What a worker does: from a chunk of input to its output, with a pipeline that it loads once."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import lru_cache
from itertools import tee
from pathlib import Path
from typing import Any, NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..components.parsing.parser import ParserComponent
from ..doc.descriptors import PARSERS, ParserDescriptor
from ..doc.sentence_docs import item_doc
from ..errors import ModelError
from ..formats import TREEBANK_FORMATS, formatted
from ..models import NAMES
from ..parsers.trace import table
from ..pipelines import bundled_pipeline
from ..trees.dependency import DependencySentence

# spaCy keeps every word that it has met. Past so many, those of a chunk are forgotten after it.
_KEPT_WORDS = 30_000
_OVERLAPPING_BATCHES = 6  # Of a chunk: threads search one while the next is tokenised and tagged.
_IN_USE = threading.Lock()  # Forgetting is not safe while another thread parses.


class Line(NamedTuple):
    """One sentence, not yet tokenised."""

    text: str


class Parsed(NamedTuple):
    n_sentences: int
    parts: list[Any]  # Finished text, or the sentences themselves for a format that numbers them.


@dataclass(frozen=True)
class Job:
    """An input is a paragraph, a Line, a Doc's bytes, or a treebank's sentence."""

    model: str = "en"
    parser: str | None = None
    beam_width: int | None = None
    n_threads: int = 1
    gold_tags: bool = False
    traces: bool = False

    def load(self) -> tuple[Language, ParserComponent, ParserDescriptor]:
        is_folder = self.model not in NAMES and Path(self.model, "config.cfg").is_file()
        return _load(self, Path(self.model, "config.cfg").stat().st_mtime_ns if is_folder else 0)

    def docs(self, inputs: Sequence[Any]) -> Iterator[tuple[Doc, Any]]:
        """Each parsed, with the treebank's sentence that it was made from, if any."""
        nlp = self.load()[0]
        unparsed, originals = tee(self._unparsed(nlp, each) for each in inputs)
        batch_size = 256 if self.n_threads == 1 else 1 + len(inputs) // _OVERLAPPING_BATCHES
        docs = nlp.pipe((doc for doc, _ in unparsed), batch_size=batch_size)
        return ((doc, original) for doc, (_, original) in zip(docs, originals, strict=True))

    def sentences(self, inputs: Sequence[Any]) -> list[list[Any]]:
        """For each input, the analyses of its sentences, which hold no Doc."""
        with _IN_USE:
            nlp, _, descriptor = self.load()
            with nlp.memory_zone() if len(nlp.vocab) > _KEPT_WORDS else nullcontext():
                return [list(descriptor.items(doc, original)) for doc, original in self.docs(inputs)]

    def run(self, inputs: Sequence[Any], format: str) -> Parsed:
        if self.traces:
            with _IN_USE:
                _, parser, descriptor = self.load()
                traced = [
                    table(steps) + "".join(formatted([sentence], format)).rstrip("\n") + "\n\n"
                    for doc, original in self.docs(inputs)
                    for steps, sentence in zip(
                        parser.trace(doc), descriptor.items(doc, original), strict=True
                    )
                ]
            return Parsed(len(traced), traced)
        sentences = [each for group in self.sentences(inputs) for each in group]
        if TREEBANK_FORMATS[format].is_concatenable:
            return Parsed(len(sentences), ["".join(formatted(sentences, format))])
        return Parsed(len(sentences), sentences)

    def _unparsed(self, nlp: Language, given: Any) -> tuple[Doc | str, Any]:
        if isinstance(given, str):
            return given, None
        if isinstance(given, bytes):
            return Doc(nlp.vocab).from_bytes(given), None
        item = tokenised(nlp, given) if isinstance(given, Line) else given
        return item_doc(nlp.vocab, item, self.gold_tags), item


def tokenised(nlp: Language, line: Line) -> DependencySentence:
    doc = nlp.tokenizer(line.text)
    return DependencySentence.unparsed(
        [token.text for token in doc], spaces=[bool(token.whitespace_) for token in doc]
    )


@lru_cache(maxsize=2)
def _load(job: Job, modified: int) -> tuple[Language, ParserComponent, ParserDescriptor]:
    nlp, parser = _load_parser(job.model, job.parser)
    parser.beam_width = job.beam_width or parser.beam_width
    parser.n_threads = job.n_threads
    if job.gold_tags:
        parser.max_tags = 1
        for name in nlp.pipe_names:
            if nlp.get_pipe(name) is not parser:
                nlp.disable_pipe(name)
    return nlp, parser, next(each for each in PARSERS.values() if each.store is parser.store)


def _load_parser(model: str, name: str | None) -> tuple[Language, ParserComponent]:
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
