"""The encoder of `en` and `en_accurate`: a word's embeddings, summed, under a few bidirectional LSTM layers.

It learns in floats and parses in 16-bit integers.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.neural.integer_lstm import IntegerLstm
from ...kernels.neural.lookups import add_rows, spread_rows
from ..batch import Words
from ..threads import even_parts, run_all
from .layers import Backprop, Floats, bilstm, check_width, draw_weights, dropout, integer_matrix, lstm_shapes
from .parameters import Parameters
from .word_rows import WordRows

TABLE = "words.table"
EMBEDDING_SCALE = np.float32(3)  # So that a row, which is seldom updated, moves further when it is.
_PART_SIZE = 3000  # Words that a thread takes at a time.


@dataclass(frozen=True)
class SmallSizes:
    embed_width: int = 96
    lstm_width: int = 96  # In each direction.
    lstm_depth: int = 2

    def __post_init__(self) -> None:
        check_width("embed_width", self.embed_width)
        check_width("lstm_width", self.lstm_width)
        if self.lstm_depth not in range(1, 9):
            raise SrparseError(f"lstm_depth must be a number from 1 to 8, not {self.lstm_depth!r}.")

    def shapes(self, n_rows: int) -> dict[str, tuple[int, ...]]:
        found: dict[str, tuple[int, ...]] = {TABLE: (n_rows, self.embed_width)}
        for layer in range(self.lstm_depth):
            n_inputs = 2 * self.lstm_width if layer else self.embed_width
            found.update(lstm_shapes(f"lstm{layer}", n_inputs, self.lstm_width))
        return found


class SmallEncoder:
    """Each layer after the first adds to its input."""

    def __init__(self, sizes: SmallSizes, rows: WordRows, parameters: Parameters | None = None) -> None:
        self.sizes, self.rows = sizes, rows
        self.parameters = parameters or Parameters(draw_weights(sizes.shapes(rows.size)))

    @property
    def width(self) -> int:
        return 2 * self.sizes.lstm_width

    def predict(self, words: Words, n_threads: int = 1) -> Floats:
        layers = self.parameters.derived("layers", self._integer_layers)
        rows, places = self._distinct_rows(words)
        vectors = np.empty((len(words.ids), self.width), np.float32)

        def encode_part(part: tuple[int, int]) -> None:
            start, stop = words.bounds[list(part)]
            bounds, outputs = words.bounds[part[0] : part[1] + 1] - start, vectors[start:stop]
            used, own_places = np.unique(places[start:stop], return_inverse=True)
            embedded = self._embed(rows[used])
            for direction in layers[0]:
                direction.run(embedded, own_places.astype(np.int32), bounds, outputs)
            added = np.empty_like(outputs)
            for layer in layers[1:]:
                for direction in layer:
                    direction.run(outputs, None, bounds, added)
                outputs += added

        n_parts = max(-(-len(words.ids) // _PART_SIZE), n_threads)
        run_all(encode_part, even_parts(words.bounds, n_parts) if len(words.ids) else [], n_threads)
        return vectors

    def begin_update(self, words: Words, dropout_rate: float) -> tuple[Floats, Callable[[Floats], None]]:
        distinct_rows, places = self._distinct_rows(words)
        rows = distinct_rows[places]
        # Words that are alone in a batch stand in for unknown ones, whose row is the first.
        rows[(np.bincount(places)[places] == 1) & (np.random.random(len(rows)) < dropout_rate), 0] = 0
        values, backprop_embeddings = self._begin_embedding(rows)
        backprops: list[tuple[Backprop, Backprop]] = []
        for layer in range(self.sizes.lstm_depth):
            dropped, backprop_dropout = dropout(values, dropout_rate)
            outputs, backprop_layer = bilstm(self.parameters, f"lstm{layer}", dropped, words.bounds)
            values = values + outputs if layer else outputs
            backprops.append((backprop_dropout, backprop_layer))

        def backprop(gradient: Floats) -> None:
            for layer, (backprop_dropout, backprop_layer) in reversed(list(enumerate(backprops))):
                d_inputs = backprop_dropout(backprop_layer(gradient.copy()))
                gradient = gradient + d_inputs if layer else d_inputs
            backprop_embeddings(gradient)

        return values, backprop

    def to_dict(self) -> dict[str, Any]:
        return {
            "sizes": asdict(self.sizes),
            "rows": self.rows.to_list(),
            "parameters": self.parameters.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "SmallEncoder":
        sizes, rows = SmallSizes(**data["sizes"]), WordRows.from_list(data["rows"])
        return cls(sizes, rows, Parameters.from_dict(data["parameters"], sizes.shapes(rows.size)))

    def _distinct_rows(self, words: Words) -> tuple[NDArray[np.int32], NDArray[np.intp]]:
        ids, places = np.unique(words.ids, return_inverse=True)
        return self.rows(ids.tolist(), words.strings), places

    def _embed(self, rows: NDArray[np.int32]) -> Floats:
        sums = np.zeros((len(rows), self.sizes.embed_width), np.float32)
        add_rows(sums, self.parameters.get_param(TABLE), rows)
        return sums * EMBEDDING_SCALE

    def _begin_embedding(self, rows: NDArray[np.int32]) -> tuple[Floats, Callable[[Floats], None]]:
        def backprop(gradient: Floats) -> None:
            d_table = np.zeros(self.parameters.get_param(TABLE).shape, np.float32)
            spread_rows(gradient * EMBEDDING_SCALE, d_table, rows)
            self.parameters.inc_grad(TABLE, d_table)

        return self._embed(rows), backprop

    def _integer_layers(self) -> list[list[IntegerLstm]]:
        layers = []
        for layer in range(self.sizes.lstm_depth):
            weights, bias, recurrent = (
                self.parameters.get_param(f"lstm{layer}.{name}") for name in ("weights", "bias", "recurrent")
            )
            sides = zip(np.split(weights, 2), recurrent, np.split(bias, 2), (False, True), strict=True)
            layers.append(
                [
                    IntegerLstm(integer_matrix(one), integer_matrix(other), own_bias, is_backwards)
                    for one, other, own_bias, is_backwards in sides
                ]
            )
        return layers
