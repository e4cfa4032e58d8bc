"""Score a dependency model, on its own tags, with a treebank's translations, without any, and with wrong ones.

A bundled model searches more widely in a sentence with links. One row shows what that search gains by itself.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from common import change, percent, print_table

import numpy as np

from spacy_srparse.evaluation.attachment import AttachmentCounts, sentence_arcs
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.decoding import read_lines
from spacy_srparse.jobs.job import Job
from spacy_srparse.parsers.dependency.reranker import BEAM_WIDTH
from spacy_srparse.trees.dependency import DependencySentence


def right_heads(job: Job, sentences: list[DependencySentence]) -> np.ndarray:
    counts = []
    for gold, (found,) in zip(sentences, job.sentences(sentences), strict=True):
        own = AttachmentCounts()
        own.add(sentence_arcs(gold, found))
        counts.append((own.right_heads, own.words))
    return np.array(counts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="such as the en.conllu that prepare_pud.py writes")
    parser.add_argument("--model", default="en")
    parser.add_argument("--translations", type=Path, help="plain text, a line a sentence, to use instead")
    arguments = parser.parse_args()
    true = list(read_treebank(arguments.treebank))
    if arguments.translations:
        lines = zip(true, read_lines(arguments.translations), strict=True)
        true = [replace(each, translation=line, alignment=None) for each, line in lines]
    order = np.random.default_rng(0).permutation(len(true))
    others = dict(zip(order, np.roll(order, 1), strict=True))  # No sentence keeps its own.
    settings = {
        "No translations": [replace(each, translation=None, alignment=None) for each in true],
        "Translations": true,
        "Shuffled translations": [
            replace(each, translation=true[others[number]].translation, alignment=None)
            for number, each in enumerate(true)
        ],
    }
    job = Job(arguments.model, "dependency")
    tables = {name: right_heads(job, sentences) for name, sentences in settings.items()}
    component = job.load()[1]
    component.beam_width, component.n_best = BEAM_WIDTH, 2  # Asking for several trees lifts the cutoff.
    tables["No translations, wide search"] = right_heads(job, settings["No translations"])
    baselines = tables["No translations"], tables["No translations, wide search"]
    rows = [
        (name, f"{percent(each):.2f}", *(change(each, other) * (each is not other) for other in baselines))
        for name, each in tables.items()
    ]
    print_table(("Setting", "UAS", "Change (95% interval)", "Against the wide search"), rows)


if __name__ == "__main__":
    main()
