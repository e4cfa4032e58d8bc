import numpy as np
from numpy.typing import NDArray

from .store import WeightStore

class Weights(WeightStore):
    def __init__(self, n_columns: int, expected: int = 0) -> None: ...
    def __len__(self) -> int: ...
    @staticmethod
    def from_rows(
        n_columns: int,
        keys: NDArray[np.uint32],
        sizes: NDArray[np.uint16],
        columns: NDArray[np.uint16],
        values: NDArray[np.float32],
    ) -> Weights: ...
    def to_rows(
        self, memory_share: float = 0
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint16], NDArray[np.uint16], NDArray[np.float32]]: ...
