from collections.abc import Sequence

from numpy.typing import ArrayLike

from .phrases import PhraseSystem

ADDRESSES: tuple[str, ...]
COLUMNS: tuple[int, int, int, int]
REGISTERS: dict[str, int]

class Gap(PhraseSystem):
    def __init__(
        self,
        n_tags: int,
        chains: Sequence[Sequence[int]],
        root_label: int,
        binary: Sequence[tuple[int, bool]],
        unary: Sequence[int],
        left_allows: ArrayLike,
        right_allows: ArrayLike,
        child_allows: ArrayLike,
        max_gaps: int,
    ) -> None: ...
