"""Docs that keep a treebank's tokens and sentence bounds, and none of its analysis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..trees.analysis import flatten
from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence
from ..trees.tree import Tree
from .batch import SentenceTokens
from .records import RecordStore
from .translations import ALIGNMENT, TRANSLATION


def sentence_doc(
    vocab: Vocab, words: Sequence[str], spaces: list[bool] | None = None, **annotations: Sequence[str]
) -> Doc:
    """One sentence. `annotations` can be TAG, POS, MORPH and LEMMA, with an empty string for each blank."""
    given = {name: values for name, values in annotations.items() if any(values)}
    encoders: dict[str, Any] = {
        "TAG": vocab.strings.add,
        "LEMMA": vocab.strings.add,
        "POS": lambda pos: IDS.get(pos, 0),
        "MORPH": lambda features: vocab.morphology.add(_as_features(features)) if features else 0,
    }
    table: Any = np.full((len(words), 1 + len(given)), -1, np.int64).view(np.uint64)
    table[:1, 0] = 1
    for column, (name, values) in enumerate(given.items(), 1):
        table[:, column] = np.array(list(map(encoders[name], values)), np.uint64)
    attributes: Any = ["SENT_START", *given]
    return Doc(vocab, list(words), spaces).from_array(attributes, table)


def item_doc(vocab: Vocab, item: Tree | DependencySentence | RelationSentence, with_tags: bool) -> Doc:
    if isinstance(item, RelationSentence):
        return sentence_doc(vocab, item.words, TAG=item.tags if with_tags else ())
    if isinstance(item, Tree):
        leaves = item.leaves()
        words = [leaf.word or "" for leaf in leaves]
        tags = {
            "TAG": [leaf.label for leaf in leaves],
            "MORPH": [(leaf.info or {}).get("morph", "") for leaf in leaves],
            "LEMMA": [(leaf.info or {}).get("lemma", "") for leaf in leaves],
        }
        return sentence_doc(vocab, words, None, **tags if with_tags else {})
    tags = {"TAG": item.tags, "POS": item.pos, "MORPH": item.features, "LEMMA": item.lemmas or []}
    # CoNLL-X's coarse tags are any strings.
    if not any(item.tags) and not all(pos in IDS for pos in item.pos):
        tags["TAG"] = item.pos
    doc = sentence_doc(vocab, item.words, item.spaces, **tags if with_tags else {})
    for key, value in ((TRANSLATION, item.translation), (ALIGNMENT, item.alignment)):
        if value is not None:
            doc.user_data[key] = value
    return doc


def tree_doc(store: RecordStore, tree: Tree, vocab: Vocab) -> Doc:
    doc = item_doc(vocab, tree, with_tags=True)
    store.write(whole_doc(doc), [flatten(tree)])
    return doc


def unparsed_copy(doc: Doc, keep_tags: bool) -> Doc:
    attributes: Any = ["SENT_START", "TAG", "POS", "MORPH", "LEMMA"] if keep_tags else ["SENT_START"]
    table: Any = doc.to_array(["ORTH", "SPACY", *attributes]).reshape(-1, 2 + len(attributes))
    words = [doc.vocab.strings[each] for each in table[:, 0].tolist()]
    copy = Doc(doc.vocab, words, table[:, 1].astype(bool).tolist())
    copy.user_data.update(
        {key: doc.user_data[key] for key in (TRANSLATION, ALIGNMENT) if key in doc.user_data}
    )
    return copy.from_array(attributes, table[:, 2:].copy())


def whole_doc(doc: Doc) -> SentenceTokens:
    return SentenceTokens(doc, 0, np.asarray(doc.to_array("ORTH")), [])


def _as_features(text: str) -> str:
    """spaCy wants Name=Value, which older treebanks' `Nom.Sg.Fem` is not."""
    is_universal = all(part.count("=") == 1 for part in text.split("|"))
    return text if is_universal else "Morph=" + "".join(char if char.isalnum() else "." for char in text)
