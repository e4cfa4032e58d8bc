"""Between `sr_hpsg`'s records in Docs and the sentences of files."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import FormatError
from ..parsers.hpsg.converter.conversion import Annotator, convert
from ..parsers.hpsg.grammar import HpsgGrammar
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .hpsg_parse import HPSG
from .sentence_docs import item_doc, whole_doc


def prepare_relations(item: Any) -> RelationSentence | None:
    """A tree's relations come from the package's own grammar, so that other grammars' scores compare."""
    if isinstance(item, RelationSentence):
        return item
    if not isinstance(item, Tree):
        raise FormatError.at(
            item.source, "this file holds dependencies, where phrases or relations are needed"
        )
    converted = convert(item)
    return None if converted is None else _annotator()(converted).as_sentence(converted.words)


@lru_cache(maxsize=1)
def _annotator() -> Annotator:
    return Annotator(HpsgGrammar.load())


def relations_doc(sentence: RelationSentence, vocab: Vocab) -> Doc:
    if sentence.analysis is None:
        raise FormatError.at(
            sentence.source, "relations alone give no derivation; use a treebank with traces"
        )
    doc = item_doc(vocab, sentence, with_tags=True)
    HPSG.write(whole_doc(doc), [sentence.analysis])
    return doc


def doc_relations(doc: Doc, original: Any) -> Iterator[RelationSentence]:
    for parse in HPSG.read_all(doc):
        yield parse.analyses[0].as_sentence([doc[position].text for position in parse.positions])
