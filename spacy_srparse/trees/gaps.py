"""Gaps: finding them, removing those that only punctuation causes, and removing all."""

from __future__ import annotations

from .punctuation import is_punctuation_or_symbol
from .tree import Tree

# Files of brackets have no virtual root for odds and ends, and may be a parser's output, to be scored as it is.
_FORMATS_WITH_REAL_ROOTS = ("ptb", "discbracket")
_CLOSER_OF = {'"': '"', "'": "'", "(": ")", "[": "]", "``": "''", "“": "”", "„": "“", "«": "»", "»": "«"}


def blocks(node: Tree) -> list[list[Tree]]:
    """The node's words, in runs of neighbours."""
    runs: list[list[Tree]] = []
    for leaf in node.leaves():
        if runs and runs[-1][-1].index + 1 == leaf.index:
            runs[-1].append(leaf)
        else:
            runs.append([leaf])
    return runs


def has_gap(tree: Tree) -> bool:
    """Whether this node or any below it has a gap."""
    in_order = [node.index for node in tree.subtrees() if node.is_leaf]
    return in_order != list(range(tree.index, tree.index + len(in_order)))


def reattach(tree: Tree) -> None:
    """Move what hangs on the root in the middle of a phrase down to the lowest one over both its neighbours.

    In a tree that was read from brackets, only punctuation moves.
    """
    if not has_gap(tree):
        return
    leaves = tree.leaves()
    punctuation = {child for child in tree.children if is_punctuation_or_symbol(child)}
    only_punctuation = (tree.info or {}).get("format") in _FORMATS_WITH_REAL_ROOTS
    loose = [child for child in _enclosed_children(tree) if child in punctuation or not only_punctuation]
    unplaced = {leaf for child in loose for leaf in child.leaves()}
    for child in loose:
        own = child.leaves()
        start, stop = own[0].index - tree.index, own[-1].index - tree.index
        before = next(leaves[i] for i in range(start - 1, -1, -1) if leaves[i] not in unplaced)
        after = next(leaves[i] for i in range(stop + 1, len(leaves)) if leaves[i] not in unplaced)
        above = set(_ancestors(before))
        host = next(node for node in _ancestors(after) if node in above)
        # Where two of the root's phrases cross, the neighbours share no phrase; the enclosing one is near enough.
        _move(child, _encloser(child, tree) if host is tree else host)
        unplaced.difference_update(own)
    _join_pairs(leaves, punctuation, punctuation.intersection(loose))
    for node in tree.postorder():
        node.adopt(node.children)


def _enclosed_children(root: Tree) -> list[Tree]:
    """Those that begin and end between two words of a sister, from left to right."""
    enclosed, reach = [], -1
    for child in root.children:
        last = child.leaves()[-1].index
        if last < reach:
            enclosed.append(child)
        reach = max(reach, last)
    return enclosed


def _encloser(child: Tree, root: Tree) -> Tree:
    last = child.leaves()[-1].index
    return next(each for each in root.children if each.leaves()[-1].index > last)


def _join_pairs(leaves: list[Tree], movable: set[Tree], lowered: set[Tree]) -> None:
    """A quote or bracket joins its lowered partner if it stands at the edge of that one's phrase."""
    waiting: dict[str | None, Tree] = {}
    for leaf in leaves:
        if opener := waiting.pop(leaf.word, None):
            for mark, partner in ((leaf, opener), (opener, leaf)):
                if mark in movable and partner in lowered and partner.parent is not None:
                    inside = partner.parent.leaves()
                    if mark.index in (inside[0].index - 1, inside[-1].index + 1):
                        _move(mark, partner.parent)
        elif leaf.word in _CLOSER_OF:
            waiting[_CLOSER_OF[leaf.word]] = leaf


def _move(node: Tree, host: Tree) -> None:
    assert node.parent is not None
    node.parent.children.remove(node)
    host.children.append(node)
    node.parent = host


def make_continuous(tree: Tree) -> None:
    """Keep in each phrase the block that holds its head, and raise the rest until it fits. Heads must be marked."""
    last_word = {leaf: leaf.index for leaf in tree.leaves()}
    raised: dict[Tree, list[Tree]] = {}
    for node in tree.postorder():
        if node.is_leaf:
            continue
        children = sorted(
            (each for child in node.children for each in (child, *raised.pop(child, ()))),
            key=lambda each: each.index,
        )
        start = stop = children.index(node.head_child or node.children[0])
        while start > 0 and last_word[children[start - 1]] + 1 == children[start].index:
            start -= 1
        while stop + 1 < len(children) and last_word[children[stop]] + 1 == children[stop + 1].index:
            stop += 1
        node.adopt(children[start : stop + 1])
        last_word[node], raised[node] = last_word[children[stop]], children[:start] + children[stop + 1 :]


def _ancestors(node: Tree) -> list[Tree]:
    above = []
    while node.parent is not None:
        node = node.parent
        above.append(node)
    return above
