import numpy as np
from numpy.typing import NDArray

from .integers import IntegerMatrix

class IntegerLstm:
    def __init__(
        self,
        from_input: IntegerMatrix,
        from_output: IntegerMatrix,
        bias: NDArray[np.float32],
        runs_backwards: bool,
    ) -> None: ...
    def run(
        self,
        inputs: NDArray[np.float32],
        places: NDArray[np.int32] | None,
        bounds: NDArray[np.int32],
        outputs: NDArray[np.float32],
    ) -> None: ...
