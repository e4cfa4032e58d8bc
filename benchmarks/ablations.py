"""Train the constituency parser with each of the paper's ideas on and off, and compare on dev."""

import argparse
import tempfile
from pathlib import Path

from common import change, percent, print_table, srparse

import numpy as np

from spacy_srparse.evaluation.brackets import bracket_counts
from spacy_srparse.formats import read_treebank
from spacy_srparse.trees.cleaning import clean

TRAINING = "--initialize.components.sr_constituency.training"
VARIANTS = {
    "Defaults": [],
    "No state merging": ["--components.sr_constituency.merge_states", "false"],
    "1-best tags, no lattice": ["--components.sr_constituency.max_tags", "1"],
    "Early update": [f"{TRAINING}.update", "early"],
}


def sentence_counts(gold: Path, predicted: Path) -> np.ndarray:
    """For each sentence, the numerator and denominator of F1."""
    pairs = zip(*(filter(None, map(clean, read_treebank(path))) for path in (gold, predicted)), strict=True)
    counts = [bracket_counts(*pair) for pair in pairs]
    return np.array([(2 * each.matched, each.gold + each.predicted) for each in counts])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    parser.add_argument("train", type=Path)
    parser.add_argument("dev", type=Path)
    arguments, overrides = parser.parse_known_args()
    results = {}
    for name, variant in VARIANTS.items():
        with tempfile.TemporaryDirectory() as folder:
            model, output = Path(folder, "model"), Path(folder, "dev.mrg")
            srparse(
                "train",
                "constituency",
                arguments.train,
                arguments.dev,
                "--output",
                model,
                *overrides,
                *variant,
            )
            srparse("parse", arguments.dev, "--model", model, "--output", output)
            results[name] = sentence_counts(arguments.dev, output)
    default = results["Defaults"]
    rows = [
        (name, f"{percent(each):.2f}", change(each, default) * (each is not default))
        for name, each in results.items()
    ]
    print_table(("Setting", "Dev F1", "Change (95% interval)"), rows)


if __name__ == "__main__":
    main()
