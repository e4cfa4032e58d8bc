"""Join treebanks into one training file, each weighted: `FILE:2` twice over, `FILE:0.25` every fourth tree."""

import argparse
import math
from collections.abc import Iterable, Iterator

from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.trees.tree import Tree


def weighted(trees: Iterable[Tree], weight: float) -> Iterator[Tree]:
    """In their order, so that the folds of jackknifing keep documents together."""
    for number, tree in enumerate(trees):
        yield from [tree] * (math.floor((number + 1) * weight) - math.floor(number * weight))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output")
    parser.add_argument("sources", nargs="+", metavar="FILE:WEIGHT")
    arguments = parser.parse_args()
    sources = [source.rsplit(":", 1) for source in arguments.sources]
    trees = (tree for path, weight in sources for tree in weighted(read_treebank(path), float(weight)))
    write_treebank(trees, arguments.output)


if __name__ == "__main__":
    main()
