"""Alpino's and Lassy's XML, for reading: nested <node>s, each word with its position in `begin`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import PurePath
from xml.etree.ElementTree import Element

from ...errors import FormatError
from ...trees.tree import Tree
from .node_tables import annotated
from .xml_elements import elements, required


def recognise(lines: list[str]) -> bool:
    return any("<alpino_ds" in line for line in lines)


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    for sentence, where in elements(lines, source, "alpino_ds"):
        top = sentence.find("node")
        tree = None if top is None else _tree(top, where)
        if tree is None or tree.is_leaf:
            raise FormatError.at(where, "this sentence has no phrase with words in it")
        if [leaf.index for leaf in tree.leaves()] != list(range(len(tree.leaves()))):
            raise FormatError.at(where, "the words' `begin` must run from 0, with none left out or doubled")
        stated = next((each.get("sentid") for each in sentence.iter("sentence")), None)
        file = PurePath(PurePath(source).name.removesuffix(".gz")).stem
        yield annotated(tree, id=stated or sentence.get("id") or file, source=where)


def _tree(top: Element, where: str) -> Tree | None:
    """Nodes that only point at another by `index` are left out, so each word has one parent."""
    built: dict[Element, Tree] = {}
    for element in reversed(list(top.iter("node"))):
        if element.get("word"):
            if not required(element, "begin", where).isdecimal():
                raise FormatError.at(where, f"begin={element.get('begin')!r} is no position")
            node = Tree(
                element.get("pt") or element.get("pos", ""),
                word=element.get("word"),
                index=int(element.attrib["begin"]),
            )
        elif children := [built[child] for child in element if child in built]:
            node = Tree(required(element, "cat", where).upper(), children)
        else:
            continue
        built[element] = annotated(
            node, edge=element.get("rel"), lemma=element.get("lemma"), morph=element.get("postag")
        )
    return built.get(top)
