"""Word alignment of a single pair, by a multilingual encoder (Jalili Sabet et al. 2020).

Two words are linked when a piece of each is the other's nearest, in the encoder's middle layer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import ModelError
from ...formats.aligner import Aligned, Pair
from ...scorers.neural.hub import HubEncoder, load_hub_encoder
from .translation_words import text_of, word_spans

Floats = NDArray[np.float32]

_PAIRS_AT_ONCE = 256
_WINDOW = 256  # Word pieces that the encoder reads together.
_BATCH_PIECES = 512
_BLOCK, _REACH = 512, 1024  # In a long text, a piece looks only so far from its own place for its nearest.
_CENTRING = 0.9  # The share of a text's mean vector that is removed, since it mostly tells the language.
_DISTANCE_COST, _FAR = 0.1, 200  # What a link loses in similarity, at most, and at how many pieces' distance.
# The mean similarity of nearest pieces is about 0.6 in a translation, and 0.3 between unrelated sentences.
_RELATED = 0.42


class _Pieces(NamedTuple):
    words: list[str]
    owners: NDArray[np.intp]  # Each piece's word.
    vectors: Floats


class EncoderAligner:
    """`name` is a model on the Hugging Face hub, or its folder. A pair that is no translation gets no links."""

    def __init__(self, name: str) -> None:
        self._encoder, _, self._tokenizer, self._limit = _load(name)

    def __call__(self, pairs: Sequence[Pair]) -> list[Aligned]:
        found = []
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            some = [
                (tuple(source), target if isinstance(target, str) else tuple(target))
                for source, target in pairs[start : start + _PAIRS_AT_ONCE]
            ]
            sides = list(dict.fromkeys((side, bool(n)) for pair in some for n, side in enumerate(pair)))
            pieces = dict(zip(sides, self._pieces(sides), strict=True))
            for source, target in some:
                ours, theirs = pieces[source, False], pieces[target, True]
                links = mutually_nearest(ours.vectors, theirs.vectors)
                words = zip(ours.owners[links[0]].tolist(), theirs.owners[links[1]].tolist(), strict=True)
                found.append(Aligned(list(theirs.words), sorted(set(words))))
        return found

    def _pieces(self, sides: Sequence[tuple[Sequence[str], bool]]) -> Iterator[_Pieces]:
        """Of each text, which comes with whether it is a translation."""
        texts = [text_of(side) for side, _ in sides]
        readable = [text.encode("utf-8", "replace").decode() for text in texts]  # No lone surrogates.
        encoded = self._tokenizer(
            readable, add_special_tokens=False, return_offsets_mapping=True, verbose=False
        )
        rows = zip(encoded["input_ids"], encoded["offset_mapping"], strict=True)
        for (side, is_translation), text, (ids, offsets), vectors in zip(
            sides, texts, rows, self._vectors(encoded["input_ids"]), strict=True
        ):
            names = self._tokenizer.convert_ids_to_tokens(ids)
            # A piece can start at the space before its word, or be nothing but the mark of that space.
            kept = [n for n, name in enumerate(names) if name != "▁" and text[slice(*offsets[n])].strip()]
            starts = [offsets[n][1] - len(text[slice(*offsets[n])].lstrip()) for n in kept]
            spans = word_spans(side, starts if is_translation else None)
            owners = np.searchsorted([start for start, _ in spans], starts, "right") - 1
            yield _Pieces([text[start:stop] for start, stop in spans], owners, vectors[kept])

    def _vectors(self, texts: list[list[int]]) -> list[Floats]:
        """A row for each piece. A long text is read in windows of even length."""
        size = min(_WINDOW, self._limit - 2)
        parts = [np.array_split(np.array(ids, np.int64), max(1, -(-len(ids) // size))) for ids in texts]
        windows = [window for own in parts for window in own]
        waiting = sorted(range(len(windows)), key=lambda index: -len(windows[index]))
        vectors: dict[int, Floats] = {}
        while waiting:
            count = _BATCH_PIECES // (len(windows[waiting[0]]) + 2)
            batch, waiting = waiting[:count], waiting[count:]
            vectors.update(zip(batch, self._encode([windows[index] for index in batch]), strict=True))
        in_order = (vectors[index] for index in range(len(windows)))
        return [np.concatenate([next(in_order) for _ in own]) for own in parts]

    def _encode(self, windows: list[NDArray[np.int64]]) -> list[Floats]:
        import torch

        marks = self._tokenizer("")["input_ids"]
        before, after = marks[:-1], marks[-1:]
        ids = np.full((len(windows), max(map(len, windows)) + len(marks)), self._tokenizer.pad_token_id or 0)
        mask = np.zeros_like(ids)
        for row, window in enumerate(windows):
            ids[row, : len(window) + len(marks)] = [*before, *window, *after]
            mask[row, : len(window) + len(marks)] = 1
        with torch.inference_mode():
            output = self._encoder(input_ids=torch.tensor(ids), attention_mask=torch.tensor(mask))
        states = output.last_hidden_state.numpy()[:, len(before) :]
        return [own[: len(window)] for own, window in zip(states, windows, strict=True)]


def mutually_nearest(ours: Floats, theirs: Floats) -> NDArray[np.intp]:
    """Two rows of indices, of the vectors that are each other's nearest. Unrelated texts have none."""
    if not (len(ours) and len(theirs)):
        return np.empty((2, 0), np.intp)
    if (_nearest(ours, theirs, 0)[1].mean() + _nearest(theirs, ours, 0)[1].mean()) / 2 < _RELATED:
        return np.empty((2, 0), np.intp)
    ours, theirs = (each - _CENTRING * each.mean(axis=0) for each in (ours, theirs))
    forward, backward = _nearest(ours, theirs, _DISTANCE_COST)[0], _nearest(theirs, ours, _DISTANCE_COST)[0]
    agreed = np.flatnonzero(backward[forward] == np.arange(len(ours)))
    return np.array([agreed, forward[agreed]])


def _nearest(ours: Floats, theirs: Floats, cost: float) -> tuple[NDArray[np.intp], Floats]:
    """For each of our vectors, the nearest of theirs by cosine, and how near it is."""
    ours, theirs = (each / (np.linalg.norm(each, axis=1, keepdims=True) + 1e-9) for each in (ours, theirs))
    our_places, their_places = np.linspace(0, 1, len(ours)), np.linspace(0, 1, len(theirs))
    scale = max(1, len(ours) / _FAR, len(theirs) / _FAR)
    indices, similarities = [], []
    for start in range(0, len(ours), _BLOCK):
        places = our_places[start : start + _BLOCK]
        first = max(0, int(places[0] * len(theirs)) - _REACH)
        near = slice(first, int(places[-1] * len(theirs)) + _REACH)
        table = ours[start : start + _BLOCK] @ theirs[near].T
        table -= cost * np.minimum(1, scale * np.abs(places[:, None] - their_places[near]))
        indices.append(first + table.argmax(axis=1))
        similarities.append(table.max(axis=1))
    return np.concatenate(indices), np.concatenate(similarities)


@lru_cache(maxsize=1)
def _load(name: str) -> HubEncoder:
    """With the lower half of its layers."""
    encoder = load_hub_encoder(name)
    if not encoder.tokenizer.is_fast:
        raise ModelError(f"{name} cannot align, since its tokenizer does not tell where its pieces lie.")
    del encoder.layers[max(1, len(encoder.layers) // 2) :]
    encoder.model.config.num_hidden_layers = len(encoder.layers)
    return encoder
