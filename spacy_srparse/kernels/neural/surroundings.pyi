from typing import Any

import numpy as np
from numpy.typing import NDArray

N_WORDS: int
N_SYMBOLS: int

def describe(
    analyses: list[Any], symbols: dict[str, int], is_wanted: NDArray[np.uint8]
) -> NDArray[np.int32]: ...
