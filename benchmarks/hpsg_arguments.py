"""Score an HPSG model, from raw text, on the verbs' arguments in a file of labelled sentences."""

import argparse
from pathlib import Path

from common import print_table

from spacy_srparse.evaluation.relations import score_relations
from spacy_srparse.jobs.job import Job


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sentences", type=Path, help="such as data/everyday-test.txt")
    parser.add_argument("--model", default="en")
    parser.add_argument("--errors", action="store_true", help="show the sentences that came out wrong")
    arguments = parser.parse_args()
    lines = [line for line in arguments.sentences.read_text("utf8").splitlines() if line and line[0] != "#"]
    nlp, _ = Job(arguments.model, "hpsg").load()[:2]
    pairs = []
    for doc, labels in zip(nlp.pipe(lines[::2]), lines[1::2], strict=True):
        found = {
            f"{each.predicate}.{each.role[-1]}={each.argument}"
            for parse in doc._.hpsg
            for each in parse.relations
            if each.type.startswith("verb") and each.role != "MODARG"
        }
        gold = set(labels.split())
        pairs.append((gold, found))
        if arguments.errors and found != gold:
            print(
                f"{doc}  missing: {' '.join(sorted(gold - found))}  extra: {' '.join(sorted(found - gold))}"
            )
    scores = [f"{score:.1f}" for score in score_relations(pairs).values()]
    counts = [len(pairs), sum(len(gold) for gold, _ in pairs)]
    print_table(["Sentences", "Arguments", "Precision", "Recall", "F1"], [[*counts, *scores]])


if __name__ == "__main__":
    main()
