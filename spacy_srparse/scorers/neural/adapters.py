"""A frozen transformer with low-rank adapters (Hu et al. 2022). Importing this module imports torch.

The frozen matrices take nine tenths of the time. On a processor with AVX2 they are multiplied in 16-bit integers,
forwards and backwards, which is half as fast again as floats and, unlike 8 bits, costs no accuracy.
"""

import zlib
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import torch
from thinc.api import get_current_ops
from torch import Tensor, nn

from ...kernels.neural.integers import IS_VECTORISED, IntegerMatrix
from ..threads import run_all
from .hub import HubEncoder
from .layers import Floats
from .pieces import Window

_MIN_ROWS_A_THREAD = 24


class Matrix:
    """A frozen matrix, [outputs, inputs], in whichever form is the faster here."""

    def __init__(self, weights: Tensor) -> None:
        self._weights: Tensor | IntegerMatrix = weights
        if IS_VECTORISED and weights.device.type == "cpu":
            self._weights = IntegerMatrix(weights.contiguous().numpy())

    def affine(self, inputs: Tensor, bias: Tensor | None = None) -> Tensor:
        matrix = self._weights
        if isinstance(matrix, Tensor):
            return nn.functional.linear(inputs, matrix, bias)
        rows, offsets = inputs.detach().contiguous().numpy(), None if bias is None else bias.detach().numpy()
        outputs = torch.empty(len(rows), matrix.stride, dtype=torch.float32)
        sums, n_threads = outputs.numpy(), torch.get_num_threads()
        size = max(_MIN_ROWS_A_THREAD, -(-len(rows) // n_threads))
        parts = [slice(start, start + size) for start in range(0, len(rows), size)]
        run_all(lambda part: matrix.affine(rows[part], offsets, sums[part]), parts, n_threads)
        return outputs if matrix.stride == matrix.width else outputs[:, : matrix.width].contiguous()


class _FrozenProduct(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, inputs: Tensor, layer: "AdaptedLinear") -> Tensor:
        context.layer = layer
        return layer.frozen.affine(inputs, layer.bias)

    @staticmethod
    def backward(context: Any, *d_outputs: Tensor) -> tuple[Tensor, None]:
        return context.layer.transposed.affine(d_outputs[0]), None


class AdaptedLinear(nn.Module):
    """Stands in for a linear layer, whose matrix becomes `weight + up @ down`."""

    def __init__(self, linear: nn.Linear) -> None:
        super().__init__()
        self.weight, self.bias = linear.weight, linear.bias
        self.adapter: tuple[Tensor, Tensor] | None = None  # `down` and `up`, in training.
        self.merged: Matrix | None = None

    @cached_property
    def frozen(self) -> Matrix:
        return Matrix(self.weight.detach())

    @cached_property
    def transposed(self) -> Matrix:
        return Matrix(self.weight.detach().T)

    def forward(self, inputs: Tensor) -> Tensor:
        rows = inputs.reshape(-1, inputs.shape[-1])
        if self.adapter is None:
            outputs = (self.merged or self.frozen).affine(rows, self.bias)
        else:
            down, up = self.adapter
            outputs = _FrozenProduct.apply(rows, self).addmm_(rows @ down.T, up.T)
        return outputs.view(*inputs.shape[:-1], -1)


class AdaptedTransformer:
    """It owns no adapter: they are handed to it as arrays, `down` and `up` by turns for each adapted layer."""

    def __init__(self, base: HubEncoder, n_adapted: int) -> None:
        self.checksum = _checksum(base)
        self.width = int(base.model.config.hidden_size)
        self._device = torch.device("cuda" if get_current_ops().device_type == "gpu" else "cpu")
        self._model, self._padding = base.model.to(self._device), base.tokenizer.pad_token_id or 0
        replaced = [_replace_linears(layer) for layer in base.layers]
        self._adapted = [each for linears in replaced[-n_adapted:] for each in linears]

    def matrix_shapes(self) -> list[tuple[int, int]]:
        return [(each.weight.shape[0], each.weight.shape[1]) for each in self._adapted]

    def merge(self, adapters: Sequence[Floats], scale: float) -> None:
        tensors = [torch.from_numpy(each).to(self._device) for each in adapters]
        for layer, down, up in zip(self._adapted, tensors[::2], tensors[1::2], strict=True):
            layer.merged = Matrix(torch.addmm(layer.weight.detach(), up, down, alpha=scale))

    def predict(self, group: Sequence[Window]) -> Floats:
        """[window, piece, unit], with the adapters that were last merged."""
        with torch.inference_mode():
            return self._run(group).cpu().numpy()

    def begin_update(
        self, groups: Sequence[Sequence[Window]], adapters: Sequence[Floats], scale: float
    ) -> tuple[list[Floats], Callable[[list[Floats]], list[Floats]]]:
        """The groups' outputs, and a function from their gradients to the adapters'."""
        tensors = [torch.from_numpy(each).to(self._device).requires_grad_() for each in adapters]
        with torch.enable_grad():
            for layer, down, up in zip(self._adapted, tensors[::2], tensors[1::2], strict=True):
                layer.adapter = down, up * scale
            try:
                outputs = [self._run(group) for group in groups]
            finally:
                for layer in self._adapted:
                    layer.adapter = None

        def backprop(d_outputs: list[Floats]) -> list[Floats]:
            gradients = [torch.from_numpy(each).to(self._device) for each in d_outputs]
            found = torch.autograd.grad(outputs, tensors, gradients, materialize_grads=True)
            return [each.cpu().numpy() for each in found]

        return [each.detach().cpu().numpy() for each in outputs], backprop

    def _run(self, group: Sequence[Window]) -> Tensor:
        lengths = np.array([len(window.ids) for window in group])
        is_piece = np.arange(lengths[0]) < lengths[:, None]
        ids = np.full(is_piece.shape, self._padding, np.int64)
        ids[is_piece] = np.concatenate([window.ids for window in group])
        mask = None if is_piece.all() else torch.from_numpy(is_piece).long().to(self._device)
        return self._model(input_ids=torch.from_numpy(ids).to(self._device), attention_mask=mask)[0]


def _replace_linears(layer: nn.Module) -> list[AdaptedLinear]:
    replaced = []
    for parent in list(layer.modules()):
        for name, child in parent.named_children():
            if isinstance(child, nn.Linear):
                replaced.append(AdaptedLinear(child))
                setattr(parent, name, replaced[-1])
    return replaced


def _checksum(base: HubEncoder) -> int:
    """Of the weights in any order and under any names, since releases of transformers change both."""
    return sum(zlib.crc32(each.detach().contiguous().numpy().data) for each in base.model.parameters())
