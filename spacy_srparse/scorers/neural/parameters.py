"""A network's weights, their gradients, and whatever is worked out from them once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from typing import Any, TypeVar, cast

import numpy as np
from thinc.api import Model, NumpyOps, Optimizer

from .layers import Floats, aligned

Derived = TypeVar("Derived")

# Adam's first steps move every weight by the whole rate, whatever its gradient, and undo what was learnt.
_FINE_TUNING_PACE = 0.3
_FINE_TUNING_WARM_UP = 50


class Parameters:
    """They lie in a thinc model, where spaCy's optimiser, its averages and a checkpoint look for them."""

    def __init__(self, values: Mapping[str, Floats], pace: float = 1.0, is_trained: bool = False) -> None:
        """`pace` is the share of the optimiser's step that they take."""
        params: Any = {name: aligned(each) for name, each in values.items()}
        self.model: Model[Any, Any] = Model("srparse_weights", _no_forward, params=params, ops=NumpyOps())
        self.revision = 0
        self._pace, self._is_trained = pace, is_trained
        self._gradients: dict[str, Floats] = {}
        self._derived: dict[str, Any] = {}
        self._is_averaged = False

    def get_param(self, name: str) -> Floats:
        return cast(Floats, self.model.get_param(name))

    def inc_grad(self, name: str, value: Floats) -> None:
        """The array may be kept, and changed."""
        if name in self._gradients:
            self._gradients[name] += value
        else:
            self._gradients[name] = np.ascontiguousarray(value, np.float32)

    def step(self, optimizer: Optimizer) -> None:
        """Use up the gradients, so that any component that shares the weights may call it."""
        while self._gradients:
            name, gradient = self._gradients.popitem()
            key, weights, pace = (self.model.id, name), self.get_param(name), self._pace
            if self._is_trained:
                pace *= _FINE_TUNING_PACE * min(1, (1 + optimizer.nr_update[key]) / _FINE_TUNING_WARM_UP)
            moved: Any = optimizer(
                key, cast(Any, weights if pace == 1 else weights.copy()), cast(Any, gradient)
            )[0]
            if pace != 1:
                moved -= weights
                moved *= pace
                weights += moved
            elif not np.may_share_memory(moved, weights):
                weights[...] = moved
            self._mark_changed()

    def derived(self, name: str, make: Callable[[], Derived]) -> Derived:
        """What `make` gives, until the weights change."""
        if name not in self._derived:
            self._derived[name] = make()
        return cast(Derived, self._derived[name])

    @contextmanager
    def averaged(self, averages: dict[Any, Any]) -> Iterator[None]:
        """Only the first of several components swaps the weights: spaCy does not leave their contexts in reverse."""
        is_first, self._is_averaged = not self._is_averaged, True
        try:
            with self.model.use_params(averages) if is_first else nullcontext():
                self._mark_changed()
                yield
        finally:
            self._is_averaged = False
            self._mark_changed()

    def assign(self, name: str, values: Floats) -> None:
        self.get_param(name)[...] = values
        self._mark_changed()

    def round_to_half(self) -> None:
        """Halves the saved size."""
        for name in self.model.param_names:
            self.assign(name, self.get_param(name).astype(np.float16))

    def to_dict(self) -> dict[str, bytes]:
        return {name: pack_floats(self.get_param(name)) for name in self.model.param_names}

    @classmethod
    def from_dict(
        cls, data: Mapping[str, bytes], shapes: Mapping[str, tuple[int, ...]], pace: float = 1.0
    ) -> "Parameters":
        return cls({name: unpack_floats(data[name], shape) for name, shape in shapes.items()}, pace, True)

    def _mark_changed(self) -> None:
        self.revision += 1
        self._derived = {}


def joint_model(parts: Sequence[Parameters]) -> Model[Any, Any]:
    """What a component shows spaCy as its `model`."""
    return Model("srparse_weights", _no_forward, layers=[each.model for each in parts], ops=NumpyOps())


@contextmanager
def averaged(parts: Sequence[Parameters], averages: dict[Any, Any]) -> Iterator[None]:
    with ExitStack() as stack:
        for each in parts:
            stack.enter_context(each.averaged(averages))
        yield


def pack_floats(values: Any) -> bytes:
    """In half precision where that loses nothing."""
    with np.errstate(over="ignore"):
        halves = values.astype("<f2")
    return (halves if (halves == values).all() else values.astype("<f4")).tobytes()


def unpack_floats(data: bytes, shape: tuple[int, ...]) -> Floats:
    values = np.frombuffer(data, "<f2" if len(data) == 2 * np.prod(shape) else "<f4").reshape(shape)
    floats = values.astype(np.float32)
    if not np.isfinite(floats).all():
        raise ValueError("some weights are not finite")
    return floats


def _no_forward(model: Model[Any, Any], inputs: Any, is_train: bool) -> Any:
    raise TypeError("This model only holds weights. Call its component instead.")
