"""The package's own Doc and Span extensions: getters over the records, so that trees are built when read."""

from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..errors import SrparseError
from .descriptors import PARSERS
from .phrases.finding import search
from .records import RecordStore, StoredParse
from .registration import set_getter


def register_extensions() -> None:
    # Partials of plain functions, which can be pickled for n_process.
    for parser in PARSERS.values():
        store, tree_type = parser.store, parser.tree_type
        Token.set_extension(store.extension, default=None, force=True)
        set_getter(Doc, parser.doc_extension, partial(doc_trees, store, tree_type))
        set_getter(Span, parser.span_extension, partial(sentence_tree, store, tree_type))
        if parser.nbest_extension:
            set_getter(Span, parser.nbest_extension, partial(sentence_trees, store, tree_type))
    for holder in (Doc, Span):
        if not holder.has_extension("search"):
            holder.set_extension("search", method=search)
    for name in ("translation", "alignment"):
        if not Doc.has_extension(name):
            Doc.set_extension(name, default=None)


def doc_trees(store: RecordStore, tree_type: Any, doc: Doc) -> list[Any]:
    return [tree_type.from_stored(doc, parse, parse.analyses[0]) for parse in store.read_all(doc)]


def sentence_tree(store: RecordStore, tree_type: Any, sentence: Span) -> Any:
    parse = read_sentence(store, sentence)
    return tree_type.from_stored(sentence.doc, parse, parse.analyses[0]) if parse else None


def sentence_trees(store: RecordStore, tree_type: Any, sentence: Span) -> list[Any]:
    parse = read_sentence(store, sentence)
    return [tree_type.from_stored(sentence.doc, parse, each) for each in parse.analyses] if parse else []


def read_sentence(store: RecordStore, span: Span) -> StoredParse | None:
    if len(span) == 0:
        return None
    sentence = store.sentence_of(span)
    if (sentence.start, sentence.end) != (span.start, span.end):
        raise SrparseError(
            f"Trees belong to whole sentences, and {span.text[:60]!r} is not one. Use span.sent."
        )
    return store.read(sentence)
