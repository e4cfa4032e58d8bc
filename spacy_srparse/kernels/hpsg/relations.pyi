from .signs import Signs

class Reader:
    def __init__(self, signs: Signs, index_type: int) -> None: ...
    def read(
        self, moves: list[int]
    ) -> tuple[
        list[int],
        list[tuple[int, int, int]],
        list[tuple[int, tuple[int, ...], int, int]],
        list[tuple[int, list[list[int]]]],
    ]: ...
