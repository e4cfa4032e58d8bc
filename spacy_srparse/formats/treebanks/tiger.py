"""TIGER-XML: for each <s>, its words as <t> and its phrases as <nt>, which name their children by <edge>."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element
from xml.sax.saxutils import quoteattr

from ...errors import FormatError
from ...trees.tree import Tree
from ..notices import passed_over
from .distinct_ids import DistinctNames
from .functions import has_whole_labels, label_and_edge
from .node_tables import (
    BLANK,
    VIRTUAL_ROOT,
    annotated,
    assemble,
    in_sentence,
    info,
    numbered,
    secondary_edges,
)
from .ptb import ROOT_LABELS
from .xml_elements import elements, required

_START = re.compile(r"<(?:corpus|subcorpus|graph)[\s>]")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def recognise(lines: list[str]) -> bool:
    text = "\n".join(lines)
    return bool(_START.search(text)) and any(tag in text for tag in ("<terminals", "<annotation", "<body"))


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    for sentence, where in elements(lines, source, "s"):
        with in_sentence(sentence.get("id"), where):
            root = _tree(sentence, where)
        yield annotated(root, id=sentence.get("id"), source=where)


def write(trees: Iterable[Tree]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<corpus id="corpus">\n<body>\n'
    used = DistinctNames()
    for count, tree in enumerate(trees, 1):
        # An XML id cannot start with a digit, so the sentence 7 is s7.
        name = used.take(re.sub(r"^s(?=\d)", "", re.sub(r"[^\w.-]", "_", info(tree, "id", str(count)))))
        yield from _sentence(tree, re.sub(r"^(?=[\d.-])", "s", name))
    yield "</body>\n</corpus>\n"


def _tree(sentence: Element, where: str) -> Tree:
    nodes: dict[str, Tree] = {}
    parents, secondary = {}, []
    described = [*sentence.iter("t"), *sentence.iter("nt")]
    for index, element in enumerate(described):
        name = required(element, "id")
        if name in nodes:
            raise FormatError(f"the id {name!r} is used twice")
        node = (
            Tree(required(element, "cat"))
            if element.tag == "nt"
            else Tree(element.get("pos", ""), word=required(element, "word"), index=index)
        )
        nodes[name] = annotated(node, lemma=element.get("lemma"), morph=element.get("morph"))
        secondary += [
            (name, each.get("label", BLANK), required(each, "idref")) for each in element.findall("secedge")
        ]
    # TIGER puts a secondary edge on the child, and SMULTRON on the parent. Only a phrase can be a parent.
    words = {name for name, node in nodes.items() if node.is_leaf}
    if between_words := [f"{one} to {other}" for one, _, other in secondary if words >= {one, other}]:
        passed_over(where, "secondary edges between words", between_words)
    secondary = [edge[::-1] if edge[2] in words else edge for edge in secondary if not words >= {*edge[::2]}]
    for element in described:
        for edge in element.findall("edge"):
            child, label = required(edge, "idref"), edge.get("label", BLANK)
            if child not in nodes:
                raise FormatError(f"an edge leads to {child!r}, which is no node of this sentence")
            if child in parents:
                secondary.append((child, label, element.attrib["id"]))
            else:
                parents[child] = element.attrib["id"]
                if label != BLANK:
                    nodes[child].info = {**(nodes[child].info or {}), "edge": label}
    tops = (node for name, node in nodes.items() if name not in parents and not node.is_leaf)
    root = next((node for node in tops if node.label in ROOT_LABELS), None) or Tree(VIRTUAL_ROOT)
    return assemble(root, nodes, parents, secondary)


def _sentence(tree: Tree, name: str) -> Iterator[str]:
    leaves, numbers = numbered(tree)
    # From 500 words up, their numbers would meet those of the phrases.
    ids = {
        leaf: f"{name}_{number}" if number < 500 else f"{name}_w{number}"
        for number, leaf in enumerate(leaves, 1)
    }
    phrase_ids = {number: f"{name}_{number or VIRTUAL_ROOT}" for number in numbers.values()}
    ids.update({node: phrase_ids[number] for node, number in numbers.items()})

    def secondary(node: Tree) -> str:
        edges = secondary_edges(node, numbers)
        return "".join(_tag("secedge", "/", label=label, idref=phrase_ids[number]) for label, number in edges)

    is_whole = has_whole_labels(tree)
    labels = {node: label_and_edge(node, is_whole) for node in ids}
    yield f"{_tag('s', id=name)}\n {_tag('graph', root=ids[tree])}\n  <terminals>\n"
    for leaf in leaves:
        known = {
            "word": leaf.word or "",
            "lemma": info(leaf, "lemma"),
            "pos": labels[leaf][0],
            "morph": info(leaf, "morph"),
        }
        yield f"   {_tag('t', id=ids[leaf], **known)}{secondary(leaf)}</t>\n"
    yield "  </terminals>\n  <nonterminals>\n"
    for node in numbers:
        edges = "".join(
            _tag("edge", "/", label=labels[child][1] or BLANK, idref=ids[child]) for child in node.children
        )
        yield f"   {_tag('nt', id=ids[node], cat=labels[node][0])}{edges}{secondary(node)}</nt>\n"
    yield "  </nonterminals>\n </graph>\n</s>\n"


def _tag(name: str, ending: str = "", **attributes: str) -> str:
    if unfit := next((value for value in attributes.values() if _NOT_XML.search(value)), None):
        raise FormatError(f"{unfit!r} has a control character, which XML cannot hold")
    return f"<{name} {' '.join(f'{key}={quoteattr(value)}' for key, value in attributes.items())}{ending}>"
