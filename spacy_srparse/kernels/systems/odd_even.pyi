from .phrases import PhraseSystem

ADDRESSES: tuple[str, ...]
COLUMNS: tuple[int, int, int]

class OddEven(PhraseSystem): ...
