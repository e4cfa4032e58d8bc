from numpy.typing import ArrayLike

from ..search.system import TransitionSystem

FIELDS: dict[str, int]
POINTERS: dict[str, tuple[int, int]]
REGISTERS: dict[str, int]
COLUMNS: tuple[int, int, int, int]

class ArcSystem(TransitionSystem):
    def __init__(self, head_allows: ArrayLike, dependent_allows: ArrayLike) -> None: ...
