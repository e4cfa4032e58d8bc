from .arcs import ArcSystem

ADDRESSES: tuple[str, ...]

class ArcEager(ArcSystem): ...
