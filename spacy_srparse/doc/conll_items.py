"""Between `sr_dependency`'s records in Docs and the sentences of CoNLL files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..formats.treebanks.conll import DEPS, FEATS, ID, LEMMA, UPOS, XPOS
from ..trees.analysis import Analysis
from ..trees.dependency import DependencySentence
from .batch import DocBatch
from .dependency_tree import dependency_sentences
from .records import DEPENDENCY
from .sentence_docs import item_doc, whole_doc
from .token_heads import set_heads


def dependency_doc(sentence: DependencySentence, vocab: Vocab) -> Doc:
    doc = item_doc(vocab, sentence, with_tags=True)
    tags = [tag or pos for tag, pos in zip(sentence.tags, sentence.pos, strict=True)]
    labels = [label or "dep" for label in sentence.labels]
    analysis = Analysis(None, tags, labels, sentence.checked_heads(), [])
    DEPENDENCY.write(whole_doc(doc), [analysis])
    if analysis.parents.count(-1) == 1:  # spaCy would make a sentence of each root.
        set_heads(DocBatch([doc]), [analysis])
    return doc


def doc_dependencies(doc: Doc, original: Any) -> Iterator[DependencySentence]:
    has_lines = isinstance(original, DependencySentence) and original.lines
    return (_reparsed(original, each) if has_lines else each for each in dependency_sentences(doc))


def _reparsed(original: DependencySentence, parsed: DependencySentence) -> DependencySentence:
    """The file's sentence with the new tree, and with the parse's tags and lemmas where it had none."""
    blanks = [""] * len(parsed.words)
    columns = {
        LEMMA: _filled(original.lemmas or blanks, parsed.lemmas or blanks),
        UPOS: _filled(original.pos, parsed.pos),
        XPOS: _filled(original.tags, parsed.tags),
        FEATS: _filled(original.features, parsed.features),
    }
    lines = []
    for line in original.lines:
        row = line.split("\t")
        # Empty nodes and DEPS are an enhanced graph, which was made for the old tree.
        if row[ID].isdigit():
            for column, values in columns.items():
                row[column] = values[int(row[ID]) - 1] or "_"
            row[DEPS:] = ["_", "_"] if row[DEPS].isdigit() else ["_", *row[DEPS + 1 :]]
        if line.startswith("#") or "." not in row[ID]:
            lines.append("\t".join(row))
    return replace(
        original,
        heads=parsed.heads,
        labels=parsed.labels,
        lemmas=columns[LEMMA] if any(columns[LEMMA]) else None,
        pos=columns[UPOS],
        tags=columns[XPOS],
        features=columns[FEATS],
        lines=lines,
    )


def _filled(given: list[str], found: list[str]) -> list[str]:
    return [own or other for own, other in zip(given, found, strict=True)]
