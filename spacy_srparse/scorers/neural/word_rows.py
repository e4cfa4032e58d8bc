"""The rows of an embedding table that make up a word: its own, and those of its shape and affixes."""

from collections.abc import Mapping, Sequence
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..batch import Strings
from ..spelling import spell

# Saved models depend on the order.
ATTRIBUTES = ("w", "shape", "prefix1", "prefix3", "suffix1", "suffix2", "suffix3", "suffix4")
_MIN_WORDS_AN_AFFIX = 3
_MAX_CACHED_WORDS = 100_000
_ROW_BYTES = f"V{4 * len(ATTRIBUTES)}"


class WordRows:
    """Each attribute has a row for values that it does not know, and then one for each that it does."""

    def __init__(self, values: Sequence[NDArray[np.uint32]]) -> None:
        if len(values) != len(ATTRIBUTES):
            raise ValueError("the vocabulary's tables do not fit together")
        self._values = values
        *self._first_rows, self.size = np.cumsum([0, *(1 + len(each) for each in values)]).tolist()
        self._cached: dict[int, bytes] = {}

    @classmethod
    def from_counts(cls, counts: Mapping[str, int], min_count: int = 2) -> "WordRows":
        """`counts` says how often each word occurs in some text."""
        spelt, values = spell(list(counts), ATTRIBUTES, {}), []
        for name, column in zip(ATTRIBUTES, spelt.T, strict=True):
            distinct, places = np.unique(column, return_inverse=True)
            if name == "w":
                values.append(distinct[np.bincount(places, list(counts.values())) >= min_count])
            else:
                values.append(
                    distinct[np.bincount(places) >= max(_MIN_WORDS_AN_AFFIX, len(counts) // 15_000)]
                )
        return cls(values)

    def __call__(self, ids: list[int], strings: Strings) -> NDArray[np.int32]:
        """[word, attribute], for distinct ids. A word is spelt once, when it is first met."""
        if len(self._cached) > _MAX_CACHED_WORDS:
            self._cached = {}
        cached = self._cached
        if new_ids := list(filterfalse(cached.__contains__, ids)):
            rows = self.of_texts(list(map(strings.__getitem__, new_ids)))
            cached.update(zip(new_ids, rows.view(_ROW_BYTES)[:, 0].tolist(), strict=True))
        return np.frombuffer(b"".join(map(cached.__getitem__, ids)), np.int32).reshape(-1, len(ATTRIBUTES))

    def of_texts(self, texts: Sequence[str]) -> NDArray[np.int32]:
        spelt = spell(texts, ATTRIBUTES, {})
        rows = np.zeros(spelt.shape, np.int32)
        for index, values in enumerate(self._values):
            if len(values):
                places = np.searchsorted(values[:-1], spelt[:, index])
                rows[:, index] = (1 + places) * (values[places] == spelt[:, index])
        rows += np.array(self._first_rows, np.int32)
        return rows

    def to_list(self) -> list[bytes]:
        return [each.astype("<u4").tobytes() for each in self._values]

    @classmethod
    def from_list(cls, data: list[Any]) -> "WordRows":
        return cls([np.frombuffer(each, "<u4") for each in data])
