import numpy as np
from numpy.typing import NDArray

from ..search.beam import BeamSearch
from ..search.sentences import Sentences
from .weights import Weights

class Updates:
    @property
    def n_mistakes(self) -> int: ...

class ViolationFinder:
    def __init__(
        self,
        search: BeamSearch,
        early: bool,
        margin: float,
        dropout: float,
        damping: float,
        local_rate: float = 0,
    ) -> None: ...
    def find(
        self, sentences: Sentences, oracles: list[NDArray[np.int32]], start: int, stop: int, seed: int
    ) -> Updates: ...

class Perceptron:
    def __init__(self, weights: tuple[Weights, ...], tag_weight: float, min_updates: int) -> None: ...
    @property
    def weights(self) -> tuple[Weights, ...]: ...
    @property
    def tag_weight(self) -> float: ...
    @property
    def n_batches(self) -> int: ...
    def apply(self, batch: list[Updates]) -> None: ...
    def averaged(
        self,
    ) -> tuple[
        list[tuple[NDArray[np.uint32], NDArray[np.uint16], NDArray[np.uint16], NDArray[np.float32]]], float
    ]: ...
