"""Head rules: which child heads a phrase. docs/training.md gives the file format."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import SrparseError
from .punctuation import is_punctuation_or_symbol
from .tree import Tree

ENGLISH = Path(__file__).parent.parent / "configs" / "english.heads"
DIRECTIONS = ("left", "right", "leftmost", "rightmost")


class Rule(NamedTuple):
    """`left` takes the first label that occurs, at its leftmost; `leftmost`, the leftmost of any of them."""

    direction: str
    labels: tuple[str, ...]


class HeadRules:
    def __init__(self, text: str, source: str = "the head rules") -> None:
        self.text = text
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        for number, line in enumerate(text.splitlines(), 1):
            fields = line.split()
            if not fields or fields[0] == "#":
                continue
            if len(fields) < 2 or fields[1] not in DIRECTIONS:
                raise SrparseError(
                    f"{source}, line {number}: expected a label, one of {', '.join(DIRECTIONS)}, then labels."
                )
            self._rules[fields[0]].append(Rule(fields[1], tuple(fields[2:])))

    @classmethod
    def choose(cls, name_or_path: str, trees: Sequence[Tree]) -> HeadRules:
        """`english`, `learned`, a file, or `auto`: the English rules if they find heads in these trees."""
        if name_or_path in ("auto", "english"):
            english = cls(ENGLISH.read_text("utf8"))
            if name_or_path == "english" or english._coverage(trees[:1000]) > 0.9:
                return english
        if name_or_path in ("auto", "learned"):
            return cls(_learn(trees))
        if not Path(name_or_path).is_file():
            raise SrparseError(f"head_rules must be auto, english, learned or a file, not {name_or_path!r}.")
        return cls(Path(name_or_path).read_text("utf-8-sig", "replace"), name_or_path)

    def mark(self, tree: Tree) -> None:
        """Set `head_child` wherever the treebank has not."""
        for node in tree.postorder():
            if node.children and node.head_child is None:
                node.head_child = self._match(node) or self._fallback(node)

    def _match(self, node: Tree) -> Tree | None:
        if len(node.children) == 1:
            return node.children[0]
        for direction, labels in self._rules.get(node.label, ()):
            children = node.children if direction.startswith("left") else node.children[::-1]
            if found := [child for child in children if child.label in labels]:
                if direction.endswith("most"):
                    return found[0]
                return min(found, key=lambda child: labels.index(child.label))
        return None

    def _fallback(self, node: Tree) -> Tree:
        """The first child that is not punctuation, from the side of the label's last rule."""
        rules = self._rules.get(node.label)
        children = node.children[::-1] if rules and rules[-1].direction.startswith("right") else node.children
        return next((child for child in children if not is_punctuation_or_symbol(child)), children[0])

    def _coverage(self, trees: Sequence[Tree]) -> float:
        branching = [node for tree in trees for node in tree.postorder() if len(node.children) > 1]
        return sum(self._match(node) is not None for node in branching) / max(1, len(branching))


def _learn(trees: Sequence[Tree]) -> str:
    """Rank a label's children by how often one of them, and only one, is there; a word counts for more."""
    votes: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    positions: dict[str, Counter[str]] = defaultdict(Counter)
    for tree in trees:
        for node in tree.postorder():
            children = [child for child in node.children if not is_punctuation_or_symbol(child)]
            counts = Counter(child.label for child in children)
            for index, child in enumerate(children):
                votes[node.label][child.label] += (2 if child.is_leaf else 1) / counts[child.label] ** 2
                if counts[child.label] == 1:
                    positions[node.label][child.label] += 2 * index - (len(children) - 1)
    lines = []
    for label, ranking in sorted(votes.items()):
        ranked = sorted(ranking, key=ranking.__getitem__, reverse=True)
        lines.append(" ".join([label, "right" if positions[label][ranked[0]] > 0 else "left", *ranked]))
    return "\n".join(lines)
