"""What the tagger and the parsers ask of the network that they share."""

from collections.abc import Callable
from typing import Any, Protocol

from ..batch import Words
from .layers import Floats
from .parameters import Parameters


class Encoder(Protocol):
    """A vector for each word, which depends on its own sentence and on no other."""

    parameters: Parameters

    @property
    def width(self) -> int: ...

    def predict(self, words: Words, n_threads: int = 1) -> Floats: ...

    def begin_update(self, words: Words, dropout_rate: float) -> tuple[Floats, Callable[[Floats], None]]:
        """The vectors, and a function that takes their gradient."""

    def to_dict(self) -> dict[str, Any]: ...
