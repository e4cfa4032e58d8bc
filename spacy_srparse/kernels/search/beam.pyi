from collections.abc import Iterable

from .scorer import Scorer
from .system import TransitionSystem

MAX_WIDTH: int

class Restriction: ...

class BeamSearch:
    restriction: Restriction | None
    def __init__(
        self,
        system: TransitionSystem,
        scorer: Scorer,
        width: int,
        signature: Iterable[tuple[int, int]] | None = None,
        cutoff: float = 0,
    ) -> None: ...
