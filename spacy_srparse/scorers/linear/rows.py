"""A weight table at rest: pruned, rounded, and packed for a model file."""

from __future__ import annotations

import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels.linear.packed import PackedWeights
from ..model_file import inflate


class Rows(NamedTuple):
    """Feature i has the key keys[i], and the next sizes[i] of the columns and values."""

    keys: NDArray[np.uint32]
    sizes: NDArray[np.uint16]
    columns: NDArray[np.uint16]
    values: NDArray[Any]

    def strengths(self) -> NDArray[np.float32]:
        if not len(self.keys):
            return np.empty(0, np.float32)
        return np.add.reduceat(np.abs(self.values), self._starts())

    def select(self, features: NDArray[np.intp]) -> Rows:
        sizes = self.sizes[features].astype(np.int64)
        shifts = self._starts()[features] - (np.cumsum(sizes) - sizes)
        entries = np.repeat(shifts, sizes) + np.arange(sizes.sum())
        return Rows(self.keys[features], self.sizes[features], self.columns[entries], self.values[entries])

    def _starts(self) -> NDArray[np.int64]:
        return np.cumsum(self.sizes, dtype=np.int64) - self.sizes


class Table:
    """Finished weights: whole multiples of `step`, so that a saved model scores exactly as it did before."""

    def __init__(self, levels: Rows, step: float, n_columns: int) -> None:
        self._levels, self._step = levels, step
        self.weights = PackedWeights(n_columns, *levels, step)

    def rows(self) -> Rows:
        return self._levels._replace(values=self._levels.values * np.float32(self._step))

    def to_dict(self) -> dict[str, Any]:
        keys, sizes, columns, levels = self._levels.select(np.argsort(self._levels.keys))
        return {
            "step": self._step,
            "key_gaps": _pack(np.diff(keys, prepend=np.uint32(0))),
            "sizes": _pack(sizes),
            "columns": _pack(columns),
            "levels": _pack(np.abs(levels).astype(np.uint32) * 2 + (levels < 0)),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any], n_columns: int) -> Table:
        signed = _unpack(data["levels"], 4)
        levels = (signed >> 1).astype(np.int16) * (1 - 2 * (signed & 1).astype(np.int16))
        keys = np.cumsum(_unpack(data["key_gaps"], 4), dtype=np.uint32)
        rows = Rows(keys, _unpack(data["sizes"], 2), _unpack(data["columns"], 2), levels)
        return cls(rows, data["step"], n_columns)


def compact(tables: list[Rows], n_columns: tuple[int, ...], max_features: int) -> list[Table]:
    """Keep the strongest features of all the tables together, rounded to a step that is small for them."""
    strengths = [rows.strengths() for rows in tables]
    pooled = np.concatenate(strengths)
    surplus = len(pooled) - max_features
    cutoff = np.partition(pooled, surplus - 1)[surplus - 1] if surplus > 0 else 0
    kept = [rows.select(np.flatnonzero(each > cutoff)) for rows, each in zip(tables, strengths, strict=True)]
    magnitudes = np.abs(np.concatenate([rows.values for rows in kept]))
    # A power of two, so that sums are exact in any order.
    step = float(2 ** np.floor(np.log2(magnitudes.mean() / 4))) if len(magnitudes) else 1.0
    levels = [np.rint(rows.values / np.float32(step)).clip(-32767, 32767).astype(np.int16) for rows in kept]
    rounded = [rows._replace(values=each) for rows, each in zip(kept, levels, strict=True)]
    return [Table(_without_zeros(rows), step, width) for rows, width in zip(rounded, n_columns, strict=True)]


def _without_zeros(rows: Rows) -> Rows:
    is_kept = rows.values != 0
    owners = np.repeat(np.arange(len(rows.keys)), rows.sizes)
    sizes = np.bincount(owners[is_kept], minlength=len(rows.keys)).astype(np.uint16)
    return Rows(rows.keys[sizes > 0], sizes[sizes > 0], rows.columns[is_kept], rows.values[is_kept])


def _pack(numbers: NDArray[Any]) -> bytes:
    """Little-endian, all first bytes before all second ones, so that the high bytes compress well."""
    planes = numbers.astype(f"<u{numbers.itemsize}").view(np.uint8).reshape(-1, numbers.itemsize).T
    compressor = zlib.compressobj(strategy=zlib.Z_RLE)
    return compressor.compress(planes.tobytes()) + compressor.flush()


def _unpack(data: bytes, width: int) -> NDArray[Any]:
    planes = np.frombuffer(inflate(data), np.uint8).reshape(width, -1)
    numbers = planes[0].astype(f"u{width}")
    for index in range(1, width):
        if planes[index].any():
            numbers |= planes[index].astype(numbers.dtype) << 8 * index
    return numbers
