"""Head-outward binarisation, with unary chains folded into one node.

A head takes its left sisters, nearest first, then its right ones. The nodes on the way are temporary (*):

    (S (VP (RB often) (VB eat) (NP (NNS mice)) (PP ...)))

    (S (VP (* (* (RB often) (VB eat)) (NP (NNS mice))) (PP ...)))

A temporary node has no label: one chosen before the phrase is whole would fill a narrow beam with guesses.
The inverse is `write_tree` in kernels/systems/phrases.pyx.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from .tree import Tree

Symbol = tuple[str, ...]  # A chain of labels, outermost first.
TEMPORARY: Symbol = ()


class BinaryNode(NamedTuple):
    """A node of a binarised tree. The words are nodes 0 to n - 1, and step i makes node n + i."""

    symbol: Symbol
    head: int
    sister: int | None  # None in a unary step.


def binarize(tree: Tree, n_words: int) -> list[BinaryNode]:
    """The steps that build a tree with marked heads, children first. A root with one child is left out."""
    steps: list[BinaryNode] = []
    built: dict[int, int] = {}

    def add(step: BinaryNode) -> int:
        steps.append(step)
        return n_words + len(steps) - 1

    for node in tree.postorder():
        children = node.children
        if not children:
            built[id(node)] = node.index
        elif len(children) > 1:
            assert node.head_child is not None
            sisters = _outwards(node, node.head_child)
            head = built[id(node.head_child)]
            for sister in sisters:
                head = add(
                    BinaryNode((node.label,) if sister is sisters[-1] else TEMPORARY, head, built[id(sister)])
                )
            built[id(node)] = head
        elif node is not tree:
            below = built[id(children[0])]
            if len(children[0].children) == 1:
                symbol, head, _ = steps[below - n_words]
                steps[below - n_words] = BinaryNode((node.label, *symbol), head, None)
                built[id(node)] = below
            else:
                built[id(node)] = add(BinaryNode((node.label,), below, None))
    return steps


def binarized(tree: Tree) -> Tree:
    """A copy for users, with unary chains as they were, and @NP for a temporary part of an NP."""
    kind, copies = type(tree), {}
    for node in tree.postorder():
        if not node.children:
            copies[node] = kind(node.label, word=node.word, index=node.index)
            copies[node].info = _own_info(node)
            continue
        head_child = node.head_child or node.children[0]
        head, sisters = copies[head_child], _outwards(node, head_child)
        for number, joined in enumerate([[copies[sister]] for sister in sisters] or [[]], 1):
            phrase = kind(f"@{node.category}" if number < len(sisters) else node.label, [head, *joined])
            phrase.head_child, head = head, phrase
        copies[node] = head
        head.info = _own_info(node)
    return copies[tree]


def _own_info(node: Tree) -> dict[str, Any] | None:
    """Secondary edges lead into the original."""
    return node.info and {key: value for key, value in node.info.items() if key != "secondary"}


def _outwards(node: Tree, head_child: Tree) -> list[Tree]:
    position = node.children.index(head_child)
    return node.children[:position][::-1] + node.children[position + 1 :]
