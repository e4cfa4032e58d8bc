from collections.abc import Sequence

from .features import Features
from .store import WeightStore

class Scorer:
    tag_weight: float

class SparseScorer(Scorer):
    @property
    def n_lookups(self) -> int: ...
    def __init__(
        self, features: Sequence[Features], weights: Sequence[WeightStore], tag_weight: float
    ) -> None: ...
