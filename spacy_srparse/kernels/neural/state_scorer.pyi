from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..search.features import Features
from ..search.scorer import Scorer

N_PHASE_ROWS: int
SLOT_LIMIT: int

class NeuralScorer(Scorer):
    def __init__(
        self,
        features: Sequence[Features],
        slots: Sequence[tuple[int, int, int]],
        n_columns: tuple[int, ...],
        keys: NDArray[np.uint32],
        words: NDArray[np.float32],
        rows: NDArray[np.float32],
        outputs: NDArray[np.float32],
        biases: NDArray[np.float32],
    ) -> None: ...
