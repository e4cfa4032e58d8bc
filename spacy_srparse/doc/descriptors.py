"""One descriptor a parser: all that the extensions, the corpus reader and the commands need to know of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import FormatError
from ..evaluation.attachment import score_dependencies
from ..evaluation.brackets import score_trees
from ..evaluation.relations import score_sentences
from ..trees.cleaning import clean
from ..trees.dependency import DependencySentence
from ..trees.preparation import prepare_discontinuous
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .conll_items import dependency_doc, doc_dependencies
from .dependency_tree import DependencyTree
from .hpsg_items import doc_relations, prepare_relations, relations_doc
from .hpsg_parse import HPSG, HpsgParse
from .phrases.constituent import Constituent, DiscontinuousConstituent
from .records import CONSTITUENCY, DEPENDENCY, DISCONTINUOUS, RecordStore
from .sentence_docs import tree_doc
from .tree_items import bracket_lines, doc_trees


@dataclass(frozen=True)
class ParserDescriptor:
    """An item is a sentence as the formats read and write it: a Tree, a DependencySentence, and so on."""

    name: str  # As in `--parser`.
    store: RecordStore
    tree_type: type[Constituent] | type[DependencyTree] | type[HpsgParse]  # What the extensions give.
    doc_extension: str
    span_extension: str
    nbest_extension: str | None
    output_format: str
    # An item as distributed, made fit to learn and score; None if it has no words.
    prepare: Callable[[Any], Any]
    gold_doc: Callable[[Any, Vocab], Doc]  # Of a prepared item.
    items: Callable[[Doc, Any], Iterable[Any]]  # Of a Doc, given the item that it was made from or None.
    score: Callable[..., dict[str, float]]  # Of prepared gold and predicted items.
    is_native: Callable[[Any], bool]  # Whether an item's file is in one of this parser's own formats.
    uses_translations: bool = False

    @property
    def factory(self) -> str:
        return self.store.factory

    def brackets(self, doc: Doc, original: Any, format: str) -> list[str] | None:
        """A finished line for each sentence, straight from its record. None if the format needs `items`."""
        has_phrases = issubclass(self.tree_type, Constituent)
        return bracket_lines(self.store, doc, original, format) if has_phrases else None

    def prepared(self, items: Iterable[Any]) -> Iterator[Any]:
        return (item for item in map(self.prepare, items) if item is not None)


def parser_for(items: Iterator[Any]) -> tuple[ParserDescriptor, Iterator[Any]]:
    """The parser whose format a treebank is in, told by its first sentence, and all of its sentences."""
    first = next(items, None)
    if first is None:
        return PARSERS["constituency"], items
    return next(each for each in PARSERS.values() if each.is_native(first)), chain([first], items)


def _expect(item_type: type, prepare: Callable[[Any], Any], item: Any) -> Any:
    if isinstance(item, RelationSentence):
        raise FormatError.at(item.source, "this file holds relations, which only the HPSG parser uses")
    if not isinstance(item, item_type):
        source = item.source if isinstance(item, DependencySentence) else (item.info or {}).get("source", "")
        needed, found = ("phrases", "dependencies")[:: 1 if item_type is Tree else -1]
        raise FormatError.at(source, f"this file holds {found}, where {needed} are needed")
    return prepare(item)


def _is_penn(item: Any) -> bool:
    return isinstance(item, Tree) and (item.info or {}).get("format") == "ptb"


_DESCRIPTORS = (
    ParserDescriptor(
        name="constituency",
        store=CONSTITUENCY,
        tree_type=Constituent,
        doc_extension="trees",
        span_extension="tree",
        nbest_extension="nbest_trees",
        output_format="ptb",
        prepare=partial(_expect, Tree, clean),
        gold_doc=partial(tree_doc, CONSTITUENCY),
        items=partial(doc_trees, CONSTITUENCY),
        score=score_trees,
        is_native=_is_penn,
    ),
    ParserDescriptor(
        name="discontinuous",
        store=DISCONTINUOUS,
        tree_type=DiscontinuousConstituent,
        doc_extension="disco_trees",
        span_extension="disco_tree",
        nbest_extension="nbest_disco_trees",
        output_format="discbracket",
        prepare=partial(_expect, Tree, prepare_discontinuous),
        gold_doc=partial(tree_doc, DISCONTINUOUS),
        items=partial(doc_trees, DISCONTINUOUS),
        score=score_trees,
        is_native=lambda item: isinstance(item, Tree) and not _is_penn(item),
    ),
    ParserDescriptor(
        name="dependency",
        store=DEPENDENCY,
        tree_type=DependencyTree,
        doc_extension="dep_trees",
        span_extension="dep_tree",
        nbest_extension="nbest_dep_trees",
        output_format="conllu",
        prepare=partial(_expect, DependencySentence, lambda sentence: sentence),
        gold_doc=dependency_doc,
        items=doc_dependencies,
        score=score_dependencies,
        is_native=lambda item: isinstance(item, DependencySentence),
        uses_translations=True,
    ),
    ParserDescriptor(
        name="hpsg",
        store=HPSG,
        tree_type=HpsgParse,
        doc_extension="hpsg",
        span_extension="hpsg",
        nbest_extension=None,
        output_format="jsonl",
        prepare=prepare_relations,
        gold_doc=relations_doc,
        items=doc_relations,
        score=score_sentences,
        is_native=lambda item: isinstance(item, RelationSentence),
    ),
)
PARSERS = {descriptor.name: descriptor for descriptor in _DESCRIPTORS}
