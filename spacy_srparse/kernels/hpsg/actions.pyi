from collections.abc import Iterable, Sequence

from ..linear.store import WeightStore
from ..search.features import Features
from .signs import Signs

ADDRESSES: tuple[str, ...]
FIELDS: dict[str, int]
POINTERS: dict[str, tuple[int, int]]

class Actions:
    def __init__(
        self,
        signs: Signs,
        features: Sequence[Features],
        weights: Sequence[WeightStore],
        entry_lists: Sequence[Sequence[int]],
        word_lists: Iterable[Sequence[int]],
        n_tags: int,
        tag_weight: float,
    ) -> None: ...
