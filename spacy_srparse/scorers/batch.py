"""What the models are given: the words of some sentences, and a lattice of tags over them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ..kernels.neural.lookups import best_columns


class Strings(Protocol):
    """The text of a word by its id, as in spaCy's StringStore. Equal ids mean equal texts, in any batch."""

    def __getitem__(self, key: int, /) -> str: ...


@dataclass(frozen=True)
class Words:
    """Sentence i is ids[bounds[i]:bounds[i + 1]], and none is empty."""

    ids: NDArray[np.uint64]
    bounds: NDArray[np.int32]
    strings: Strings
    columns: Mapping[str, NDArray[Any]] = field(default_factory=dict)  # What else is known of each word.

    @classmethod
    def join(cls, sentences: Sequence[NDArray[np.uint64]], strings: Strings) -> Words:
        bounds = np.cumsum([0, *map(len, sentences)], dtype=np.int32)
        return cls(np.concatenate([np.empty(0, np.uint64), *sentences]), bounds, strings)

    def sentences(self, start: int, stop: int) -> Words:
        words = slice(self.bounds[start], self.bounds[stop])
        columns = {name: column[words] for name, column in self.columns.items()}
        return Words(self.ids[words], self.bounds[start : stop + 1] - words.start, self.strings, columns)

    def chosen(self, numbers: Sequence[int]) -> tuple[Words, NDArray[np.intp]]:
        """Those sentences, and the places of their words among ours."""
        spans = [np.arange(self.bounds[each], self.bounds[each + 1]) for each in numbers]
        rows, bounds = np.concatenate(spans), np.cumsum([0, *map(len, spans)], dtype=np.int32)
        columns = {name: column[rows] for name, column in self.columns.items()}
        return Words(self.ids[rows], bounds, self.strings, columns), rows

    @property
    def n_sentences(self) -> int:
        return len(self.bounds) - 1

    def texts(self) -> list[str]:
        return list(map(self.strings.__getitem__, self.ids.tolist()))

    def slices(self) -> list[slice]:
        bounds = self.bounds.tolist()
        return [slice(start, stop) for start, stop in zip(bounds, bounds[1:], strict=False)]


@dataclass(frozen=True)
class Lattice:
    """A sausage lattice: each word's tags, best first.

    `tags` indexes `names` and is padded with -1. `scores` are log-probabilities less that of the best tag.
    """

    tags: NDArray[np.int32]
    scores: NDArray[np.float32]
    names: Sequence[str]

    @classmethod
    def certain(cls, tags: Sequence[str]) -> Lattice:
        """The lattice that offers each word its given tag and no other."""
        index = {tag: i for i, tag in enumerate(dict.fromkeys(tags))}
        column = np.array([index[tag] for tag in tags], np.int32).reshape(-1, 1)
        return cls(column, np.zeros(column.shape, np.float32), list(index))

    @classmethod
    def from_logits(cls, logits: NDArray[np.float32], names: Sequence[str], width: int) -> Lattice:
        return cls(*best_columns(logits.astype(np.float32, copy=False), width), names)

    def __getitem__(self, words: slice | NDArray[np.intp]) -> Lattice:
        return Lattice(self.tags[words], self.scores[words], self.names)

    def pruned(self, width: int, floor: float) -> Lattice:
        """At most `width` tags a word, none with a score under `floor`."""
        scores = self.scores[:, :width]
        return Lattice(np.where(scores < floor, np.int32(-1), self.tags[:, :width]), scores, self.names)

    def renamed(self, names: Sequence[str]) -> Lattice:
        """In another tag set, whose first tag stands in for those that it lacks."""
        if names == self.names:
            return self
        ids = {name: index for index, name in enumerate(names)}
        own_ids = np.array([*(ids.get(name, 0) for name in self.names), -1], np.int32)
        return Lattice(own_ids[self.tags], self.scores, names)

    def overridden(self, other: Lattice, where: NDArray[np.bool_]) -> Lattice:
        """With the other lattice's best tag, and no choice, for the words marked."""
        ids = {name: index for index, name in enumerate(dict.fromkeys([*self.names, *other.names]))}
        tags, scores = self.tags.copy(), self.scores.copy()
        tags[where], scores[where] = -1, 0
        tags[where, 0] = np.array([ids[name] for name in other.names], np.int32)[other.tags[where, 0]]
        return Lattice(tags, scores, list(ids))

    def including(self, tags: Sequence[str], score: float) -> Lattice:
        """Where a word lacks its given tag, that comes last, in place of the worst if need be. The best stays."""
        ids = {name: index for index, name in enumerate(self.names)}
        wanted = np.array([ids.get(tag, -1) for tag in tags], np.int32)
        ranks = np.minimum((self.tags >= 0).sum(axis=1), self.tags.shape[1] - 1)
        words = np.flatnonzero((wanted >= 0) & (ranks > 0) & (self.tags != wanted[:, None]).all(axis=1))
        own, scores = self.tags.copy(), self.scores.copy()
        own[words, ranks[words]], scores[words, ranks[words]] = wanted[words], score
        return Lattice(own, scores, self.names)

    def best(self) -> list[str]:
        return [self.names[tag] for tag in self.tags[:, 0].tolist()]
