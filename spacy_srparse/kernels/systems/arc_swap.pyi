from .arcs import ArcSystem

ADDRESSES: tuple[str, ...]
SWAP_COLUMN: int
SWAPPED_REGISTER: int
WHOLE_REGISTER: int

class ArcSwap(ArcSystem): ...
