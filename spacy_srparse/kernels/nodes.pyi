from collections.abc import Sequence
from typing import Any, TypeVar

class NodeBase:
    label: str
    word: str | None
    index: int
    parent: Any
    head_child: Any
    children: Any
    info: dict[str, Any] | None
    _origin: Any
    _hash: Any

_Node = TypeVar("_Node", bound=NodeBase)

def build(
    node_type: type[_Node],
    words: Sequence[str],
    tags: Sequence[str],
    labels: Sequence[str],
    parents: Sequence[int],
    head_children: Sequence[int],
    origin: object,
) -> list[_Node]: ...
def postorder(top: _Node) -> list[_Node]: ...
