"""Rewrite some of a treebank's sentences as people also write: in lower case, with no full stop, or as headlines.

They are replaced and not copied, since a jackknifed tagger must not have seen another form of a sentence.
"""

import argparse
import random
from collections.abc import Iterable, Iterator

from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.tree import Tree

_HEADLINE_WORDS = 14
_UNCAPITALISED = {"IN", "TO", "CC", "DT", "POS"}


def restyled(trees: Iterable[Tree]) -> Iterator[Tree]:
    chance = random.Random(0).random
    for tree in trees:
        leaves, draw = tree.leaves(), chance()
        if draw < 0.07:
            for leaf in leaves:
                leaf.word = (leaf.word or "").lower()
        elif draw < 0.2 and _suits_a_headline(tree):
            _make_headline(leaves, capitalise=chance() < 0.5)
        if draw < 0.04 or draw > 0.97:
            _drop_final_mark(leaves)
        yield clean(tree) or tree


def _suits_a_headline(tree: Tree) -> bool:
    leaves = tree.leaves()
    is_personal = any(leaf.label in ("PRP", "UH") for leaf in leaves)
    return tree.children[0].label == "S" and len(leaves) <= _HEADLINE_WORDS and not is_personal


def _make_headline(leaves: list[Tree], capitalise: bool) -> None:
    _drop_final_mark(leaves)
    for leaf in leaves:
        if leaf.label == "DT" and (leaf.word or "").lower() in ("a", "an", "the") and leaf is not leaves[-1]:
            leaf.label = "-NONE-"
    for index, leaf in enumerate(leaf for leaf in leaves if leaf.label != "-NONE-"):
        if (
            leaf.word
            and leaf.word.isalpha()
            and (index == 0 or (capitalise and leaf.label not in _UNCAPITALISED))
        ):
            leaf.word = leaf.word[0].upper() + leaf.word[1:]


def _drop_final_mark(leaves: list[Tree]) -> None:
    if leaves[-1].label == "." and len(leaves) > 1:
        leaves[-1].label = "-NONE-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("treebank")
    parser.add_argument("output")
    arguments = parser.parse_args()
    write_treebank(restyled(read_treebank(arguments.treebank)), arguments.output)


if __name__ == "__main__":
    main()
