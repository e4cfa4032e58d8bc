from .arcs import ArcSystem

ADDRESSES: tuple[str, ...]

class ArcStandard(ArcSystem): ...
