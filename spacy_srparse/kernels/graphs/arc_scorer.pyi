from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..linear.store import WeightStore
from ..search.features import Features
from ..search.sentences import Sentences

ADDRESSES: tuple[str, ...]
MAX_WORDS: int

class ArcScorer:
    def __init__(
        self,
        features: Sequence[Features],
        weights: Sequence[WeightStore],
        is_projective: bool,
        has_siblings: bool,
    ) -> None: ...
    def parse(self, sentences: Sentences, index: int) -> tuple[float, list[int], list[int]]: ...
    def arc_scores(self, sentences: Sentences, index: int) -> NDArray[np.float32]: ...
    def label_scores(
        self, sentences: Sentences, index: int, arcs: NDArray[np.int32]
    ) -> NDArray[np.float32]: ...
