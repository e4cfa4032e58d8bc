from collections.abc import Sequence

from numpy.typing import ArrayLike

from ..search.system import TransitionSystem

FIELDS: dict[str, int]
POINTERS: dict[str, tuple[int, int]]

class PhraseSystem(TransitionSystem):
    wraps_lone_word: bool
    def replace_for_lone_word(self, replaced: int, replacing: int) -> None: ...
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
    ) -> None: ...
