"""Which words, affixes and clusters have an embedding."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Each group has a table, and a word's rows in it are added up. Saved models depend on the order.
GROUPS = {
    "word": ("w",),
    "spelling": ("shape", "prefix1", "prefix3", "suffix1", "suffix2", "suffix3", "suffix4", "morph"),
    "cluster": ("cluster4", "cluster6", "cluster10", "cluster"),
}
ATTRIBUTES = tuple(name for names in GROUPS.values() for name in names)


class Vocabulary:
    """The values of each attribute that training saw twice. Its first row is for all others."""

    def __init__(self, values: list[NDArray[np.uint32]], counts: list[NDArray[np.uint32]]) -> None:
        if not len(values) == len(counts) == len(ATTRIBUTES) or list(map(len, values)) != list(
            map(len, counts)
        ):
            raise ValueError("the lexicon's tables do not fit together")
        self._values, self._counts = values, counts
        self.sizes = dict.fromkeys(GROUPS, 0)
        self._first_rows = []
        for group, names in GROUPS.items():
            for name in names:
                self._first_rows.append(self.sizes[group])
                self.sizes[group] += 1 + len(values[ATTRIBUTES.index(name)])

    @classmethod
    def from_attributes(cls, attributes: NDArray[np.uint32]) -> Vocabulary:
        found = [np.unique(column, return_counts=True) for column in attributes.T]
        return cls(
            [values[counts > 1] for values, counts in found],
            [counts[counts > 1].astype(np.uint32) for _, counts in found],
        )

    def rows(self, attributes: NDArray[np.uint32], forgetting: float = 0) -> dict[str, NDArray[np.intp]]:
        """For each group, [word, attribute]. A value seen n times is unknown with odds of `forgetting` to n."""
        rows = np.zeros(attributes.shape, np.intp)
        for index, (values, counts) in enumerate(zip(self._values, self._counts, strict=True)):
            if len(values):
                places = np.searchsorted(values, attributes[:, index]).clip(max=len(values) - 1)
                is_known = values[places] == attributes[:, index]
                if forgetting:
                    is_known &= np.random.random(len(places)) * (forgetting + counts[places]) > forgetting
                rows[:, index] = (1 + places) * is_known
        rows += self._first_rows
        bounds = np.cumsum([len(names) for names in GROUPS.values()])
        return dict(zip(GROUPS, np.split(rows, bounds[:-1], axis=1), strict=True))

    def to_dict(self) -> dict[str, Any]:
        return {
            "values": [each.astype("<u4").tobytes() for each in self._values],
            "counts": [each.astype("<u4").tobytes() for each in self._counts],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Vocabulary:
        return cls(*([np.frombuffer(each, "<u4") for each in data[name]] for name in ("values", "counts")))
