"""From a phrase parser's tree to a derivation, whose moves the HPSG parser's search then prefers."""

from collections.abc import Mapping, Sequence

from ...trees.analysis import Analysis
from .converter.conversion import derivation
from .converter.restoration import traced_nodes

GUIDES = "guides"  # The column of `Words` that has each sentence's tree, at its first word.
_LONGEST = 500  # Words. Converting a flat tree takes more than linear time.


def guiding_moves(tree: Analysis, words: Sequence[str], moves: Mapping[str, int]) -> list[int]:
    """-1 stands for an entry that the lexicon lacks. A grammar that lacks one of the schemata gets no advice."""
    if len(words) > _LONGEST:
        return []
    nodes = traced_nodes(tree, words)
    steps = derivation(nodes[-1], {leaf: leaf for leaf in nodes[: len(words)]})
    for node in nodes:
        node.parent = (
            None  # Without cycles the tree is freed at once, and the garbage collector has less to do.
        )
    found = [moves.get(step, -1) for step in steps]
    is_usable = -1 not in found or all(step in moves or "-word" in step for step in steps)
    return found if is_usable else []
