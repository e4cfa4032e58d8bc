import numpy as np
from numpy.typing import NDArray

IS_VECTORISED: bool

class IntegerMatrix:
    depth: int
    width: int
    stride: int
    def __init__(self, weights: NDArray[np.float32]) -> None: ...
    def affine(
        self,
        inputs: NDArray[np.float32],
        bias: NDArray[np.float32] | None = None,
        out: NDArray[np.float32] | None = None,
    ) -> NDArray[np.float32]: ...
