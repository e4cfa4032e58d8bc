import numpy as np
from numpy.typing import NDArray

from ..search.features import Features
from ..search.sentences import Sentences
from .store import WeightStore

class MaxentTagger:
    def __init__(self, features: Features, weights: WeightStore) -> None: ...
    def predict(self, sentences: Sentences, k: int) -> tuple[NDArray[np.int32], NDArray[np.float32]]: ...
    def learn(
        self, sentences: Sentences, order: NDArray[np.int32], rate: float, dropout: float, seed: int
    ) -> float: ...
