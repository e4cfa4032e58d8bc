import numpy as np
from numpy.typing import NDArray

from .store import WeightStore

class PackedWeights(WeightStore):
    def __init__(
        self,
        n_columns: int,
        keys: NDArray[np.uint32],
        sizes: NDArray[np.uint16],
        columns: NDArray[np.uint16],
        levels: NDArray[np.int16],
        step: float,
    ) -> None: ...
    def __len__(self) -> int: ...
