"""The sentences of some Docs as arrays, made without a Python object for each token."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import IS_SPACE, ORTH, SENT_START
from spacy.tokens import Doc

from ..scorers.batch import Words

_COLUMNS = (ORTH, SENT_START, IS_SPACE)


class SentenceTokens(NamedTuple):
    doc: Doc
    offset: int  # Of the first token, in characters.
    ids: NDArray[np.uint64]  # The text of every token, white space too.
    skipped: Sequence[int]  # Which of them are white space, and so no words.


class DocBatch:
    """`words` leaves out white space, and sentences of nothing else. A Doc without bounds is one sentence."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.docs = docs
        self.doc_bounds = np.cumsum([0, *map(len, docs)])
        self.table = np.concatenate([np.empty((0, len(_COLUMNS)), np.uint64), *map(token_table, docs)])
        self.is_word = self.table[:, 2] == 0
        words_before = np.concatenate([[0], np.cumsum(self.is_word)])
        self.words_before = words_before
        self.doc_word_bounds = words_before[self.doc_bounds]
        is_bound = np.append(self.table[:, 1] == 1, True)
        is_bound[self.doc_bounds] = True
        self.token_bounds = bounds = np.flatnonzero(is_bound)  # Of all sentences, wordless ones too.
        has_words = np.diff(words_before[bounds]) > 0
        self._starts, self._stops = bounds[:-1][has_words], bounds[1:][has_words]
        word_bounds = np.append(words_before[self._starts], words_before[-1]).astype(np.int32)
        self.words = Words(self.table[self.is_word, 0], word_bounds, AnyStrings(docs))

    def sentences(self) -> Iterator[SentenceTokens]:
        """One for each sentence of `words`."""
        owners = np.searchsorted(self.doc_bounds, self._starts, "right") - 1
        ids = np.ascontiguousarray(self.table[:, 0])
        has_spaces = self._stops - self._starts > np.diff(self.words.bounds)
        columns = (owners, self._starts, self._stops, self._starts - self.doc_bounds[owners], has_spaces)
        for owner, start, stop, first, has_space in zip(*(each.tolist() for each in columns), strict=True):
            doc = self.docs[owner]
            skipped = np.flatnonzero(~self.is_word[start:stop]).tolist() if has_space else []
            yield SentenceTokens(doc, doc[first].idx if first else 0, ids[start:stop], skipped)

    def read(self, attributes: Any) -> NDArray[np.uint64]:
        """Attributes of every token of the batch, a column each."""
        parts = [doc.to_array(attributes) for doc in self.docs]
        return np.concatenate([np.empty(0, np.uint64), *parts], axis=None).reshape(-1, len(attributes))

    def strings(self, attribute: str) -> list[str]:
        """An attribute of every word, as text."""
        ids = self.read([attribute])[self.is_word, 0].tolist()
        return list(map({each: self.words.strings[each] for each in set(ids)}.__getitem__, ids))

    def morphology(self) -> NDArray[np.uint32]:
        return self.read(["MORPH"])[self.is_word, 0].astype(np.uint32)

    def fingerprints(self) -> list[bytes]:
        """For each Doc, bytes that change with its tokens and bounds."""
        content, bounds = self.table.tobytes(), (self.doc_bounds * self.table.strides[0]).tolist()
        return [content[start:stop] for start, stop in zip(bounds, bounds[1:], strict=False)]

    def write(self, attributes: Any, table: Any) -> None:
        bounds = self.doc_bounds.tolist()
        for doc, start, stop in zip(self.docs, bounds, bounds[1:], strict=False):
            if stop > start:
                doc.from_array(attributes, table[start:stop])

    def intern(self, names: Sequence[str]) -> NDArray[np.uint64]:
        """The ids of some strings, which every Doc's vocabulary then knows."""
        ids = [0] * len(names)
        for store in AnyStrings(self.docs).stores:
            ids = [store.add(name) for name in names]
        return np.array(ids, np.uint64)


class AnyStrings:
    """The Docs of a batch need not share a vocabulary."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.stores: list[Any] = [
            vocab.strings for vocab in {id(doc.vocab): doc.vocab for doc in docs}.values()
        ]

    def __getitem__(self, key: int) -> str:
        for store in self.stores[:-1]:
            if key in store:
                return store[key]
        return self.stores[-1][key]


def has_bounds(doc: Doc) -> bool:
    return len(doc) < 2 or "sents" in doc.user_hooks or doc.has_annotation("SENT_START")


def token_table(doc: Doc, n_columns: int = len(_COLUMNS)) -> Any:
    """The columns ORTH, SENT_START and IS_SPACE, or the first two."""
    table: Any = doc.to_array(list(_COLUMNS[:n_columns]))
    if "sents" in doc.user_hooks:
        table[:, 1] = 0
        table[[sentence.start for sentence in doc.sents], 1] = 1
    return table
