from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .beam import BeamSearch
from .sentences import Sentences

def decode(
    search: BeamSearch,
    sentences: Sentences,
    k: int,
    lattice: NDArray[np.int32],
    tag_names: list[str],
    label_names: list[str],
) -> list[list[tuple[float, Sequence[str], Sequence[str], Sequence[int], Sequence[int]]]]: ...
def derivations(
    search: BeamSearch, sentences: Sentences, index: int, k: int = 1
) -> list[tuple[float, list[int]]]: ...
def score_derivation(
    search: BeamSearch, sentences: Sentences, index: int, derivation: NDArray[np.int32]
) -> float: ...
