"""The network's layers. Each returns its output and, as in thinc, a function that passes a gradient back.

thinc's own LSTM and products run on BLIS, at a quarter of this speed, and round by the size of the batch.
"""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ...errors import SrparseError
from ...kernels.neural.integers import IntegerMatrix
from ...kernels.neural.layers import Recurrence, affine

Floats = NDArray[np.float32]
Backprop = Callable[[Floats], Floats]

PANEL = 16


class Weights(Protocol):
    """A thinc model, or `Parameters`."""

    def get_param(self, name: str) -> Any: ...

    def inc_grad(self, name: str, value: Any) -> None: ...


def aligned(values: Floats) -> Floats:
    """A copy that starts on a cache line's edge, so that no vector load straddles two lines."""
    room = np.empty(values.size + PANEL, np.float32)
    copy = room[-room.ctypes.data // room.itemsize % PANEL :][: values.size].reshape(values.shape)
    copy[...] = values
    return copy


def to_panels(matrix: Floats) -> Floats:
    """The layout in which the kernels read a matrix, or a stack of them, and in which it is kept."""
    return aligned(matrix.reshape(*matrix.shape[:-1], -1, PANEL).swapaxes(-2, -3))


def from_panels(panels: Floats) -> Floats:
    return panels.swapaxes(-2, -3).reshape(*panels.shape[:-3], panels.shape[-2], -1)


def integer_matrix(panels: Floats) -> IntegerMatrix:
    return IntegerMatrix(np.ascontiguousarray(panels.swapaxes(1, 2)).reshape(-1, panels.shape[1]))


def dense_shapes(name: str, n_inputs: int, n_outputs: int) -> dict[str, tuple[int, ...]]:
    """The outputs are padded to whole panels."""
    n_panels = -(-n_outputs // PANEL)
    return {f"{name}.weights": (n_panels, n_inputs, PANEL), f"{name}.bias": (n_panels * PANEL,)}


def lstm_shapes(name: str, n_inputs: int, width: int) -> dict[str, tuple[int, ...]]:
    return {
        **dense_shapes(name, n_inputs, 6 * width),
        f"{name}.recurrent": (2, 3 * width // PANEL, width, PANEL),
    }


def draw_weights(shapes: Mapping[str, tuple[int, ...]]) -> dict[str, Floats]:
    """The first weights, each by the last part of its name."""
    random, weights = new_generator(), {}
    for name, shape in shapes.items():
        kind = name.partition(".")[2]
        spread = {"table": 0.06, "rows": 0.02, "outputs": 0.05, "bias": 0}.get(kind)
        weights[name] = random.standard_normal(shape, np.float32)
        weights[name] *= shape[-2] ** -0.5 if spread is None else spread
        if kind == "recurrent":
            blocks = np.linalg.qr(random.standard_normal((2, 3, shape[2], shape[2])))[0]
            weights[name] = to_panels(np.concatenate(blocks.swapaxes(0, 1), axis=2).astype(np.float32))
    return weights


def check_width(name: str, size: object) -> None:
    if not (isinstance(size, int) and 0 < size <= 4096 and size % PANEL == 0):
        raise SrparseError(f"{name} must be a multiple of {PANEL}, up to 4096, not {size!r}.")


def dense(model: Weights, name: str, inputs: Floats) -> tuple[Floats, Backprop]:
    panels: Any = model.get_param(f"{name}.weights")
    bias: Any = model.get_param(f"{name}.bias")

    def backprop(d_outputs: Floats) -> Floats:
        model.inc_grad(f"{name}.weights", to_panels(inputs.T @ d_outputs))
        model.inc_grad(f"{name}.bias", d_outputs.sum(axis=0))
        return d_outputs @ from_panels(panels).T

    return affine(inputs, panels, bias), backprop


def bilstm(model: Weights, name: str, inputs: Floats, bounds: NDArray[np.int32]) -> tuple[Floats, Backprop]:
    panels: Any = model.get_param(f"{name}.recurrent")
    flat_gates, backprop_gates = dense(model, name, inputs)
    gates = flat_gates.reshape(len(inputs), 2, -1)
    recurrence = Recurrence(gates, bounds)
    outputs = recurrence.forward(panels)

    def backprop(d_outputs: Floats) -> Floats:
        recurrence.backward(to_panels(from_panels(panels).swapaxes(1, 2)), d_outputs.reshape(outputs.shape))
        # The gates now hold their gradients. A sentence's edge passes nothing on to its neighbour.
        before, after = outputs[:-1, 0].copy(), outputs[1:, 1].copy()
        before[bounds[1:-1] - 1] = after[bounds[1:-1] - 1] = 0
        d_recurrent = np.stack([before.T @ gates[1:, 0], after.T @ gates[:-1, 1]])
        model.inc_grad(f"{name}.recurrent", to_panels(d_recurrent))
        return backprop_gates(flat_gates)

    return outputs.reshape(len(inputs), -1), backprop


def dropout(inputs: Floats, rate: float) -> tuple[Floats, Backprop]:
    if not rate:
        return inputs, lambda d_outputs: d_outputs
    draws = np.frombuffer(new_generator().bytes(inputs.size), np.uint8).reshape(inputs.shape)
    mask = (draws >= round(256 * rate)) * np.float32(1 / (1 - rate))
    return inputs * mask, lambda d_outputs: d_outputs * mask


def d_softmax(logits: Floats, right: NDArray[np.int32]) -> tuple[float, Floats]:
    """The cross-entropy and its gradient. A row whose right column is -1 has neither."""
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    odds /= odds.sum(axis=1, keepdims=True)
    odds[right < 0] = 0
    cells = np.flatnonzero(right >= 0), right[right >= 0]
    loss = -float(np.log(odds[cells] + 1e-30).sum())
    odds[cells] -= 1
    return loss, odds


def new_generator() -> np.random.Generator:
    """A quick one, seeded by NumPy's global generator, which is the one that spaCy seeds."""
    return np.random.default_rng(np.random.randint(2**31))
