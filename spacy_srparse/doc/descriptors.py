"""One descriptor a parser: all that the extensions, the corpus reader and the commands need to know of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import FormatError
from ..evaluation.attachment import score_dependencies
from ..evaluation.brackets import score_trees
from ..evaluation.relations import score_sentences
from ..trees.analysis import Analysis, flatten, unflatten
from ..trees.cleaning import clean
from ..trees.dependency import DependencySentence
from ..trees.preparation import prepare_discontinuous
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .batch import DocBatch
from .dependency_tree import DependencyTree, dependency_sentences, set_heads
from .hpsg_items import doc_relations, prepare_relations, relations_doc
from .hpsg_parse import HPSG, HpsgParse
from .phrases.constituent import Constituent, DiscontinuousConstituent
from .records import CONSTITUENCY, DEPENDENCY, DISCONTINUOUS, RecordStore
from .sentence_docs import item_doc, whole_doc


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
        raise FormatError(f"{item.source}: this file holds relations, which only the HPSG parser uses")
    if not isinstance(item, item_type):
        source = item.source if isinstance(item, DependencySentence) else (item.info or {}).get("source", "")
        needed, found = ("phrases", "dependencies")[:: 1 if item_type is Tree else -1]
        raise FormatError(f"{source}: this file holds {found}, where {needed} are needed")
    return prepare(item)


def _tree_doc(store: RecordStore, tree: Tree, vocab: Vocab) -> Doc:
    doc = item_doc(vocab, tree, with_tags=True)
    store.write(whole_doc(doc), [flatten(tree)])
    return doc


def _doc_trees(store: RecordStore, doc: Doc, original: Any) -> Iterator[Tree]:
    for parse in store.read_all(doc):
        nodes = unflatten(parse.analyses[0], parse.words(doc), Tree)
        nodes[-1].info = {"format": "ptb" if store is CONSTITUENCY else "discbracket"}
        if isinstance(original, Tree) and original.info and "id" in original.info:
            nodes[-1].info["id"] = original.info["id"]
        yield nodes[-1]


def _dependency_doc(sentence: DependencySentence, vocab: Vocab) -> Doc:
    doc = item_doc(vocab, sentence, with_tags=True)
    tags = [tag or pos for tag, pos in zip(sentence.tags, sentence.pos, strict=True)]
    analysis = Analysis(
        None, tags, [label or "dep" for label in sentence.labels], sentence.checked_heads(), []
    )
    DEPENDENCY.write(whole_doc(doc), [analysis])
    if analysis.parents.count(-1) == 1:  # spaCy would make a sentence of each root.
        set_heads(DocBatch([doc]), [analysis])
    return doc


def _doc_dependencies(doc: Doc, original: Any) -> Iterator[DependencySentence]:
    for sentence in dependency_sentences(doc):
        is_same = isinstance(original, DependencySentence)
        yield (
            replace(original, heads=sentence.heads, labels=sentence.labels)
            if is_same and original.lines
            else sentence
        )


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
        gold_doc=partial(_tree_doc, CONSTITUENCY),
        items=partial(_doc_trees, CONSTITUENCY),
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
        gold_doc=partial(_tree_doc, DISCONTINUOUS),
        items=partial(_doc_trees, DISCONTINUOUS),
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
        gold_doc=_dependency_doc,
        items=_doc_dependencies,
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
