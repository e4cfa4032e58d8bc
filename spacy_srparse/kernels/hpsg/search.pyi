from ..search.sentences import Sentences
from .actions import Actions

SEARCHES: tuple[str, ...]
STATUSES: tuple[str, ...]

class Search:
    def __init__(self, actions: Actions) -> None: ...
    def parse(
        self,
        sentences: Sentences,
        start: int,
        stop: int,
        search: str,
        max_backtracks: int,
        threshold: float,
        beam_width: int,
        guides: list[list[int]] | None = None,
        guide_weight: float = 0,
    ) -> list[tuple[list[int], list[int], str, float]]: ...
