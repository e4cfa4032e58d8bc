"""disco-dop's brackets for trees with gaps: `(S (VP (WP 0=What) (VB 3=buy)) (VBD 1=did) (PRP 2=she))`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ...errors import FormatError
from ...trees.tree import Tree
from . import ptb
from .functions import label_with_functions

_LEAF = re.compile(r"\(([^\s()]+) ([^\s()]+) ?\)")
_NUMBERED = re.compile(r"([0-9]{1,9})=(.+)", re.DOTALL)


def recognise(lines: list[str]) -> bool:
    first = next(
        (line for line in map(_inline_words, lines) if line.lstrip().startswith("(") and "=" in line), ""
    )
    words = [word for _, word in _LEAF.findall(first)]
    return (
        bool(words)
        and all(map(_NUMBERED.fullmatch, words))
        and ptb.recognise([*map(_inline_words, lines[:500])])
    )


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    for tree in ptb.read(map(_inline_words, lines), source):
        where = (tree.info or {})["source"]
        for node in tree.postorder():
            node.label = _unescape(node.label)
            if node.word is None:
                node.adopt(node.children)
            elif match := _NUMBERED.fullmatch(node.word):
                node.index, node.word = int(match[1]), _unescape(match[2])
            else:
                raise FormatError.at(where, f"the word {node.word!r} has no position, as in 0=Owls")
        positions = [leaf.index for leaf in tree.leaves()]
        if positions != list(range(len(positions))):
            wrong = next(index for index, position in enumerate(positions) if position != index)
            raise FormatError.at(
                where, f"the positions must run from 0 with none left out or doubled; see {wrong}"
            )
        yield tree


def write(trees: Iterable[Tree]) -> Iterator[str]:
    """A node from inside a sentence becomes a sentence of its own, with its words numbered from 0."""
    for tree in trees:
        positions = {leaf: position for position, leaf in enumerate(tree.leaves())}
        yield (_brackets(tree, positions, label_with_functions) if positions else ptb.FAILED_PARSE) + "\n"


def to_string(tree: Tree) -> str:
    """Any node on one line. Its words keep their positions in the sentence."""
    return _brackets(tree, {leaf: leaf.index for leaf in tree.leaves()}, lambda node: node.label)


def _brackets(tree: Tree, positions: dict[Tree, int], label: Callable[[Tree], str]) -> str:
    return ptb.bracketed(
        tree, lambda node: escape(label(node)), lambda leaf: f"{positions[leaf]}={escape(leaf.word or '')}"
    )


def _inline_words(line: str) -> str:
    """After a tree and a tab comes a comment or, in the older form whose leaves are bare numbers, the sentence."""
    tree, tab, rest = line.partition(")\t")
    if not tab or tree.count("(") != tree.count(")") + 1:
        return line
    words = rest.split("\t")[0].split()

    def with_word(leaf: re.Match[str]) -> str:
        is_bare = leaf[2].isdecimal() and int(leaf[2]) < len(words)
        return f"({leaf[1]} {leaf[2]}={ptb.escape(words[int(leaf[2])])})" if is_bare else leaf[0]

    return _LEAF.sub(with_word, tree + ")")


def escape(text: str) -> str:
    return ptb.escape(text.replace("(", "#LRB#").replace(")", "#RRB#"))


def _unescape(text: str) -> str:
    return text.replace("#LRB#", "(").replace("#RRB#", ")")
