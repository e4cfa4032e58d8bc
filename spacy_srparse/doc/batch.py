"""The sentences of some Docs as arrays, made without a Python object for each token."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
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
        # A batch is often one sentence, so this uses few NumPy calls, and the quick ones.
        self.docs = docs
        self.doc_bounds = np.array([0, *accumulate(map(len, docs))])
        self.table = _joined(list(map(token_table, docs)), len(_COLUMNS))
        self.is_word = self.table[:, 2] == 0
        self.words_before = words_before = np.zeros(len(self.table) + 1, np.intp)
        self.is_word.cumsum(out=words_before[1:])
        self.doc_word_bounds = words_before[self.doc_bounds]
        is_bound = np.empty(len(words_before), bool)
        is_bound[:-1] = self.table[:, 1] == 1
        is_bound[self.doc_bounds] = True
        self.token_bounds = bounds = is_bound.nonzero()[0]  # Of all sentences, wordless ones too.
        self._starts, self._stops = bounds[:-1], bounds[1:]
        word_bounds = words_before[bounds].astype(np.int32)
        if words_before[-1] < len(self.table):
            has_words = word_bounds[1:] > word_bounds[:-1]
            self._starts, self._stops = self._starts[has_words], self._stops[has_words]
            word_bounds = np.concatenate([word_bounds[:-1][has_words], word_bounds[-1:]])
        self.words = Words(self.table[:, 0][self.is_word], word_bounds, AnyStrings(docs))
        self._sentences: list[SentenceTokens] | None = None

    def sentences(self) -> list[SentenceTokens]:
        """One for each sentence of `words`."""
        if self._sentences is None:
            self._sentences = list(self._find_sentences())
        return self._sentences

    def _find_sentences(self) -> Iterator[SentenceTokens]:
        ids, doc_bounds, word_bounds = (
            self.table[:, 0].copy(),
            self.doc_bounds.tolist(),
            self.words.bounds.tolist(),
        )
        owner = 0
        for number, (start, stop) in enumerate(zip(self._starts.tolist(), self._stops.tolist(), strict=True)):
            while doc_bounds[owner + 1] <= start:
                owner += 1
            doc, first = self.docs[owner], start - doc_bounds[owner]
            has_spaces = stop - start > word_bounds[number + 1] - word_bounds[number]
            skipped = (~self.is_word[start:stop]).nonzero()[0].tolist() if has_spaces else []
            yield SentenceTokens(doc, doc[first].idx if first else 0, ids[start:stop], skipped)

    def read(self, attributes: Any) -> NDArray[np.uint64]:
        """Attributes of every token of the batch, a column each."""
        return _joined([doc.to_array(attributes) for doc in self.docs], len(attributes))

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


def _joined(tables: list[Any], n_columns: int) -> NDArray[np.uint64]:
    table = tables[0] if len(tables) == 1 else np.concatenate(tables or [np.empty(0, np.uint64)])
    return table.reshape(-1, n_columns)
