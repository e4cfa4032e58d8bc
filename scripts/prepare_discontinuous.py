"""Write the training, dev and test sets of the discontinuous parser's treebanks."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable
from pathlib import Path

import corpora
from masc_repairs import repair_document
from prepare_english import write

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats import read_treebank
from spacy_srparse.trees.preparation import prepare_discontinuous

# From a sentence's place in the file (from 0), its own number and the number of sentences, to its split.
SPLITS: dict[str, Callable[[int, int, int], str]] = {
    "alpino": lambda place, number, total: "train" if number < 5720 else "dev" if number < 6437 else "test",
    "negra": lambda place, number, total: "train" if place < 18602 else "test" if place < 19602 else "dev",
    "tiger-spmrl": lambda place, number, total: (
        "train" if place < total - 10000 else "dev" if place < total - 5000 else "test"
    ),
    "tiger-hall-nivre": lambda place, number, total: {0: "test", 1: "dev"}.get(number % 10, "train"),
}


def split_treebank(name: str, source: Path, folder: Path) -> None:
    """As distributed, edge labels included: `srparse train` prepares the trees itself."""
    trees = list(read_treebank(source))
    numbers = [
        re.findall(r"\d+", (tree.info or {}).get("id", "")) or [place + 1] for place, tree in enumerate(trees)
    ]
    splits = [SPLITS[name](place, int(number[-1]), len(trees)) for place, number in enumerate(numbers)]
    if empty := [split for split in corpora.SPLITS if split not in splits]:
        raise SrparseError(
            f"{source}: its {len(trees)} sentences leave {' and '.join(empty)} empty in the {name} split; "
            "give the whole treebank"
        )
    for split in corpora.SPLITS:
        write(
            (tree for tree, own in zip(trees, splits, strict=True) if own == split),
            folder / f"{split}.export",
        )


def convert_english(assets: Path, folder: Path) -> None:
    """MASC's trees with their traces as crossing branches, and with their function tags."""
    for split in corpora.SPLITS:
        documents = corpora.masc_documents(assets, split)
        trees = (
            tree
            for each in documents
            for tree in repair_document(corpora.clean_trees([each], prepare_discontinuous))
        )
        write(trees, folder / f"masc-{split}.discbracket")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", choices=["english", *SPLITS])
    parser.add_argument(
        "source", type=Path, help="for english, the folder of assets; else the treebank itself"
    )
    parser.add_argument("output", type=Path, help="a folder")
    options = parser.parse_args(arguments)
    try:
        if options.treebank == "english":
            convert_english(options.source, options.output)
        else:
            split_treebank(options.treebank, options.source, options.output)
    except (SrparseError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
