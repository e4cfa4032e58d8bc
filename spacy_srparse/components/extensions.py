"""The package's own Doc and Span extensions: getters over the records, so that trees are built when read."""

from functools import partial
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..errors import SrparseError
from .constituent import Constituent, DiscontinuousConstituent
from .dependency_tree import DependencyTree
from .finding import search
from .hpsg_parse import HPSG, HpsgParse
from .records import CONSTITUENCY, DEPENDENCY, DISCONTINUOUS, RecordStore, StoredParse

_TREES = (
    ("tree", CONSTITUENCY, Constituent),
    ("disco_tree", DISCONTINUOUS, DiscontinuousConstituent),
    ("dep_tree", DEPENDENCY, DependencyTree),
)


def register_extensions() -> None:
    # Partials of plain functions, which can be pickled for n_process.
    for name, store, tree_type in _TREES:
        Token.set_extension(store.extension, default=None, force=True)
        Doc.set_extension(f"{name}s", getter=partial(doc_trees, store, tree_type), force=True)
        Span.set_extension(name, getter=partial(sentence_tree, store, tree_type), force=True)
        Span.set_extension(f"nbest_{name}s", getter=partial(sentence_trees, store, tree_type), force=True)
    Token.set_extension(HPSG.extension, default=None, force=True)
    Doc.set_extension("hpsg", getter=partial(doc_trees, HPSG, HpsgParse), force=True)
    Span.set_extension("hpsg", getter=partial(sentence_tree, HPSG, HpsgParse), force=True)
    for kind in (Doc, Span):
        if not kind.has_extension("search"):
            kind.set_extension("search", method=search)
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
