"""Parse a UD treebank from its raw text, and score it with `srparse evaluate` and the CoNLL 2018 scorer."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from common import print_table, srparse

from udtools import udeval

METRICS = {"Words": "word_f1", "Sentences": "sentence_f1", "UAS": "uas", "LAS": "las"}


def raw_text(treebank: Path) -> str:
    """With a blank line between paragraphs."""
    parts = []
    for line in treebank.read_text(encoding="utf-8").splitlines():
        if line.startswith(("# newdoc", "# newpar")):
            parts.append("\n\n")
        elif line.startswith("# text ="):
            parts.append(line.partition("=")[2])
    return "".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="a CoNLL-U file, such as EWT's test set")
    parser.add_argument("--model", default="en")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        text, parsed = Path(folder, "raw.txt"), Path(folder, "parsed.conllu")
        text.write_text(raw_text(arguments.treebank), encoding="utf-8")
        options = ["--parser", "dependency", "--model", arguments.model, "--input-format", "text"]
        srparse("parse", text, *options, "--output", parsed)
        ours = json.loads(
            srparse("evaluate", arguments.treebank, parsed, "--punct", "--no-subtypes", "--json")
        )
        official = udeval.evaluate(
            *(udeval.load_conllu_file(str(path)) for path in (arguments.treebank, parsed))
        )
    rows = [
        (name, f"{ours.get(own, 100):.2f}", f"{100 * official[name].f1:.2f}") for name, own in METRICS.items()
    ]
    print_table(("F1", "`evaluate --punct --no-subtypes`", "CoNLL 2018"), rows)
    if any(first != second for _, first, second in rows):
        sys.exit("The scorers disagree.")


if __name__ == "__main__":
    main()
