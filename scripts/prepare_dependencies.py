"""Read dependencies off a treebank of phrases with edge labels, such as Alpino. Its gaps become crossing arcs."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.preparation import prepare_discontinuous
from spacy_srparse.trees.tree import Tree

_PUNCTUATION = ("let", "$")  # How its tags begin in Alpino, and in Tiger and NeGra.


def dependencies(tree: Tree) -> DependencySentence:
    """A word depends on the head of the lowest phrase that it does not head, under its edge's label there."""
    leaves = tree.leaves()
    heads: list[int | None] = [-1] * len(leaves)
    labels = ["root"] * len(leaves)
    head_words = {leaf: leaf.index for leaf in leaves}
    for node in tree.postorder():
        if node.children:
            content = [child for child in node.children if not _is_mark(child)] or node.children
            head_words[node] = head_words[node.head_child or content[0]]
        for child in node.children:
            if (word := head_words[child]) != head_words[node]:
                edge = (child.info or {}).get("edge") or "--"
                heads[word] = head_words[node]
                labels[word] = "punct" if _is_mark(child) else "dep" if edge == "--" else edge
    words, tags = [leaf.word or "" for leaf in leaves], [leaf.label for leaf in leaves]
    return replace(DependencySentence.unparsed(words, tags), heads=heads, labels=labels)


def _is_mark(node: Tree) -> bool:
    return node.is_leaf and node.label.startswith(_PUNCTUATION)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+", type=Path, help="each gets a .conllu file beside it")
    try:
        for path in parser.parse_args(arguments).treebanks:
            trees = filter(None, map(prepare_discontinuous, read_treebank(path)))
            write_treebank(map(dependencies, trees), path.with_suffix(".conllu"))
    except (SrparseError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
