from collections.abc import Sequence

from .structures import Structures

class Signs:
    def __init__(
        self,
        store: Structures,
        schemata: Sequence[tuple[int, int, int, int, bool, Sequence[int]]],
        entries: Sequence[tuple[int, int, Sequence[int]]],
        root: int,
        symbol_paths: Sequence[Sequence[Sequence[int]]],
        by_default: bool,
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def store(self) -> Structures: ...
    @property
    def by_default(self) -> bool: ...
    def is_sentential(self, sign: int) -> bool: ...
