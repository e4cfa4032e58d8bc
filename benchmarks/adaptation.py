"""The manual's recipe for a domain with no treebank: parse its text with en_trf, and fine-tune en on the result.

Only the words of the training treebank are used. The last twentieth of the teacher's trees choose the best step.
"""

import argparse
import random
import tempfile
from pathlib import Path

from common import print_table, read_trees, scores, srparse, words_of


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("dev", type=Path)
    parser.add_argument("--sentences", type=int, default=2000, help="to be drawn from the training text")
    arguments = parser.parse_args()
    trees = random.Random(0).sample(read_trees(arguments.train), arguments.sentences)
    lines, n_kept = [" ".join(words_of(tree)) + "\n" for tree in trees], len(trees) // 20
    with tempfile.TemporaryDirectory() as name:
        folder, rows = Path(name), []
        for split, own in (("train", lines[:-n_kept]), ("dev", lines[-n_kept:])):
            (folder / split).write_text("".join(own), "utf-8")
            options = ("--input-format", "tokens", "--model", "en_trf", "--function-tags")
            srparse("parse", folder / split, *options, "--output", folder / f"{split}.mrg")
        given = (folder / "train.mrg", folder / "dev.mrg", "--from", "en", "--threads", 1)
        srparse("train", "constituency", *given, "--output", folder / "adapted")
        for model in ("en", folder / "adapted"):
            srparse("parse", arguments.dev, "--model", model, "--output", folder / "parsed.mrg")
            rows.append((Path(model).name, f"{scores(arguments.dev, folder / 'parsed.mrg')['f1']:.2f}"))
    print_table(("Model", "F1"), rows)


if __name__ == "__main__":
    main()
