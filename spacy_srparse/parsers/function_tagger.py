"""Function tags and edge labels, chosen once a tree is complete, so that asking for them changes no tree.

One hidden layer reads four words' vectors and ten labels around each node.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels.neural.lookups import add_rows, spread_rows
from ..kernels.neural.surroundings import N_SYMBOLS, N_WORDS, describe
from ..scorers.neural.layers import (
    Floats,
    d_softmax,
    dense,
    dense_shapes,
    draw_weights,
    dropout,
    integer_matrix,
)
from ..scorers.neural.parameters import Parameters
from ..scorers.neural.small_encoder import SmallEncoder
from ..trees.analysis import Analysis

_FIRST_SYMBOL = 3  # The kernel keeps the numbers below for itself.
_HIDDEN_WIDTH = 64
_RAREST = 20_000  # A function that is rarer than one in so many is taken for a slip of the pen.
_PART_SIZE = 1000


class GoldFunctions(NamedTuple):
    nodes: NDArray[np.int32]  # As `describe` gives them.
    functions: NDArray[np.int32]  # -1 for one that the tagger lacks.


class FunctionTagger:
    encoder: SmallEncoder | None = None  # Its own, behind a parser that shares none.

    def __init__(
        self, choices: dict[str, list[str]], input_width: int, saved: dict[str, bytes] | None = None
    ) -> None:
        """`choices` has every label and tag, with the functions that it can bear."""
        self._choices, self.input_width = choices, input_width
        self._symbols = {name: index for index, name in enumerate(choices, _FIRST_SYMBOL)}
        self._functions = np.array(
            ["", *sorted({each for own in choices.values() for each in own} - {""})], object
        )
        self._numbers = {name: index for index, name in enumerate(self._functions)}
        n_symbols = _FIRST_SYMBOL + len(choices)
        shapes = {
            **dense_shapes("words", N_WORDS * input_width, _HIDDEN_WIDTH),
            "symbols.table": (N_SYMBOLS * n_symbols, _HIDDEN_WIDTH),
            **dense_shapes("functions", _HIDDEN_WIDTH, len(self._functions)),
        }
        self.parameters = (
            Parameters(draw_weights(shapes)) if saved is None else Parameters.from_dict(saved, shapes)
        )
        self._first_rows = np.arange(N_SYMBOLS, dtype=np.int32) * n_symbols
        self._penalties = np.full((n_symbols, *shapes["functions.bias"]), -1e30, np.float32)
        self._penalties[:, 0] = 0
        for name, own in choices.items():
            self._penalties[self._symbols[name], [self._numbers[each] for each in own]] = 0
        self._is_wanted = (self._penalties[:, 1:] == 0).any(axis=1).astype(np.uint8)

    @classmethod
    def from_analyses(cls, analyses: Sequence[Analysis], input_width: int) -> "FunctionTagger | None":
        """None for a treebank without functions."""
        choices: dict[str, list[str]] = {name: [] for each in analyses for name in _names(each)}
        counts = Counter(
            pair for each in analyses for pair in zip(_names(each), each.functions, strict=False) if pair[1]
        )
        total = sum(counts.values())
        for (name, function), count in sorted(counts.items()):
            if count * _RAREST >= total:
                choices[name].append(function)
        return cls(dict(sorted(choices.items())), input_width) if counts else None

    def predict(self, analyses: list[Analysis], vectors: Floats) -> list[Analysis]:
        """The analyses of consecutive sentences, with their functions."""
        weights = self.parameters
        words, outputs = weights.derived(
            "matrices",
            lambda: [integer_matrix(weights.get_param(f"{name}.weights")) for name in ("words", "functions")],
        )
        nodes = describe(analyses, self._symbols, self._is_wanted)
        bounds = [0, *accumulate(len(each.parents) for each in analyses)]
        chosen = np.zeros(bounds[-1], np.intp)
        for start in range(0, len(nodes), _PART_SIZE):
            part = nodes[start : start + _PART_SIZE]
            hidden = words.affine(self._inputs(part, vectors), weights.get_param("words.bias"))
            add_rows(hidden, weights.get_param("symbols.table"), self._rows(part))
            logits = outputs.affine(np.maximum(hidden, 0, out=hidden), weights.get_param("functions.bias"))
            logits += self._penalties[part[:, 1 + N_WORDS]]
            chosen[part[:, 0]] = logits[:, : len(self._functions)].argmax(axis=1)
        names = self._functions[chosen].tolist()
        return [
            each._replace(functions=names[start:stop])
            for each, start, stop in zip(analyses, bounds, bounds[1:], strict=False)
        ]

    def gold(self, analysis: Analysis) -> GoldFunctions:
        """Nothing is learnt from a tree without functions, whose treebank may not mark them."""
        nodes = describe([analysis] if analysis.functions else [], self._symbols, self._is_wanted)
        numbers = np.array(
            [self._numbers.get(analysis.functions[node], -1) for node in nodes[:, 0]], np.int32
        )
        return GoldFunctions(
            nodes, np.where(self._penalties[nodes[:, 1 + N_WORDS], numbers] < 0, -1, numbers)
        )

    def learn(
        self, golds: Sequence[GoldFunctions], bounds: NDArray[np.int32], vectors: Floats, dropout_rate: float
    ) -> tuple[float, Floats]:
        """Add to the gradients. Returns the loss, and the gradient of the vectors."""
        nodes, d_vectors = np.concatenate([each.nodes for each in golds]), np.zeros_like(vectors)
        if not len(nodes):
            return 0.0, d_vectors
        nodes[:, 1 : 1 + N_WORDS] += np.repeat(bounds[:-1], [len(each.nodes) for each in golds])[:, None]
        weights, table = self.parameters, self.parameters.get_param("symbols.table")
        sums, backprop_words = dense(weights, "words", self._inputs(nodes, vectors))
        add_rows(sums, table, self._rows(nodes))
        hidden, backprop_dropout = dropout(np.maximum(sums, 0), dropout_rate)
        logits, backprop_functions = dense(weights, "functions", hidden)
        right = np.concatenate([each.functions for each in golds])
        loss, d_logits = d_softmax(logits + self._penalties[nodes[:, 1 + N_WORDS]], right)
        d_sums, d_table = backprop_dropout(backprop_functions(d_logits)) * (sums > 0), np.zeros_like(table)
        spread_rows(d_sums, d_table, self._rows(nodes))
        weights.inc_grad("symbols.table", d_table)
        positions = nodes[:, 1 : 1 + N_WORDS].reshape(-1, 1).copy()
        spread_rows(backprop_words(d_sums).reshape(len(positions), -1), d_vectors, positions)
        return loss, d_vectors

    def to_dict(self) -> dict[str, Any]:
        return {
            "choices": self._choices,
            "input_width": self.input_width,
            "parameters": self.parameters.to_dict(),
            "encoder": self.encoder and self.encoder.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "FunctionTagger":
        choices = {str(name): list(map(str, own)) for name, own in data["choices"].items()}
        tagger = cls(choices, int(data["input_width"]), dict(data["parameters"]))
        tagger.encoder = data["encoder"] and SmallEncoder.from_dict(data["encoder"])
        return tagger

    def _inputs(self, nodes: NDArray[np.int32], vectors: Floats) -> Floats:
        return vectors.take(nodes[:, 1 : 1 + N_WORDS], axis=0).reshape(len(nodes), -1)

    def _rows(self, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        return nodes[:, 1 + N_WORDS :] + self._first_rows


def _names(analysis: Analysis) -> list[str]:
    return [*analysis.tags, *analysis.labels]
