import numpy as np
from numpy.typing import NDArray

from ..linear.perceptron import Updates
from ..search.sentences import Sentences
from .arc_scorer import ArcScorer

def find_updates(
    scorer: ArcScorer,
    sentences: Sentences,
    index: int,
    heads: NDArray[np.int32],
    labels: NDArray[np.int32],
    dropout: float,
    seed: int,
) -> Updates: ...
