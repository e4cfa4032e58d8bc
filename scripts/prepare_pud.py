"""Align Parallel UD's English and Chinese, and write each side with its links: whole, and as five folds."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from spacy_srparse.errors import SrparseError
from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.parsers.dependency.aligners import AUTO, corpus_aligner
from spacy_srparse.trees.dependency import DependencySentence

N_FOLDS = 5


def write_folds(sentences: list[DependencySentence], folder: Path) -> None:
    """A fold is tested on one fifth, and chooses its epoch on the tenth after it."""
    tenths = [number * 2 * N_FOLDS // len(sentences) for number in range(len(sentences))]
    for fold in range(N_FOLDS):
        splits = {2 * fold: "test", 2 * fold + 1: "test", (2 * fold + 2) % (2 * N_FOLDS): "dev"}
        (folder / f"fold{fold}").mkdir(parents=True, exist_ok=True)
        for split in ("train", "dev", "test"):
            chosen = (
                each
                for each, tenth in zip(sentences, tenths, strict=True)
                if splits.get(tenth, "train") == split
            )
            write_treebank(chosen, folder / f"fold{fold}" / f"{split}.conllu")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the folder with PUD's two files")
    parser.add_argument("output", type=Path)
    parser.add_argument("--aligner", default=AUTO, help="eflomal, or an encoder's name or folder")
    options = parser.parse_args(arguments)
    try:
        english, chinese = (
            list(read_treebank(options.source / f"{language}_pud-ud-test.conllu"))
            for language in ("en", "zh")
        )
        # Chinese is the source, whose words an aligner never splits further.
        pairs = [(theirs.words, ours.words) for ours, theirs in zip(english, chinese, strict=True)]
        links = [each.links for each in corpus_aligner(options.aligner)(pairs)]
        turned = [sorted((word, target) for target, word in own) for own in links]
        for language, own, other, found in (
            ("en", english, chinese, turned),
            ("zh", chinese, english, links),
        ):
            sentences = [
                replace(
                    ours, translation=[word.replace(" ", "_") for word in theirs.words], alignment=alignment
                )
                for ours, theirs, alignment in zip(own, other, found, strict=True)
            ]
            write_folds(sentences, options.output / language)
            write_treebank(sentences, options.output / f"{language}.conllu")
    except (SrparseError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
