from typing import TypeAlias

_Place: TypeAlias = tuple[int, int, int]
_Atom: TypeAlias = tuple[int, int, _Place, _Place]

LIMITS: dict[str, int]

class Features:
    def __init__(
        self, fields: list[_Atom], words: list[_Atom], counts: list[_Atom], templates: list[list[int]]
    ) -> None: ...
    def __len__(self) -> int: ...
    @property
    def n_addresses(self) -> int: ...
    @property
    def n_attributes(self) -> int: ...
