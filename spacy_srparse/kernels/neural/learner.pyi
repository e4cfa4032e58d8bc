from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..search.beam import BeamSearch
from ..search.features import Features
from ..search.sentences import Sentences
from ..search.system import TransitionSystem

def count_keys(
    system: TransitionSystem,
    features: Sequence[Features],
    sentences: Sentences,
    oracles: list[NDArray[np.int32]],
) -> dict[int, int]: ...

class NeuralLearner:
    @property
    def loss(self) -> float: ...
    def __init__(
        self, search: BeamSearch, beam_weight: float, recovery_weight: float, dropout: float
    ) -> None: ...
    def learn(
        self, sentences: Sentences, oracles: list[NDArray[np.int32]], seed: int
    ) -> list[NDArray[np.float32]]: ...
