import numpy as np
from numpy.typing import NDArray

def best_tree(
    arcs: NDArray[np.float32], projective: bool, siblings: NDArray[np.float32] | None = None
) -> list[int]: ...
