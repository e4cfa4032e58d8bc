"""The discontinuous parser's template sets, beams and lattice on dev; or, with --oracle, oracle then replay."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import print_table, scores, srparse

import numpy as np

from spacy_srparse.doc.descriptors import PARSERS
from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.treebanks import discbracket
from spacy_srparse.kernels.search.sentences import Sentences
from spacy_srparse.parsers.discontinuous.grammar import GapGrammar
from spacy_srparse.trees.analysis import Analysis, unflatten
from spacy_srparse.trees.gaps import has_gap
from spacy_srparse.trees.tree import Tree

TEMPLATES = "--initialize.components.sr_discontinuous.templates"
# Options for training, and whether the tags are gold.
VARIANTS = {
    "baseline, gold tags": ([TEMPLATES, "discontinuous-baseline"], True),
    "extended, gold tags": ([TEMPLATES, "discontinuous-extended"], True),
    "spans, gold tags": ([], True),
    "spans, 1-best predicted tags": (["--components.sr_discontinuous.max_tags", "1"], False),
    "spans, lattice": ([], False),
}
BEAMS = (4, 8, 16, 32)


def variant_rows(train: Path, dev: Path, overrides: list[str]) -> Iterator[list[str]]:
    for name, (options, is_gold) in VARIANTS.items():
        with tempfile.TemporaryDirectory() as folder:
            model, output, tags = (
                Path(folder, "model"),
                Path(folder, "dev.discbracket"),
                ["--gold-tags"] * is_gold,
            )
            srparse("train", "discontinuous", train, dev, "--output", model, *tags, *options, *overrides)
            row = [name]
            for beam in BEAMS:
                srparse("parse", dev, "--model", model, "--beam", beam, "--output", output, *tags)
                found = scores(dev, output)
                row.append(f"{found['f1']:.2f} / {found['disc_f1']:.2f}")
            yield row


def oracle_row(path: Path) -> list[str]:
    trees = list(PARSERS["discontinuous"].prepared(read_treebank(path)))
    tags = [[leaf.label for leaf in tree.leaves()] for tree in trees]
    grammar = GapGrammar.from_trees(trees, tags, sorted(set().union(*tags)), "auto")
    n_recovered = n_moves = 0
    for tree, own_tags in zip(trees, tags, strict=True):
        lattice = np.array([[grammar.tags.index(tag)] for tag in own_tags])
        sentences = Sentences([0, len(lattice)], lattice, lattice, np.zeros(lattice.shape))
        moves = np.array(grammar.oracle(tree, [0] * len(lattice)), np.int32)
        _, labels, parents, heads = grammar.system.replay(sentences, 0, moves)
        analysis = Analysis(None, own_tags, [grammar.labels[label] for label in labels], parents, heads)
        rebuilt = unflatten(analysis, [leaf.word or "" for leaf in tree.leaves()], Tree)[-1]
        n_recovered += discbracket.to_string(rebuilt) == discbracket.to_string(tree)
        n_moves += len(moves) - 1  # The last is IDLE.
    counts = (len(trees), sum(map(has_gap, trees)), n_recovered)
    return [path.name, *(f"{count:,}" for count in counts), f"{n_moves / sum(map(len, tags)):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to `srparse train`.")
    parser.add_argument("treebanks", type=Path, nargs="+", help="TRAIN and DEV, or any for --oracle")
    parser.add_argument("--oracle", action="store_true")
    arguments, overrides = parser.parse_known_args()
    if arguments.oracle:
        print_table(
            ("Treebank", "Trees", "With a gap", "Recovered", "Actions a word"),
            map(oracle_row, arguments.treebanks),
        )
    else:
        train, dev = arguments.treebanks
        print_table(
            ("F1 / disc. F1", *(f"Beam {beam}" for beam in BEAMS)), variant_rows(train, dev, overrides)
        )


if __name__ == "__main__":
    main()
