"""Head rules: which child heads a phrase. docs/training-settings.md gives the file format."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ..errors import SrparseError
from .punctuation import is_punctuation_or_symbol
from .tree import Tree

COLLINS = Path(__file__).parent.parent / "configs" / "english.heads"
DIRECTIONS = ("left", "right", "leftmost", "rightmost")

_ANNOTATION_MARKS = "-=|#^~_"
_STOPS = frozenset({",", ":", ".", "``", "''", "-LRB-", "-RRB-"})


class Rule(NamedTuple):
    """`left` takes the first label that occurs, at its leftmost; `leftmost`, the leftmost of any of them."""

    direction: str
    labels: tuple[str, ...]


class HeadRules:
    def __init__(self, text: str, source: str = "the head rules") -> None:
        self.text = text
        self._rules: dict[str, list[Rule]] = defaultdict(list)
        self._conjunctions: list[str] = []
        self._avoids_punctuation = True
        for number, line in enumerate(text.splitlines(), 1):
            fields = line.split()
            if not fields or fields[0] == "#":
                continue
            if fields[:2] == ["*", "conjunctions"]:
                self._conjunctions += fields[2:]
            elif fields == ["*", "punctuation"]:
                self._avoids_punctuation = False
            elif len(fields) < 2 or fields[1] not in DIRECTIONS:
                raise SrparseError(
                    f"{source}, line {number}: expected a label, one of {', '.join(DIRECTIONS)}, then labels."
                )
            else:
                self._rules[fields[0]].append(Rule(fields[1], tuple(fields[2:])))
        self._labels = {
            *self._rules,
            *(label for rules in self._rules.values() for rule in rules for label in rule.labels),
        }

    @classmethod
    def choose(cls, name_or_path: str, trees: Sequence[Tree]) -> HeadRules:
        """`english`, `learned`, a file, or `auto`: the English rules if they find heads in these trees."""
        if name_or_path == "english" or (name_or_path == "auto" and collins()._coverage(trees[:1000]) > 0.9):
            return collins()
        if name_or_path in ("auto", "learned"):
            return cls(_learn(trees))
        if not Path(name_or_path).is_file():
            raise SrparseError(f"head_rules must be auto, english, learned or a file, not {name_or_path!r}.")
        return cls(Path(name_or_path).read_text("utf-8-sig", "replace"), name_or_path)

    def mark(self, tree: Tree) -> None:
        """Set `head_child` wherever the treebank has not."""
        for node in tree.postorder():
            if node.children and node.head_child is None:
                node.head_child = self.head_child(node)

    def head_child(self, node: Tree) -> Tree:
        children = node.children
        if len(children) == 1:
            return children[0]
        rules = self._rules.get(self._label(node), [])
        labels = [self._label(child) for child in children]
        place = _match(rules, labels)
        if place is None:
            return self._fallback(rules, children)
        # As in Tregex, a comma before the conjunction leaves the head where it is.
        if place >= 2 and labels[place - 1] in self._conjunctions and labels[place - 2] not in _STOPS:
            place -= 2
        return children[place]

    def _label(self, node: Tree) -> str:
        """A label that the rules name is whole, though it may look as if it had a function tag."""
        return node.label if node.label in self._labels else basic_category(node.label)

    def _fallback(self, rules: list[Rule], children: list[Tree]) -> Tree:
        """The first child from the side of the label's last rule."""
        if rules and rules[-1].direction.startswith("right"):
            children = children[::-1]
        if rules and not self._avoids_punctuation:
            return children[0]
        return next((child for child in children if not is_punctuation_or_symbol(child)), children[0])

    def _coverage(self, trees: Sequence[Tree]) -> float:
        branching = [node for tree in trees for node in tree.postorder() if len(node.children) > 1]
        return sum(map(self._covers, branching)) / max(1, len(branching))

    def _covers(self, node: Tree) -> bool:
        rules, labels = self._rules.get(self._label(node), []), list(map(self._label, node.children))
        return _match(rules, labels) is not None or any(not rule.labels for rule in rules)


@cache
def collins() -> HeadRules:
    return HeadRules(COLLINS.read_text("utf8"))


@lru_cache(maxsize=1 << 14)
def basic_category(label: str) -> str:
    """`NP` of `NP-SBJ`, `NP=2` or `NP^S`. A mark that opens a label pairs with its next use: `-LRB-` is whole."""
    opening = label[:1]
    for place, char in enumerate(label[1:], 1):
        if char in _ANNOTATION_MARKS:
            if char != opening:
                return label[:place]
            opening = ""
    return label


def _match(rules: list[Rule], labels: list[str]) -> int | None:
    for direction, wanted in rules:
        places = [place for place, label in enumerate(labels) if label in wanted]
        if direction.startswith("right"):
            places.reverse()
        if places:
            return (
                places[0]
                if direction.endswith("most")
                else min(places, key=lambda p: wanted.index(labels[p]))
            )
    return None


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
