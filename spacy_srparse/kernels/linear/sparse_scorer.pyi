from collections.abc import Sequence

from ..search.features import Features
from ..search.scorer import Scorer
from .store import WeightStore

class SparseScorer(Scorer):
    def __init__(
        self, features: Sequence[Features], weights: Sequence[WeightStore], tag_weight: float
    ) -> None: ...
    def thin(self, dropout: float, seed: int) -> None: ...
