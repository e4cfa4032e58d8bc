"""The thinc model: from a batch's words to each word's part of the hidden layer, and its tags' scores.

    word, spelling, clusters, tag lattice, any encoder's vector  ->  BiLSTM  ->  one product for all slots

The sizes that depend on the treebank are set when a parser is initialised or loaded.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from thinc.api import Model, NumpyOps

from ...errors import SrparseError
from .layers import Backprop, Floats, bilstm, check_width, dense, dense_shapes, dropout, lstm_shapes
from .vocabulary import GROUPS

_EMBEDDING_SCALE = np.float32(4)  # So that a row, which is seldom updated, moves further when it is.
_SHARES = {"word": 2, "spelling": 1, "cluster": 1, "tag": 1}  # Of the input, in units of `embed_width`.


@dataclass(frozen=True)
class Sizes:
    embed_width: int = 32
    lstm_width: int = 160
    lstm_depth: int = 2
    hidden_width: int = 192

    def __post_init__(self) -> None:
        for name, size in asdict(self).items():
            if name != "lstm_depth":
                check_width(name, size)
        if self.lstm_depth not in range(9):
            raise SrparseError(f"lstm_depth must be a number from 0 to 8, not {self.lstm_depth!r}.")


class Dimensions(NamedTuple):
    """What the treebank, the templates and the encoder decide."""

    tables: Mapping[str, int]  # Rows for each group of the lexicon.
    n_tags: int
    n_slots: int
    n_rows: int
    n_outputs: int
    encoder_width: int


class Inputs(NamedTuple):
    rows: dict[str, NDArray[np.intp]]  # From the lexicon.
    tags: Floats  # [word, tag]: the lattice's probabilities.
    vectors: Floats  # The encoder's, or of width 0.
    bounds: NDArray[np.int32]
    dropout: float = 0


Network = Model[Any, Any]  # From Inputs to Floats.


def make_network(sizes: Sizes, encoder: Model[Any, Any] | None) -> Network:
    """The encoder is a layer so that spaCy finds a listener, and trains it. The parser feeds it the Docs."""
    layers = [] if encoder is None else [encoder]
    return Model("srparse_scorer", _forward, layers=layers, attrs={"sizes": asdict(sizes)}, ops=NumpyOps())


def sizes_of(network: Network) -> Sizes:
    return Sizes(**network.attrs["sizes"])


def shapes(sizes: Sizes, dimensions: Dimensions) -> dict[str, tuple[int, ...]]:
    """Every parameter's."""
    n_rows = {**dimensions.tables, "tag": dimensions.n_tags}
    found: dict[str, tuple[int, ...]] = {
        f"{name}.table": (n_rows[name], share * sizes.embed_width) for name, share in _SHARES.items()
    }
    width = sum(_SHARES.values()) * sizes.embed_width + dimensions.encoder_width
    for layer in range(sizes.lstm_depth):
        found.update(lstm_shapes(f"lstm{layer}", width, sizes.lstm_width))
        width = 2 * sizes.lstm_width
    return {
        **found,
        **dense_shapes("slots", width, dimensions.n_slots * sizes.hidden_width + dimensions.n_tags),
        "state.rows": (dimensions.n_rows, sizes.hidden_width),
        "state.outputs": (dimensions.n_outputs, sizes.hidden_width),
        "state.bias": (dimensions.n_outputs,),
    }


def _forward(network: Network, inputs: Inputs, is_train: bool) -> tuple[Floats, Callable[[Floats], Floats]]:
    """The gradient that comes back is that of the encoder's vectors."""
    values, backprop_embeddings = _embed(network, inputs)
    backprops = [backprop_embeddings]

    def then(outputs: Floats, backprop: Backprop) -> Floats:
        if is_train:
            backprops.append(backprop)
        return outputs

    for layer in range(network.attrs["sizes"]["lstm_depth"]):
        values = then(*dropout(values, inputs.dropout))
        values = then(*bilstm(network, f"lstm{layer}", values, inputs.bounds))
    values = then(*dense(network, "slots", then(*dropout(values, inputs.dropout))))

    def backprop(gradient: Floats) -> Floats:
        for each in reversed(backprops):
            gradient = each(gradient)
        return gradient

    return values, backprop


def _embed(network: Network, inputs: Inputs) -> tuple[Floats, Backprop]:
    tables: dict[str, Any] = {name: network.get_param(f"{name}.table") for name in _SHARES}
    parts = [tables[name][inputs.rows[name]].sum(axis=1) for name in GROUPS]
    parts.append(dense_tags := np.zeros((len(inputs.tags), tables["tag"].shape[1]), np.float32))
    words, tags = np.nonzero(inputs.tags)
    np.add.at(dense_tags, words, inputs.tags[words, tags, None] * tables["tag"][tags])
    scales = np.full((len(inputs.tags), len(parts)), _EMBEDDING_SCALE)
    if inputs.dropout:  # Whole groups too, so that no one of them is relied on.
        scales = dropout(scales, inputs.dropout / 2)[0]

    def backprop(d_values: Floats) -> Floats:
        *d_parts, d_vectors = np.split(d_values, np.cumsum([part.shape[1] for part in parts]), axis=1)
        for name, d_part, scale in zip(_SHARES, d_parts, scales.T, strict=True):
            scaled: Any = d_part * scale[:, None]
            if name == "tag":
                network.inc_grad("tag.table", inputs.tags.T @ scaled)
                continue
            d_table: Any = np.zeros_like(tables[name])
            for rows in inputs.rows[name].T:
                network.ops.scatter_add(d_table, rows.astype(np.int32), scaled)
            network.inc_grad(f"{name}.table", d_table)
        return d_vectors

    columns = [part * scale[:, None] for part, scale in zip(parts, scales.T, strict=True)]
    return np.concatenate([*columns, inputs.vectors], axis=1), backprop
