"""Write the HPSG parser's treebanks, which keep their traces and function tags."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

import corpora
from masc_repairs import repair_tags
from prepare_english import held_out_filter, write

from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.labels import parse_label
from spacy_srparse.trees.tree import Tree


def prepare(assets: Path, folder: Path) -> None:
    for split in corpora.SPLITS:
        write(_trees(corpora.craft_documents(assets, split)), folder / f"craft-{split}.mrg")
    write(_masc(assets, "dev"), folder / "masc-dev.mrg")
    may_train_on = held_out_filter(assets)
    material = {
        "masc": _masc(assets, "train"),
        "gum": filter(_needs_no_trace, _trees(corpora.gum_documents(assets, "train"))),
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
        yield from filter(clean, repair_tags(_trees([document])))


def _needs_no_trace(tree: Tree) -> bool:
    """GUM has no traces. The converter restores those of subjects and passives, but not of objects."""
    for node in tree.subtrees():
        labels = [parse_label(child.label).category for child in node.children]
        has_subject = any("SBJ" in each.label for child in node.children for each in child.children)
        is_bare_relative = labels == ["S"] and node.label == "SBAR" and node.parent.label.startswith("NP")
        is_quotation = any("TPC" in child.label for child in node.children) or node.label == "SINV"
        if is_bare_relative or is_quotation or (has_subject and {"WHNP", "WHADJP"}.intersection(labels)):
            return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that fetch.py filled")
    parser.add_argument("folder", type=Path, help="where the trees go")
    options = parser.parse_args()
    prepare(options.assets, options.folder)


if __name__ == "__main__":
    main()
