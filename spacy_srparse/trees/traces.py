"""Penn traces as crossing branches, after Evang and Kallmeyer (2011): a moved phrase goes back to its trace."""

from __future__ import annotations

import re

from .cleaning import is_word
from .labels import parse_label
from .tree import Tree

# Wh-movement and topicalisation, extraposition of two kinds, and right-node raising.
_TRACE = re.compile(r"\*(?:T|ICH|EXP|RNR)\*(?:-(\d+))?")


def resolve_traces(tree: Tree) -> Tree:
    """A copy with the moved phrases put back, or the tree itself if it has no traces. Follow it with `clean`.

    A phrase with several traces goes to the last. One that holds its own trace, as a quotation does around
    "she said", stays where it is. Of phrases that share an index, a trace takes the nearest.
    """
    if not any(node.word and _TRACE.fullmatch(node.word) for node in tree.postorder()):
        return tree
    tree = _copy(tree)
    for filler, trace in _last_traces(tree).items():
        place = trace
        if trace.parent is not None and len(trace.parent.children) == 1:
            place = trace.parent  # The filler stands for the empty phrase around the trace too.
        if filler.parent and place.parent and not _dominates(filler, place):
            filler.parent.children.remove(filler)
            filler.parent = place.parent
            place.parent.children.append(filler)
    for node in tree.postorder():
        node.adopt(node.children)
    return tree


def _last_traces(tree: Tree) -> dict[Tree, Tree]:
    fillers: dict[str, list[Tree]] = {}
    overt: set[Tree] = (
        set()
    )  # Null operators have nothing to move, and CRAFT's traces bear indices themselves.
    for node in tree.postorder():
        if is_word(node) or not overt.isdisjoint(node.children):
            overt.add(node)
            if node.children and (index := parse_label(node.label).coindex):
                fillers.setdefault(index, []).append(node)
    traces = {}
    for leaf in tree.leaves():
        if candidates := fillers.get(_trace_index(leaf)):
            distances = {filler: abs(filler.index - leaf.index) for filler in candidates}
            traces[min(distances, key=distances.__getitem__)] = leaf
    return traces


def _trace_index(leaf: Tree) -> str:
    """Penn has `(NP (-NONE- *T*-1))` where CRAFT has `(NP-1 (-NONE- *T*))`. Empty if there is no index."""
    match = _TRACE.fullmatch(leaf.word or "")
    if match and not match[1]:
        return (leaf.parent and parse_label(leaf.parent.label).coindex) or ""
    return match[1] if match else ""


def _copy(tree: Tree) -> Tree:
    copies: dict[Tree, Tree] = {}
    for node in tree.postorder():
        children = [copies.pop(child) for child in node.children]
        copies[node] = Tree(node.label, children, word=node.word, index=node.index)
        copies[node].info = node.info
    return copies[tree]


def _dominates(upper: Tree, lower: Tree | None) -> bool:
    while lower is not None and lower is not upper:
        lower = lower.parent
    return lower is upper
