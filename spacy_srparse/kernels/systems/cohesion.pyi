import numpy as np
from numpy.typing import NDArray

N_FEATURES: int
N_VALUES: int

def describe_arcs(targets: NDArray[np.uint32], heads: NDArray[np.int32]) -> NDArray[np.uint8]: ...
