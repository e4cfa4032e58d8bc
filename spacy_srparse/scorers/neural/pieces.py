"""From words to a hub tokenizer's word pieces, in windows that the encoder can take."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..batch import Words
from .natural_text import Written, as_written

_MAX_PIECES_A_WORD = 12  # Of a longer word, such as an address, the two ends are read.
_MAX_WORD_LENGTH = 200
_MAX_CACHED_WORDS = 200_000


class Window(NamedTuple):
    ids: list[int]  # With the marks of the start and the end.
    kept: slice  # The pieces that take their vectors from this window,
    places: slice  # and where they stand among all the batch's pieces.


class Pieces(NamedTuple):
    windows: list[Window]
    counts: NDArray[np.intp]  # For each word, 1 or more.


class PieceCutter:
    def __init__(self, tokenizer: Any, limit: int) -> None:
        """`limit` is the length of the longest input that the encoder takes."""
        self._tokenizer = tokenizer
        marked, (plain,) = tokenizer("a")["input_ids"], self._encode(["a"])
        start = marked.index(plain[0])
        self._opening, self._closing = marked[:start], marked[start + len(plain) :]
        self._room = max(4, limit - len(self._opening) - len(self._closing))
        self._unknown = [plain[0] if tokenizer.unk_token_id is None else tokenizer.unk_token_id]
        self._marks = set(tokenizer.all_special_ids).difference(self._unknown)
        self._anchors = dict(zip("a(", self._encode(["a", "("]), strict=True))
        self._cached: dict[Written, list[int]] = {}

    def __call__(self, words: Words) -> Pieces:
        texts = words.texts()
        written = [each for span in words.slices() for each in as_written(texts[span])]
        pieces = self._pieces(written)
        counts = list(map(len, pieces))
        starts = [0, *accumulate(counts)]
        windows = [
            window
            for span in words.slices()
            for window in self._windows(list(chain.from_iterable(pieces[span])), starts[span.start])
        ]
        return Pieces(windows, np.array(counts, np.intp))

    def _pieces(self, written: Sequence[Written]) -> list[list[int]]:
        """A word is cut behind an anchor, so that it gets the pieces that it would have inside a text."""
        if len(self._cached) > _MAX_CACHED_WORDS:
            self._cached = {}
        cached = self._cached
        if new := [each for each in dict.fromkeys(written) if each not in cached]:
            anchors = ["(" if not spaced and text[:1].isalnum() else "a" for text, spaced in new]
            texts = [
                anchor + " " * spaced + text[:_MAX_WORD_LENGTH]
                for anchor, (text, spaced) in zip(anchors, new, strict=True)
            ]
            for each, anchor, ids in zip(new, anchors, self._encode(texts), strict=True):
                skipped = self._anchors[anchor]
                is_apart = ids[: len(skipped)] == skipped
                ids = ids[len(skipped) :] if is_apart else self._encode([each.text[:_MAX_WORD_LENGTH]])[0]
                ids = [piece for piece in ids if piece not in self._marks] or self._unknown
                del ids[_MAX_PIECES_A_WORD // 2 : -_MAX_PIECES_A_WORD // 2]
                cached[each] = ids
        return [cached[each] for each in written]

    def _encode(self, texts: list[str]) -> list[list[int]]:
        return list(self._tokenizer(texts, add_special_tokens=False, verbose=False)["input_ids"])

    def _windows(self, ids: list[int], offset: int) -> Iterator[Window]:
        """They overlap, so that every piece has a quarter of a window on each side, or all that there is."""
        done, margin, shift = 0, self._room // 4, len(self._opening)
        while done < len(ids):
            start = max(0, min(done - margin, len(ids) - self._room))
            stop = len(ids) if start + self._room >= len(ids) else start + self._room - margin
            yield Window(
                [*self._opening, *ids[start : start + self._room], *self._closing],
                slice(shift + done - start, shift + stop - start),
                slice(offset + done, offset + stop),
            )
            done = stop


def group_windows(windows: Sequence[Window], max_pieces: int, max_padding: int) -> list[list[Window]]:
    """Groups that the encoder takes at once, each with its longest window first."""
    groups: list[list[Window]] = []
    padding = 0
    for window in sorted(windows, key=lambda each: -len(each.ids)):
        length = len(groups[-1][0].ids) if groups else 0
        padding += length - len(window.ids)
        if not groups or padding > max_padding or length * (len(groups[-1]) + 1) > max_pieces:
            groups.append([])
            padding = 0
        groups[-1].append(window)
    return groups
