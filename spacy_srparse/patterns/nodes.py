"""A tree as patterns see it: nodes numbered in pre-order, each word a node of its own under its tag."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property

from ..trees.heads import collins
from ..trees.tree import Tree


class Nodes:
    def __init__(self, root: Tree) -> None:
        self.trees: list[Tree] = []  # For a word, its leaf.
        self.labels: list[str] = []
        self.parents: list[int] = []  # -1 at the root.
        self.children: list[list[int]] = []
        waiting = [(root, -1)]
        while waiting:
            tree, parent = waiting.pop()
            number = len(self.trees)
            if parent >= 0:
                self.children[parent].append(number)
            if tree.word is None:
                self.trees.append(tree)
                self.labels.append(tree.label)
                self.parents.append(parent)
                self.children.append([])
                waiting += [(child, number) for child in reversed(tree.children)]
            else:
                self.trees += (tree, tree)
                self.labels += (tree.label, tree.word)
                self.parents += (parent, number)
                self.children += ([number + 1], [])

    def below(self, node: int) -> range:
        """All that it dominates."""
        return range(node + 1, self._ends[node])

    def words(self, node: int) -> list[int]:
        """Those that it dominates, in sentence order."""
        words = (each for each in self.below(node) if not self.children[each])
        return sorted(words, key=lambda word: self.trees[word].index)

    def parent(self, node: int) -> list[int]:
        return [self.parents[node]] if node else []

    def family(self, node: int) -> tuple[list[int], list[int]]:
        """Its sisters on the left, nearest first, and on the right."""
        sisters: list[int] = self.children[self.parents[node]] if node else [node]
        place = sisters.index(node)
        return sisters[:place][::-1], sisters[place + 1 :]

    def head(self, node: int) -> list[int]:
        tree = self.trees[node]
        if tree.word is not None:
            return self.children[node]
        head = tree.head_child or collins().head_child(tree)  # A treebank's tree may have none.
        return [child for child in self.children[node] if self.trees[child] is head]

    def just_after(self, node: int) -> list[int]:
        return self._by_first_word.get(self.lasts[node] + 1, [])

    def just_before(self, node: int) -> list[int]:
        return self._by_last_word.get(self.trees[node].index - 1, [])

    def starting(self, test: Callable[[int], bool]) -> Iterator[int]:
        return (node for node, tree in enumerate(self.trees) if test(tree.index))

    def ending(self, test: Callable[[int], bool]) -> Iterator[int]:
        return (node for node, last in enumerate(self.lasts) if test(last))

    @cached_property
    def lasts(self) -> list[int]:
        """Each node's last word."""
        lasts = [tree.index for tree in self.trees]
        for node in range(len(lasts) - 1, 0, -1):
            lasts[self.parents[node]] = max(lasts[self.parents[node]], lasts[node])
        return lasts

    @cached_property
    def _by_first_word(self) -> dict[int, list[int]]:
        return _grouped([tree.index for tree in self.trees])

    @cached_property
    def _by_last_word(self) -> dict[int, list[int]]:
        return _grouped(self.lasts)

    @cached_property
    def _ends(self) -> list[int]:
        ends = list(range(1, len(self.trees) + 1))
        for node in range(len(ends) - 1, -1, -1):
            if self.children[node]:
                ends[node] = ends[self.children[node][-1]]
        return ends


def _grouped(words: list[int]) -> dict[int, list[int]]:
    nodes = defaultdict(list)
    for node, word in enumerate(words):
        nodes[word].append(node)
    return nodes
