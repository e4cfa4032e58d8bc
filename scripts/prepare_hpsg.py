"""Write the HPSG parser's treebanks, which keep their traces and function tags. GUM's traces are put back by rule."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import corpora
from english.sentences import read_sentences
from masc_repairs import repair_tags
from prepare_english import held_out_filter, write

from spacy_srparse.parsers.hpsg.converter.restoration import restore_traces, traced_nodes
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.tree import Tree


def prepare(assets: Path, folder: Path) -> None:
    for split in corpora.SPLITS:
        write(_trees(corpora.craft_documents(assets, split)), folder / f"craft-{split}.mrg")
    for split in ("dev", "test"):
        write(_masc(assets, split), folder / f"masc-{split}.mrg")
    may_train_on = held_out_filter(assets)
    material = {
        "masc": _masc(assets, "train"),
        "gum": map(restore_traces, _trees(corpora.gum_documents(assets, "train"))),
        "craft": _trees(corpora.craft_documents(assets, "train")),
    }
    for name, trees in material.items():
        write((tree for tree in trees if may_train_on(clean(tree))), folder / f"{name}.mrg")


def _trees(documents: Iterable[Path]) -> Iterator[Tree]:
    for tree in filter(clean, corpora.raw_trees(documents)):
        for leaf in tree.leaves():
            leaf.word = (leaf.word or "").strip() or leaf.word
        yield tree


def _masc(assets: Path, split: str) -> Iterator[Tree]:
    for document in corpora.masc_documents(assets, split):
        if document.stem != corpora.MASC_OVERLAPPING:
            yield from filter(clean, repair_tags(_trees([document])))


def taught_trees(paths: Iterable[Path]) -> Iterator[Tree]:
    """The teacher's trees, with traces put back."""
    for path in paths:
        for each in read_sentences(path):
            yield traced_nodes(each.analyses["constituency"], each.words)[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that fetch.py filled")
    parser.add_argument("folder", type=Path, help="where the trees go")
    parser.add_argument("--taught", type=Path, help="teach.py's folder: write only its trees")
    options = parser.parse_args()
    if options.taught is None:
        prepare(options.assets, options.folder)
    elif paths := sorted(options.taught.glob("text-*.msgpack")):
        write(taught_trees(paths), options.folder / "taught.mrg")
    else:
        sys.exit(f"{options.taught} holds no text that the teacher parsed. Run the workflow `english` first.")


if __name__ == "__main__":
    main()
