"""The table that templates read: one row a word, one column for each attribute that they name."""

import re
from collections.abc import Mapping, Sequence
from itertools import filterfalse

import numpy as np
from numpy.typing import NDArray

from .batch import Lattice, Words
from .spelling import SPELLING_COUNTS, SPELLINGS, spell

# Tags of a kind in the Penn, Universal Dependencies, STTS and CGN tag sets.
_TAG_KINDS = {
    "verbs": re.compile(r"V|MD$|AUX$|ww"),
    "conjunctions": re.compile(r"CC$|CCONJ$|KON$|vg$"),
}
# Running totals from the start of the sentence, of which templates read differences.
COUNTS = (*SPELLING_COUNTS, *_TAG_KINDS)
# The nearest value at or after a word, and the column that it is taken from.
_LOOKAHEADS = {"next_punct": "punct", "next_verb": "verb", "next_mark": "mark"}
UNTAGGED_ATTRIBUTES = (*SPELLINGS, *SPELLING_COUNTS, "next_punct")
WORD_ATTRIBUTES = (*SPELLINGS, *SPELLING_COUNTS, *_TAG_KINDS, *_LOOKAHEADS, "t", "ambiguity", "morph")

_MAX_CACHED_WORDS = 40_000
_CLOSE_RIVAL = -2.5  # A second tag above this score makes a word ambiguous.


class AttributeTable:
    def __init__(self, names: Sequence[str], clusters: Mapping[str, str]) -> None:
        self.names = names
        self._clusters = clusters
        needed = {*names, "punct"} if set(names) & set(_LOOKAHEADS) else set(names)
        self._spelled = [
            name for name in (*SPELLINGS, *SPELLING_COUNTS) if name in needed and name != "words"
        ]
        self._reads_tags = not needed.isdisjoint([*_TAG_KINDS, *_LOOKAHEADS, "t", "ambiguity"])
        self._rows: dict[int, bytes] = {}

    def __call__(self, words: Words, lattice: Lattice | None = None) -> NDArray[np.uint32]:
        columns = {"words": np.ones(len(words.ids), np.uint32)}
        if self._spelled:
            columns.update(zip(self._spelled, self._spell(words).T, strict=True))
        if lattice is not None and self._reads_tags:
            columns.update(_tag_columns(lattice, columns.get("punct", np.uint32(0))))
        table = np.empty((len(words.ids), len(self.names)), np.uint32)
        for index, name in enumerate(self.names):
            if name in COUNTS:
                table[:, index] = _running_total(columns[name], words.bounds)
            elif name in _LOOKAHEADS:
                table[:, index] = _next_nonzero(columns[_LOOKAHEADS[name]], words.bounds)
            else:
                table[:, index] = columns[name] if name in columns else words.columns.get(name, 0)
        return table

    def _spell(self, words: Words) -> NDArray[np.uint32]:
        if len(self._rows) > _MAX_CACHED_WORDS:
            self._rows = {}
        distinct_ids, places = np.unique(words.ids, return_inverse=True)
        rows, ids = self._rows, distinct_ids.tolist()
        if new_ids := list(filterfalse(rows.__contains__, ids)):
            table = spell(list(map(words.strings.__getitem__, new_ids)), self._spelled, self._clusters)
            rows.update(zip(new_ids, table.view(f"V{table[0].nbytes}")[:, 0].tolist(), strict=True))
        spelled = np.frombuffer(b"".join(map(rows.__getitem__, ids)), np.uint32)
        return spelled.reshape(-1, len(self._spelled)).take(places, axis=0)


def _tag_columns(lattice: Lattice, punct: NDArray[np.uint32] | np.uint32) -> dict[str, NDArray[np.uint32]]:
    best = lattice.tags[:, 0]
    tag = (best + 1).astype(np.uint32)
    columns = {"t": tag, "ambiguity": tag}
    if lattice.tags.shape[1] > 1:
        rival = np.where(lattice.scores[:, 1] > _CLOSE_RIVAL, lattice.tags[:, 1] + 1, 0).astype(np.uint32)
        columns["ambiguity"] = tag + (rival << 16)
    for kind, pattern in _TAG_KINDS.items():
        columns[kind] = np.array([bool(pattern.match(name)) for name in lattice.names], np.uint32)[best]
    columns["verb"] = tag * columns["verbs"]
    columns["mark"] = np.where(columns["verbs"] | columns["conjunctions"], tag, punct)
    return columns


def _running_total(column: NDArray[np.uint32], bounds: NDArray[np.int32]) -> NDArray[np.uint32]:
    totals = np.cumsum(column, dtype=np.uint32)
    starts = bounds[:-1]
    return totals - np.repeat(totals[starts] - column[starts], np.diff(bounds))


def _next_nonzero(column: NDArray[np.uint32], bounds: NDArray[np.int32]) -> NDArray[np.uint32]:
    stops = np.where(column != 0, np.arange(len(column)), len(column))
    stops[bounds[1:] - 1] = bounds[1:] - 1
    return column[np.minimum.accumulate(stops[::-1])[::-1]]
