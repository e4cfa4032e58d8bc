"""Train the dependency parser with and without a treebank's translations, on gold tags, and compare on test."""

import argparse
import statistics
import tempfile
from dataclasses import replace
from pathlib import Path

from common import change, percent, print_table, srparse, words_per_second

import numpy as np
import spacy

from spacy_srparse.doc.sentence_docs import item_doc
from spacy_srparse.evaluation.attachment import AttachmentCounts, sentence_arcs
from spacy_srparse.formats import read_treebank, write_treebank

SPLITS = ("train", "dev", "test")
# What the model is trained on, and what it parses.
RUNS = {
    "No translations": ("plain", "plain"),
    "Translations": ("parallel", "parallel"),
    "Trained with translations, run without": ("parallel", "plain"),
}


def right_heads(gold: Path, predicted: Path) -> list[tuple[int, int]]:
    counts = []
    for right, found in zip(read_treebank(gold), read_treebank(predicted), strict=True):
        own = AttachmentCounts()
        own.add(sentence_arcs(right, found))
        counts.append((own.right_heads, own.words))
    return counts


def time_ratios(work: Path, data: dict[str, Path], rounds: int) -> list[float]:
    """The parser's time with translations over its time without, the two taking turns."""
    pipelines = {name: spacy.load(work / f"{name}-model", enable="sr_dependency") for name in data}
    sentences = {name: list(read_treebank(folder / "test.conllu")) for name, folder in data.items()}
    ratios = []
    for _ in range(rounds):
        speeds = {
            name: words_per_second(
                nlp, [item_doc(nlp.vocab, each, with_tags=True) for each in sentences[name]]
            )
            for name, nlp in pipelines.items()
        }
        ratios.append(speeds["plain"] / speeds["parallel"])
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    parser.add_argument(
        "data", type=Path, help="a folder with train, dev and test.conllu, or with such folds"
    )
    parser.add_argument("--templates", default="dependency-bilingual", help="for the model with translations")
    arguments, overrides = parser.parse_known_args()
    folds = sorted(arguments.data.glob("fold*")) or [arguments.data]
    counts: dict[str, list[tuple[int, int]]] = {name: [] for name in RUNS}
    ratios = []
    for fold in folds:
        with tempfile.TemporaryDirectory() as folder:
            work = Path(folder)
            data = {"plain": work, "parallel": fold}
            for split in SPLITS:
                sentences = read_treebank(fold / f"{split}.conllu")
                plain = (replace(each, translation=None, alignment=None, lines=[]) for each in sentences)
                write_treebank(plain, work / f"{split}.conllu")
            for name, templates in (("plain", "dependency"), ("parallel", arguments.templates)):
                corpora = [data[name] / f"{split}.conllu" for split in SPLITS[:2]]
                chosen = ["--initialize.components.sr_dependency.templates", templates, *overrides]
                srparse(
                    "train",
                    "dependency",
                    *corpora,
                    "--output",
                    work / f"{name}-model",
                    "--gold-tags",
                    *chosen,
                )
            for name, (model, text) in RUNS.items():
                test, output = data[text] / "test.conllu", work / "parsed.conllu"
                srparse("parse", test, "--model", work / f"{model}-model", "--gold-tags", "--output", output)
                counts[name] += right_heads(test, output)
            ratios += time_ratios(work, data, rounds=30 // len(folds))
    tables = {name: np.array(each) for name, each in counts.items()}
    baseline = tables["No translations"]
    rows = [
        (name, f"{percent(each):.2f}", change(each, baseline) * (each is not baseline))
        for name, each in tables.items()
    ]
    print_table(("Setting", "Test UAS", "Change (95% interval)"), rows)
    print(f"\nParsing time with translations: {statistics.median(ratios):.2f} times that without")


if __name__ == "__main__":
    main()
