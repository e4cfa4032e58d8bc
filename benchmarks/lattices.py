"""Tag lattices and state merging under the conditions of Mi and Huang (2015): wide beams, and many tags.

Each variant is trained once, at the first beam, and parses the test set at every beam. For a treebank with gaps,
first run `srparse convert --continuous`.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import change, percent, print_table, read_trees, srparse, words_of, words_per_second

import numpy as np
import spacy

from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.doc.sentence_docs import sentence_doc
from spacy_srparse.evaluation.brackets import bracket_counts
from spacy_srparse.formats import write_treebank

SETTING = "--components.sr_constituency"


def sentence_counts(gold: Path, predicted: Path) -> np.ndarray:
    """For each sentence, the numerator and denominator of F1."""
    pairs = zip(read_trees(gold), read_trees(predicted), strict=True)
    counts = [bracket_counts(*pair) for pair in pairs]
    return np.array([(2 * each.matched, each.gold + each.predicted) for each in counts])


def results(arguments: argparse.Namespace, settings: list[object]) -> Iterator[tuple[np.ndarray, float]]:
    """For each beam, the sentences' counts and the speed."""
    sentences = list(map(words_of, read_trees(arguments.test)))
    with tempfile.TemporaryDirectory() as folder:
        model, output = Path(folder, "model"), Path(folder, "parsed.mrg")
        settings = [f"{SETTING}.beam_width", arguments.beams[0], *settings]
        srparse("train", "constituency", arguments.train, arguments.dev, "--output", model, *settings)
        nlp = spacy.load(model, exclude=["sr_sentencizer"])
        if arguments.tagger:
            nlp.replace_pipe("sr_tagger", "sr_tagger", config={"pretrained": arguments.tagger})
        for beam in arguments.beams:
            nlp.get_pipe("sr_constituency").beam_width = beam
            docs = [sentence_doc(nlp.vocab, words) for words in sentences]
            speed = words_per_second(nlp, docs)
            write_treebank(
                (tree for doc in docs for tree in PARSERS["constituency"].items(doc, None)), output
            )
            yield sentence_counts(arguments.test, output), speed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    for split in ("train", "dev", "test"):
        parser.add_argument(split, type=Path)
    parser.add_argument("--beams", type=int, nargs="+", default=[16, 32, 64])
    parser.add_argument("--max-tags", type=int, default=20)
    parser.add_argument("--tagger", help="a bundled model, such as en, whose tagger tags the test set")
    arguments, overrides = parser.parse_known_args()
    lattice = [f"{SETTING}.max_tags", arguments.max_tags]
    variants = {
        "1-best tags": [f"{SETTING}.max_tags", 1],
        "Lattice": lattice,
        "Lattice, no merging": [*lattice, f"{SETTING}.merge_states", "false"],
    }
    found = {name: list(results(arguments, [*overrides, *variant])) for name, variant in variants.items()}
    rows = []
    for number, beam in enumerate(arguments.beams):
        above = None
        for name, own in found.items():
            counts, speed = own[number]
            gain = "" if above is None else change(counts, above)
            rows.append((beam, name, f"{percent(counts):.2f}", gain, f"{speed:,.0f}"))
            above = counts
    print_table(("Beam", "Setting", "F1", "Against the row above (95% interval)", "Words/s"), rows)


if __name__ == "__main__":
    main()
