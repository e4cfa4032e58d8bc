from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .features import Features
from .store import WeightStore

class Scorer:
    tag_weight: float

class SparseScorer(Scorer):
    def thin(self, dropout: float, seed: int) -> None: ...
    def record_keys(self) -> None: ...
    def recorded_keys(self) -> list[NDArray[np.uint32]]: ...
    def __init__(
        self, features: Sequence[Features], weights: Sequence[WeightStore], tag_weight: float
    ) -> None: ...
