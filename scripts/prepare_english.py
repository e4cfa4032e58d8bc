"""Write the English benchmarks' splits, and the training material of the bundled model."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import corpora
from english import treebanks
from english.held_out import HeldOut
from english.sentences import write_sentences

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats import write_treebank
from spacy_srparse.formats.treebanks.functions import set_functions
from spacy_srparse.trees.tree import Tree


def prepare(assets: Path, corpus: Path, held_out: Sequence[Path] = ()) -> None:
    write_benchmarks(assets, corpus)
    write_model_material(assets, corpus / "english", HeldOut(assets, held_out))


def write_benchmarks(assets: Path, corpus: Path) -> None:
    """Cleaned but not repaired, so that scores compare with other parsers'."""
    for name, documents in (("craft", corpora.craft_documents), ("general", corpora.general_documents)):
        for split in corpora.SPLITS:
            trees = corpora.clean_trees(documents(assets, split))
            write((set_functions(tree, shown=False) for tree in trees), corpus / name / f"{split}.mrg")


def write_model_material(assets: Path, folder: Path, held_out: HeldOut) -> None:
    for own in (treebanks.questions, treebanks.statements):
        write_sentences(
            (each for each in own() if not held_out.overlaps(each.words)), folder / f"{own.__name__}.msgpack"
        )
    for read in (treebanks.masc, treebanks.gum, treebanks.ewt, treebanks.craft):
        fit = (each for each in read(assets, "train") if not held_out.overlaps(each.words))
        write_sentences(fit, folder / f"{read.__name__}.msgpack")
        write_sentences(read(assets, "dev"), folder / f"{read.__name__}-dev.msgpack")


def held_out_filter(assets: Path) -> Callable[[Tree], bool]:
    """Tells whether a tree's text is absent from every dev and test set."""
    held_out = HeldOut(assets)
    return lambda tree: not held_out.overlaps(corpora.words(tree))


def write(trees: Iterable[Tree], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_treebank(trees, path)
    print(f"Wrote {path}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that fetch.py filled")
    parser.add_argument("corpus", type=Path, help="where the trees go")
    parser.add_argument("--held-out", type=Path, nargs="*", default=[], help="more sentences to keep out")
    options = parser.parse_args(arguments)
    missing = [name for name in ("craft", "masc", "gum", "ewt") if not any(options.assets.glob(f"{name}/*"))]
    if missing:
        sys.exit(f"Corpora are missing: python scripts/fetch.py {' '.join(missing)} --into {options.assets}")
    try:
        prepare(options.assets, options.corpus, options.held_out)
    except (SrparseError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
