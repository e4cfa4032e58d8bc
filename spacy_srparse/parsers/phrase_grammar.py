"""The binarised grammar of a treebank, as every phrase-structure system uses it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from ..errors import SrparseError
from ..kernels.search.system import TransitionSystem
from ..scorers.templates import Schema
from ..trees.binarization import TEMPORARY, BinaryNode, Symbol, binarize
from ..trees.heads import HeadRules
from ..trees.tree import Tree
from .beam.model import UnknownRuleError

G = TypeVar("G", bound="PhraseGrammar")


class Application(NamedTuple):
    """A step of a binarised tree, its children in the order in which the system holds them."""

    symbol: Symbol
    left: int
    right: int | None  # None in a unary step.
    heads_right: bool


class PhraseGrammar:
    """A rule is a symbol and, if binary, the side of its head.

    A binary rule is licensed when each of two symbols has been seen on its side of it, together or not.
    """

    schema: ClassVar[Schema]

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self._build()

    def _build(self) -> None:
        data = self.data
        self.tags: list[str] = [str(tag) for tag in data["tags"]]
        self.head_rules = HeadRules(data["head_rules"])
        symbols: list[Symbol] = [tuple(map(str, chain)) for chain in data["symbols"]]
        self.labels = list(
            dict.fromkeys([str(data["root"]), *(label for chain in symbols for label in chain)])
        )
        n_tags, binary, unary = len(self.tags), data["binary"], data["unary"]
        n_symbols = n_tags + len(symbols)
        self.system = self.make_system(
            n_tags,
            [[]] * n_tags + [list(map(self.labels.index, chain)) for chain in symbols],
            0,
            [(rule["symbol"], rule["heads_right"]) for rule in binary],
            [rule["symbol"] for rule in unary],
            _table([rule["left"] for rule in binary], n_symbols),
            _table([rule["right"] for rule in binary], n_symbols),
            _table([rule["left"] for rule in unary], n_symbols),
        )
        by_id = dict(enumerate(symbols, n_tags))
        self._binary_rules = {
            (by_id[rule["symbol"]], rule["heads_right"]): i for i, rule in enumerate(binary)
        }
        self._unary_rules = {by_id[rule["symbol"]]: i for i, rule in enumerate(unary)}
        system: Any = self.system
        system.wraps_lone_word = bool(data.get("wraps_lone_word"))
        # By Penn's convention a verb alone is a clause, though some treebanks make it a bare VP.
        if data.get("prefers_clause") and {("VP",), ("S", "VP")} <= self._unary_rules.keys():
            system.replace_for_lone_word(self._unary_rules["VP",], self._unary_rules["S", "VP"])

    @classmethod
    def from_trees(
        cls: type[G],
        trees: Sequence[Tree],
        shifted_tags: Iterable[Sequence[str]],
        tags: list[str],
        head_rules: str,
    ) -> G:
        """`shifted_tags` are those under which training will shift each tree's words, gold or not."""
        rules = HeadRules.choose(head_rules, trees)
        root = Counter(tree.label for tree in trees).most_common(1)[0][0]
        ids: dict[str | Symbol, int] = {tag: index for index, tag in enumerate(tags)}
        ids[TEMPORARY] = len(tags)
        uses: Counter[tuple[int, bool | None]] = Counter()
        children: dict[tuple[int, bool | None], tuple[set[int], set[int]]] = {}
        max_gaps = 0
        for tree, word_tags in zip(trees, shifted_tags, strict=True):
            node_ids = [ids[tag] for tag in word_tags]
            steps = cls._applications(tree, len(word_tags), rules, root)
            max_gaps = max(
                [max_gaps, *(gaps for built in in_stack_order(steps, len(word_tags)) for _, gaps in built)]
            )
            for symbol, left, right, heads_right in steps:
                node_ids.append(ids.setdefault(symbol, len(ids)))
                rule = (node_ids[-1], None if right is None else heads_right)
                uses[rule] += 1
                lefts, rights = children.setdefault(rule, (set(), set()))
                lefts.add(node_ids[left])
                if right is not None:
                    rights.add(node_ids[right])
        # The commonest first: their weights then share a cache line.
        described = [
            {
                "symbol": rule[0],
                "heads_right": rule[1],
                "left": sorted(children[rule][0]),
                "right": sorted(children[rule][1]),
            }
            for rule, _ in uses.most_common()
        ]
        if not any(rule["right"] for rule in described):
            raise SrparseError(
                "The training trees have no phrase with two children, so there is nothing to learn."
            )
        return cls(
            {
                "tags": tags,
                "root": root,
                "max_gaps": max_gaps,
                "prefers_clause": not any(map(_is_bare_vp, trees)),
                "wraps_lone_word": not any(map(_is_bare_word, trees)),
                "head_rules": rules.text,
                "symbols": [list(key) for key in ids if isinstance(key, tuple)],
                "binary": [rule for rule in described if rule["right"]],
                "unary": [rule for rule in described if not rule["right"]],
            }
        )

    def make_system(self, *tables: Any) -> TransitionSystem:
        raise NotImplementedError

    def oracle(self, tree: Tree, ranks: Sequence[int]) -> list[int]:
        raise NotImplementedError

    def name_move(self, column: int, registers: Sequence[int], tag: str) -> str:
        raise NotImplementedError

    def name_node(self, label: int, head: str) -> str:
        return f"{self._name_symbol(label)}({head})"

    def _name_rule(self, kind: str, index: int) -> str:
        rule = self.data[kind][index]
        if kind == "unary":
            return f"unary {self._name_symbol(rule['symbol'])}"
        return (
            f"reduce {self._name_symbol(rule['symbol'])}, head {'right' if rule['heads_right'] else 'left'}"
        )

    def _name_symbol(self, symbol: int) -> str:
        n_tags = len(self.tags)
        return (
            self.tags[symbol] if symbol < n_tags else "+".join(self.data["symbols"][symbol - n_tags]) or "*"
        )

    def to_dict(self) -> dict[str, Any]:
        return self.data

    @classmethod
    def from_dict(cls: type[G], data: dict[str, Any]) -> G:
        return cls(data)

    def license(self, tree: Tree, tags: Sequence[int]) -> None:
        node_ids, is_new = list(tags), False
        for index, step in zip(*self.applications(tree, len(tags)), strict=True):
            rule = self.data["unary" if step.right is None else "binary"][index]
            for side, child in (("left", step.left), ("right", step.right)):
                if child is not None and node_ids[child] not in rule[side]:
                    rule[side], is_new = sorted([*rule[side], node_ids[child]]), True
            node_ids.append(rule["symbol"])
        if _is_bare_word(tree) and self.data.get("wraps_lone_word"):
            self.data["wraps_lone_word"], is_new = False, True
        if _is_bare_vp(tree) and self.data.get("prefers_clause"):
            self.data["prefers_clause"], is_new = False, True
        if is_new:
            self._build()

    def applications(self, tree: Tree, n_words: int) -> tuple[list[int], list[Application]]:
        """The steps of the binarised tree, and each one's index among the binary rules or the unary ones."""
        steps = self._applications(tree, n_words, self.head_rules, self.labels[0])
        try:
            return [
                self._unary_rules[symbol] if right is None else self._binary_rules[symbol, heads_right]
                for symbol, _, right, heads_right in steps
            ], steps
        except KeyError as error:
            chain = error.args[0] if isinstance(error.args[0][0], str) else error.args[0][0]
            raise UnknownRuleError(f"no move builds the {'+'.join(chain) or 'phrase'} in {tree!r}") from None

    @classmethod
    def _applications(cls, tree: Tree, n_words: int, rules: HeadRules, root: str) -> list[Application]:
        rules.mark(tree)
        own_label, tree.label = tree.label, root  # A treebank put together from several has several roots.
        steps = binarize(tree, n_words)
        tree.label = own_label
        return cls._order(steps, n_words)

    @staticmethod
    def _order(steps: list[BinaryNode], n_words: int) -> list[Application]:
        """Of two sisters, the one that is complete first lies lower on the stack: it is the left one."""
        last_words, applications = list(range(n_words)), []
        for symbol, head, sister in steps:
            if sister is None:
                applications.append(Application(symbol, head, None, False))
                last_words.append(last_words[head])
            else:
                left, right = sorted((head, sister), key=last_words.__getitem__)
                applications.append(Application(symbol, left, right, right == head))
                last_words.append(last_words[right])
        return applications


def in_stack_order(steps: list[Application], n_words: int) -> Iterator[list[tuple[int, int]]]:
    """For each word, the steps that follow its shift, each with the number of nodes that it reaches over."""
    step_on_top_of = {
        step.left if step.right is None else step.right: index for index, step in enumerate(steps)
    }
    stack: list[int] = []
    for top in range(n_words):
        built = []
        while (index := step_on_top_of.get(top)) is not None:
            gaps = 0
            if steps[index].right is not None:
                while stack[-1 - gaps] != steps[index].left:
                    gaps += 1
                del stack[-1 - gaps]
            built.append((index, gaps))
            top = n_words + index
        stack.append(top)
        yield built


def _is_bare_word(tree: Tree) -> bool:
    return len(tree.children) < 2 and all(child.is_leaf for child in tree.children)


def _is_bare_vp(tree: Tree) -> bool:
    return [child.label for child in tree.children] == ["VP"] and len(tree.leaves()) == 1


def _table(symbols_by_rule: list[list[int]], n_symbols: int) -> np.ndarray:
    table = np.zeros((n_symbols, len(symbols_by_rule)), bool)
    for rule, symbols in enumerate(symbols_by_rule):
        table[list(symbols), rule] = True
    return table
