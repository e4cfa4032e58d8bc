"""Train a perceptron and a network on one treebank, and score both on its test set with predicted tags."""

import argparse
import shlex
import tempfile
import time
from pathlib import Path

from common import print_table, scores, srparse


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="Other options go to both trainings.", allow_abbrev=False
    )
    for name in ("parser", "train", "dev", "test"):
        parser.add_argument(name)
    parser.add_argument("--network", default="", help="options for the network's training alone")
    arguments, shared = parser.parse_known_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, own in (("perceptron", []), ("network", ["--neural", *shlex.split(arguments.network)])):
            model, predicted, start = Path(folder, name), Path(folder, "predicted"), time.perf_counter()
            srparse(
                "train", arguments.parser, arguments.train, arguments.dev, "--output", model, *shared, *own
            )
            minutes = (time.perf_counter() - start) / 60
            srparse("parse", arguments.test, "--model", model, "--output", predicted)
            found = scores(Path(arguments.test), predicted)
            figures = [
                f"{each} {found[each]:.2f}" for each in ("f1", "disc_f1", "uas", "las") if each in found
            ]
            rows.append((name, ", ".join(figures), f"{minutes:.0f}"))
    print_table(("Scorer", "Test scores", "Minutes of training"), rows)


if __name__ == "__main__":
    main()
