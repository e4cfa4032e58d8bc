"""A parse as flat lists, which is how kernels return it and Docs store it, and the way to and from a Tree."""

import random
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ..kernels.nodes import build
from .tree import Tree

T = TypeVar("T", bound=Tree)


class Analysis(NamedTuple):
    """The nodes are the words, then any phrases, children before parents."""

    score: float | None  # None for a tree that no parser made.
    tags: Sequence[str]
    labels: Sequence[str]  # Of the phrases; in a dependency tree, of the words.
    parents: Sequence[int]  # -1 at the root.
    head_children: Sequence[int]  # One a phrase, and -1 where it is unknown.
    confidences: Sequence[float] = []  # One a phrase, if they were asked for.
    functions: Sequence[str] = []  # One a node, such as "LOC-PRD" or "", if there are any.


def flatten(tree: Tree) -> Analysis:
    leaves, phrases = tree.leaves(), [node for node in tree.postorder() if node.children]
    numbers = {id(node): number for number, node in enumerate(leaves + phrases)}
    functions = ["-".join(node.functions) for node in leaves + phrases]
    return Analysis(
        None,
        [leaf.label for leaf in leaves],
        [phrase.label for phrase in phrases],
        [numbers.get(id(node.parent), -1) for node in leaves + phrases],
        [numbers.get(id(phrase.head_child), -1) for phrase in phrases],
        functions=functions if any(functions) else [],
    )


def unflatten(analysis: Analysis, words: Sequence[str], node_type: type[T], origin: object = None) -> list[T]:
    """The nodes of the tree, in the analysis's order: the root is the last. Functions go to `info`."""
    nodes = build(
        node_type, words, analysis.tags, analysis.labels, analysis.parents, analysis.head_children, origin
    )
    if analysis.functions or "-" in "".join(analysis.labels):
        for node, functions in zip(nodes, analysis.functions or [""] * len(nodes), strict=True):
            # An empty string says that a hyphen is the category's own.
            if functions or ("-" in node.label and node.word is None):
                node.info = {"functions": functions}
    return nodes


def as_shown(analysis: Analysis) -> Analysis:
    """With a parser's functions in its labels, as in NP-SBJ. The root, and a treebank's labels, stay as they are."""
    if not analysis.functions or analysis.score is None:
        return analysis
    n_words = len(analysis.tags)
    *names, root = *analysis.tags, *analysis.labels
    names = [
        f"{name}-{functions}" if functions else name
        for name, functions in zip(names, analysis.functions, strict=False)
    ] + [root]
    return analysis._replace(tags=names[:n_words], labels=names[n_words:])


def shown_nodes(
    analysis: Analysis, words: Sequence[str], node_type: type[T], origin: object = None
) -> list[T]:
    """The nodes that users and files get. Formats with edge labels write the functions there."""
    nodes = unflatten(as_shown(analysis), words, node_type, origin)
    for node, functions in zip(nodes, analysis.functions, strict=False):
        if functions:
            node.info = {"functions": functions, "edge": functions}
    return nodes


def distinct(analyses: Iterable[Analysis]) -> list[Analysis]:
    """The first of each group of analyses that differ only in their head children."""
    found: dict[Hashable, Analysis] = {}
    for analysis in analyses:
        found.setdefault((tuple(analysis.tags), _structure(analysis)), analysis)
    return list(found.values())


def phrase_sets(analysis: Analysis) -> list[tuple[int, str]]:
    """Each phrase's words, as the sum of their hashes, and its label."""
    n_words = len(analysis.tags)
    word_sets = _word_hashes(n_words.bit_length())[:n_words] + [0] * len(analysis.labels)
    for node, parent in enumerate(analysis.parents[:-1]):
        word_sets[parent] += word_sets[node]
    return list(zip(word_sets[n_words:], analysis.labels, strict=True))


@cache
def _word_hashes(log_size: int) -> list[int]:
    draw = random.Random(0).getrandbits
    return [draw(60) for _ in range(1 << log_size)]


def _structure(analysis: Analysis) -> Hashable:
    if not analysis.head_children:
        return tuple(analysis.labels), tuple(analysis.parents)
    return tuple(sorted(phrase_sets(analysis), key=itemgetter(0)))
