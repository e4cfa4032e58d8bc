"""The network's layers. Each returns its output and, as in thinc, a function that passes a gradient back.

thinc's own LSTM and products run on BLIS, at a quarter of this speed, and round by the size of the batch.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from thinc.api import Model

from ...kernels.neural.layers import Recurrence, affine

Floats = NDArray[np.float32]
Backprop = Callable[[Floats], Floats]

PANEL = 16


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


def dense(model: Model[Any, Any], name: str, inputs: Floats) -> tuple[Floats, Backprop]:
    panels: Any = model.get_param(f"{name}.weights")
    bias: Any = model.get_param(f"{name}.bias")

    def backprop(d_outputs: Floats) -> Floats:
        add_gradient(model, f"{name}.weights", to_panels(inputs.T @ d_outputs))
        add_gradient(model, f"{name}.bias", d_outputs.sum(axis=0))
        return d_outputs @ from_panels(panels).T

    return affine(inputs, panels, bias), backprop


def bilstm(
    model: Model[Any, Any], name: str, inputs: Floats, bounds: NDArray[np.int32]
) -> tuple[Floats, Backprop]:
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
        add_gradient(model, f"{name}.recurrent", to_panels(d_recurrent))
        return backprop_gates(flat_gates)

    return outputs.reshape(len(inputs), -1), backprop


def dropout(inputs: Floats, rate: float) -> tuple[Floats, Backprop]:
    if not rate:
        return inputs, lambda d_outputs: d_outputs
    draws = np.frombuffer(new_generator().bytes(inputs.size), np.uint8).reshape(inputs.shape)
    mask = (draws >= round(256 * rate)) * np.float32(1 / (1 - rate))
    return inputs * mask, lambda d_outputs: d_outputs * mask


def add_gradient(model: Model[Any, Any], name: str, gradient: Any) -> None:
    model.inc_grad(name, gradient)


def new_generator() -> np.random.Generator:
    """A quick one, seeded by NumPy's global generator, which is the one that spaCy seeds."""
    return np.random.default_rng(np.random.randint(2**31))
