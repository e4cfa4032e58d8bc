"""What the formats that list nodes by id share: building a tree from the list, and numbering a tree's nodes.

They keep in a node's `info`: `edge` (its label), `lemma`, `morph`, `secondary` (pairs of a label and a further
parent), and at the root `id`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ...errors import FormatError
from ...trees.tree import Tree

BLANK = "--"
VIRTUAL_ROOT = "VROOT"
FIRST_PHRASE = 500


def annotated(node: Tree, **values: str | None) -> Tree:
    node.info = {name: value for name, value in values.items() if value not in (None, "", BLANK)}
    return node


def info(node: Tree, name: str, default: Any = BLANK) -> Any:
    return (node.info or {}).get(name, default)


@contextmanager
def in_sentence(name: str | None, where: str) -> Iterator[None]:
    """Gives the faults that are found inside it their sentence and its place."""
    try:
        yield
    except FormatError as error:
        raise FormatError.at(where, f"sentence {name}: {error}") from None


def assemble(
    root: Tree,
    nodes: Mapping[str, Tree],
    parents: Mapping[str, str],
    secondary: list[tuple[str, str, str]],
) -> Tree:
    """A node that has no parent goes to the root. `secondary` holds (child, label, parent)."""
    for parent in (*parents.values(), *(edge[2] for edge in secondary)):
        if parent not in nodes or nodes[parent].is_leaf:
            raise FormatError(f"an edge leads to {parent!r}, which is no phrase of this sentence")
    for name, node in nodes.items():
        if node is not root:
            (nodes[parents[name]] if name in parents else root).children.append(node)
    reached = root.postorder()
    if len({*reached, *nodes.values()}) > len(reached):
        raise FormatError("the edges form a cycle")
    for node in reached:
        if node.word is None:
            if not node.children:
                raise FormatError(f"the phrase {node.label} has no words")
            node.adopt(node.children)
    for child, label, parent in secondary:
        nodes[child].info = {
            **(nodes[child].info or {}),
            "secondary": [*info(nodes[child], "secondary", []), (label, nodes[parent])],
        }
    return root


def numbered(tree: Tree) -> tuple[list[Tree], dict[Tree, int]]:
    """The words, and the number of each phrase: 0 for the root, and from 500 up, children first, for the rest."""
    is_root = tree.parent is None and not tree.is_leaf
    phrases = [node for node in tree.postorder() if node.children and not (node is tree and is_root)]
    numbers = {node: number for number, node in enumerate(phrases, FIRST_PHRASE)}
    return tree.leaves(), {**numbers, tree: 0} if is_root else numbers


def secondary_edges(node: Tree, numbers: Mapping[Tree, int]) -> list[tuple[str, int]]:
    return [(label, numbers[parent]) for label, parent in info(node, "secondary", []) if parent in numbers]
