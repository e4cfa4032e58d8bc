"""Train the dependency algorithms on gold tags, and give their scores and speed on dev, or on a test set."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import change, percent, print_table, srparse, words_per_second

import numpy as np
import spacy

from spacy_srparse.doc.dependency_tree import dependency_sentences
from spacy_srparse.doc.sentence_docs import item_doc
from spacy_srparse.evaluation.attachment import AttachmentCounts, sentence_arcs
from spacy_srparse.formats import read_treebank
from spacy_srparse.trees.dependency import DependencySentence, non_projective

# The ILP forms train as mst does, so one set of weights serves the three.
TRAININGS = (["arc-standard"], ["arc-eager"], ["swap"], ["eisner"], ["eisner2"], ["mst", "ilp", "ilp-flow"])


def counts(gold: DependencySentence, found: DependencySentence) -> list[tuple[int, int]]:
    """The right ones and all, for heads, for heads with labels, and for the heads of crossing arcs."""
    own = AttachmentCounts()
    own.add(sentence_arcs(gold, found))
    crossing = [word for word in non_projective(gold.checked_heads()) if gold.labels[word] != "punct"]
    n_right = sum(gold.heads[word] == found.heads[word] for word in crossing)
    return [(own.right_heads, own.words), (own.right_arcs, own.words), (n_right, len(crossing))]


def rows(arguments: argparse.Namespace, overrides: list[str]) -> Iterator[tuple[str, ...]]:
    gold, baseline = list(read_treebank(arguments.test or arguments.dev)), None
    for algorithms in TRAININGS:
        if not (chosen := [each for each in algorithms if each in (arguments.only or algorithms)]):
            continue
        with tempfile.TemporaryDirectory() as model:
            setting = ["--gold-tags", "--components.sr_dependency.algorithm", algorithms[0], *overrides]
            srparse("train", "dependency", arguments.train, arguments.dev, "--output", model, *setting)
            nlp = spacy.load(model, enable="sr_dependency")
        for algorithm in chosen:
            nlp.get_pipe("sr_dependency").algorithm = algorithm
            docs = [item_doc(nlp.vocab, sentence, with_tags=True) for sentence in gold]
            speed = words_per_second(nlp, docs)
            found = (each for doc in docs for each in dependency_sentences(doc))
            heads, arcs, crossing = np.array(list(map(counts, gold, found))).swapaxes(0, 1)
            baseline = arcs if baseline is None else baseline
            scores = (
                f"{percent(heads):.2f}",
                f"{percent(arcs):.2f}",
                change(arcs, baseline) * (arcs is not baseline),
            )
            recall = f"{percent(crossing):.1f}" if crossing.any() else ""
            yield f"`{algorithm}`", *scores, recall, f"{speed:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    parser.add_argument("train", type=Path)
    parser.add_argument("dev", type=Path)
    parser.add_argument("--test", type=Path)
    parser.add_argument("--only", nargs="+", metavar="ALGORITHM", choices=sum(TRAININGS, []))
    header = ("Algorithm", "UAS", "LAS", "Change in LAS (95% interval)", "Recall of crossing arcs", "Words/s")
    print_table(header, rows(*parser.parse_known_args()))


if __name__ == "__main__":
    main()
