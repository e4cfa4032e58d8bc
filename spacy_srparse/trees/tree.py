"""The phrase-structure tree. No walker recurses, so depth is no limit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any

from ..kernels.nodes import NodeBase, postorder
from .labels import split_label

ROOT = "ROOT"
_NO_EDGE_LABEL = (None, "--", "-")


class Tree(NodeBase):
    """A phrase, or a leaf: a word under its tag.

    label       The category of a phrase, or the tag of a leaf, perhaps with function tags.
    children    In the order of their first words. Empty for a leaf.
    parent      None at the root.
    word        A leaf's text, unescaped. None for a phrase.
    index       A leaf's position in the sentence, from 0; for a phrase, that of its first word.
    head_child  The child that heads a phrase, once heads are known.
    info        Whatever else a file said of the node, such as a sentence's id, or None.
    """

    __slots__ = ()
    children: list[Tree]
    parent: Tree | None
    head_child: Tree | None

    def __init__(
        self, label: str, children: Iterable[Tree] = (), *, word: str | None = None, index: int = 0
    ) -> None:
        self.label = label
        self.word = word
        self.index = index
        if word is None:
            self.adopt(children)

    def adopt(self, children: Iterable[Tree]) -> None:
        """Make these the node's children, in sentence order."""
        self.children = sorted(children, key=_first_word)
        for child in self.children:
            child.parent = self
        if self.children:
            self.index = self.children[0].index

    @property
    def is_leaf(self) -> bool:
        """Whether it is a word under its tag."""
        return self.word is not None

    @property
    def category(self) -> str:
        """The label without function tags and indices."""
        return split_label(self.label, self.word is not None, self.stated_functions)[0]

    @property
    def functions(self) -> tuple[str, ...]:
        """Function tags, such as `SBJ`, or an edge label."""
        joined = split_label(self.label, self.word is not None, self.stated_functions)[1]
        return tuple(joined.split("-")) if joined else ()

    @property
    def stated_functions(self) -> str | None:
        """The functions that `info` has, joined by hyphens. None leaves them to the label."""
        if not self.info:
            return None
        edge = self.info.get("edge")
        return self.info.get("functions", None if edge in _NO_EDGE_LABEL else edge)

    @property
    def root(self) -> Tree:
        """The top of its tree."""
        node = self
        while node.parent is not None:
            node = node.parent
        return node

    def subtrees(self) -> Iterator[Tree]:
        """This node and all below it, leaves included, in pre-order."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.children))

    def postorder(self) -> list[Tree]:
        """All nodes, children before their parent and left before right."""
        return postorder(self)

    def leaves(self) -> list[Tree]:
        """The words under this node, in sentence order."""
        return sorted((node for node in self.postorder() if node.word is not None), key=_first_word)

    def leaf_labels(self) -> list[str]:
        """The words, under Stanza's name for them."""
        return [leaf.word or "" for leaf in self.leaves()]

    def height(self) -> int:
        """As NLTK counts it, with a level for the words: a leaf's is 2."""
        level, height = [self], 1
        while level:
            level, height = [child for node in level for child in node.children], height + 1
        return height

    def __reduce__(self) -> tuple[Any, ...]:
        """A root goes as a table, since pickle would recurse. Any other node is a place in its root."""
        nodes = self.root.postorder()
        numbers = {id(node): number for number, node in enumerate(nodes)}
        if self.parent is not None:
            return _node_of, (nodes[-1], numbers[id(self)])
        rows = [
            (
                each.label,
                each.word,
                each.index,
                numbers.get(id(each.parent)),
                numbers.get(id(each.head_child)),
            )
            for each in nodes
        ]
        return _from_rows, (type(self), rows), [(each.info, each._origin) for each in nodes]

    def __setstate__(self, state: list[tuple[Any, Any]]) -> None:
        for node, (info, origin) in zip(self.postorder(), state, strict=True):
            node.info, node._origin = info, origin

    def __repr__(self) -> str:
        return f"<{self.label}: {' '.join(self.leaf_labels())}>"


def _from_rows(kind: type[Tree], rows: list[tuple[Any, ...]]) -> Tree:
    nodes = [kind(label, word=word, index=index) for label, word, index, _, _ in rows]
    for node, (*_, parent, head_child) in zip(nodes, rows, strict=True):
        node.head_child = None if head_child is None else nodes[head_child]
        if parent is not None:
            node.parent = nodes[parent]
            nodes[parent].children.append(node)
    return nodes[-1]


def _node_of(root: Tree, number: int) -> Tree:
    return root.postorder()[number]


_first_word = attrgetter("index")
