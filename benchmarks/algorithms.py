"""Train every dependency algorithm on gold tags, and give its scores and speed on dev."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import print_table, srparse, words_per_second

import spacy

from spacy_srparse.doc.dependency_tree import dependency_sentences
from spacy_srparse.doc.sentence_docs import item_doc
from spacy_srparse.evaluation.attachment import score_dependencies
from spacy_srparse.formats import read_treebank

# The ILP forms train as mst does, so one set of weights serves the three.
TRAININGS = (["arc-standard"], ["arc-eager"], ["eisner"], ["eisner2"], ["mst", "ilp", "ilp-flow"])


def rows(train: Path, dev: Path, overrides: list[str]) -> Iterator[tuple[str, ...]]:
    gold = list(read_treebank(dev))
    for algorithms in TRAININGS:
        with tempfile.TemporaryDirectory() as model:
            setting = ["--components.sr_dependency.algorithm", algorithms[0], *overrides]
            srparse("train", "dependency", train, dev, "--output", model, "--gold-tags", *setting)
            nlp = spacy.load(model, enable="sr_dependency")
        for algorithm in algorithms:
            nlp.get_pipe("sr_dependency").algorithm = algorithm
            docs = [item_doc(nlp.vocab, sentence, with_tags=True) for sentence in gold]
            speed = words_per_second(nlp, docs)
            scores = score_dependencies(gold, (each for doc in docs for each in dependency_sentences(doc)))
            yield f"`{algorithm}`", f"{scores['uas']:.2f}", f"{scores['las']:.2f}", f"{speed:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    parser.add_argument("train", type=Path)
    parser.add_argument("dev", type=Path)
    arguments, overrides = parser.parse_known_args()
    print_table(("Algorithm", "UAS", "LAS", "Words/s"), rows(arguments.train, arguments.dev, overrides))


if __name__ == "__main__":
    main()
