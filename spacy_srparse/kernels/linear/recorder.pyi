import numpy as np
from numpy.typing import NDArray

from .store import WeightStore

class KeyRecorder(WeightStore):
    def __init__(self, n_columns: int, weights: WeightStore) -> None: ...
    def keys(self) -> NDArray[np.uint32]: ...
