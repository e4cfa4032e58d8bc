"""Align each pair of a treebank afresh, and score the links against the treebank's own."""

import argparse
import time
from pathlib import Path

from common import print_table

from spacy_srparse.formats import read_treebank
from spacy_srparse.parsers.dependency.aligners import DEFAULT_ENCODER, corpus_aligner


def row(name: str, treebank: Path) -> tuple[str, ...]:
    sentences = [each for each in read_treebank(treebank) if each.translation and each.alignment]
    pairs, aligner = [(each.words, each.translation or []) for each in sentences], corpus_aligner(name)
    aligner(pairs[:1])  # Loading is not timed.
    start = time.process_time()
    found = [set(each.links) for each in aligner(pairs)]
    seconds = time.process_time() - start
    gold = [set(each.alignment or ()) for each in sentences]
    right = 100 * sum(len(ours & theirs) for ours, theirs in zip(found, gold, strict=True))
    n_found, n_gold = sum(map(len, found)), sum(map(len, gold))
    shares = (right / n_found, right / n_gold, 100 - 2 * right / (n_found + n_gold))
    return (name, *(f"{share:.1f}" for share in shares), f"{len(pairs) / seconds:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="CoNLL-U, with translations and people's links")
    parser.add_argument("aligners", nargs="*", default=[DEFAULT_ENCODER], help="eflomal, or encoders")
    arguments = parser.parse_args()
    rows = (row(name, arguments.treebank) for name in arguments.aligners)
    print_table(("Aligner", "Precision", "Recall", "Error rate", "Pairs/s"), rows)


if __name__ == "__main__":
    main()
