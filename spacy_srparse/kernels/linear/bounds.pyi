import numpy as np
from numpy.typing import ArrayLike, NDArray

COLUMNS: tuple[str, ...]
ATOMS: tuple[str, ...]
FINITE_VERB: int
OPENING: int
CLOSING: int
STOP: int
COMMON: int

class BoundScorer:
    def __init__(
        self, words: NDArray[np.uint64], classes: NDArray[np.uint32], templates: ArrayLike, weights: ArrayLike
    ) -> None: ...
    def split(self, tokens: NDArray[np.uint64], marks: NDArray[np.int64], threshold: int) -> None: ...
    def features(
        self, tokens: NDArray[np.uint64], marks: NDArray[np.int64], decisions: NDArray[np.uint8]
    ) -> NDArray[np.int32]: ...
