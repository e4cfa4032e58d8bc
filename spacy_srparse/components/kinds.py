"""For each parser: how a treebank's sentences become gold Docs, and how parsed Docs become sentences again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..engine.analysis import Analysis, flatten, unflatten
from ..errors import FormatError
from ..trees.attachment import score_dependencies
from ..trees.cleaning import clean
from ..trees.dependency import DependencySentence
from ..trees.preparation import prepare_discontinuous
from ..trees.relations import RelationSentence, score_sentences
from ..trees.scoring import score_trees
from ..trees.tree import Tree
from .dependency_tree import dependency_sentences, set_heads
from .doc_batch import DocBatch
from .hpsg_items import doc_relations, prepare_relations, relations_doc
from .hpsg_parse import HPSG
from .records import CONSTITUENCY, DEPENDENCY, DISCONTINUOUS, RecordStore
from .sentence_docs import item_doc, whole_doc


class Kind(NamedTuple):
    """An item is a sentence as the formats read and write it: a Tree, a DependencySentence, and so on."""

    store: RecordStore
    output_format: str
    # An item as distributed, made fit to learn and score; None if it has no words.
    prepare: Callable[[Any], Any]
    gold_doc: Callable[[Any, Vocab], Doc]  # Of a prepared item.
    items: Callable[[Doc, Any], Iterable[Any]]  # Of a Doc, given the item that it was made from or None.
    score: Callable[..., dict[str, float]]  # Of prepared gold and predicted items.

    def prepared(self, items: Iterable[Any]) -> Iterator[Any]:
        return (item for item in map(self.prepare, items) if item is not None)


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


def _phrase_kind(store: RecordStore, output_format: str, prepare: Callable[[Tree], Tree | None]) -> Kind:
    checked = partial(_expect, Tree, prepare)
    return Kind(
        store, output_format, checked, partial(_tree_doc, store), partial(_doc_trees, store), score_trees
    )


KINDS = {
    "constituency": _phrase_kind(CONSTITUENCY, "ptb", clean),
    "discontinuous": _phrase_kind(DISCONTINUOUS, "discbracket", prepare_discontinuous),
    "dependency": Kind(
        DEPENDENCY,
        "conllu",
        partial(_expect, DependencySentence, lambda sentence: sentence),
        _dependency_doc,
        _doc_dependencies,
        score_dependencies,
    ),
    "hpsg": Kind(HPSG, "jsonl", prepare_relations, relations_doc, doc_relations, score_sentences),
}
