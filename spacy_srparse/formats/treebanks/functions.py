"""A node's function, such as subject: bracket formats have it in the label, and the others on the edge above."""

from __future__ import annotations

import re

from ...trees.cleaning import FORMATS_WITH_EDGE_LABELS
from ...trees.labels import parse_label
from ...trees.tree import Tree

_INDICES = re.compile(r"(?:[-=]\d+)*$")


def label_with_functions(node: Tree) -> str:
    """As Penn writes it, `NP-SBJ`. A word's tag stays bare, and a Doc's node has the label that its parser chose."""
    functions = node.info.get("functions") if node.info and node.children and node._origin is None else None
    return (
        node.label if not functions or node.label.endswith(f"-{functions}") else f"{node.label}-{functions}"
    )


def has_whole_labels(tree: Tree) -> bool:
    """Whether a hyphen is just part of a label in this tree, as in TüBa's `R-SIMPX`."""
    about = tree.root.info or {}
    return about.get("whole_labels", False) or about.get("format") in FORMATS_WITH_EDGE_LABELS


def label_and_edge(node: Tree, is_whole: bool) -> tuple[str, str | None]:
    about = node.info or {}
    if "functions" in about or "edge" in about:
        functions = about.get("functions")
        return node.label.removesuffix(f"-{functions}") if functions else node.label, functions or about.get(
            "edge"
        )
    if is_whole or node.is_leaf or not (parts := parse_label(node.label)).functions:
        return node.label, None
    indices = _INDICES.search(node.label)
    return parts.category + (indices[0] if indices else ""), "-".join(parts.functions)


def set_functions(tree: Tree, shown: bool) -> Tree:
    """Have bracket formats show all the functions that are kept beside the labels, or none. Edges have them anyway."""
    for node in tree.postorder():
        if node.info and (functions := node.info.get("functions") or node.info.get("edge")):
            node.info = {**node.info, "edge": functions, "functions": functions if shown else ""}
    return tree
