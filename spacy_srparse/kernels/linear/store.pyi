import numpy as np
from numpy.typing import NDArray

MAX_COLUMNS: int

class WeightStore:
    @property
    def n_columns(self) -> int: ...
    def total(self, keys: NDArray[np.uint32], n_templates: int) -> float: ...
