from collections.abc import Iterable

from ..search.beam import Restriction
from ..search.system import TransitionSystem

class SpanConstraints(Restriction):
    def __init__(
        self, system: TransitionSystem, n_words: int, spans: Iterable[tuple[int, int, int]]
    ) -> None: ...
