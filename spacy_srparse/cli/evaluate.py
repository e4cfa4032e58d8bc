"""Score predicted trees against gold ones."""

import argparse
import json
from collections.abc import Iterable, Iterator
from typing import Any

from ..doc.descriptors import PARSERS, ParserDescriptor, parser_for
from ..errors import SrparseError
from ..evaluation.brackets import score_trees
from ..progress import progress
from ..training.corpus import read_items
from ..trees.tree import ROOT, Tree
from .options import INPUT_FORMATS, add_input_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="a treebank file or folder")
    parser.add_argument("predicted", metavar="PREDICTED", help="the same text, parsed; - is standard input")
    parser.add_argument("--json", action="store_true", help="print a JSON object instead of a table")
    parser.add_argument(
        "--parser", choices=list(PARSERS), help="whose scores (default: by the format of PREDICTED)"
    )
    parser.add_argument("--punct", action="store_true", help="count punctuation in UAS and LAS")
    parser.add_argument("--no-subtypes", action="store_true", help="compare nmod:poss as nmod in LAS")
    add_input_options(parser, INPUT_FORMATS)


def run(arguments: argparse.Namespace) -> None:
    descriptor = PARSERS.get(arguments.parser)
    predicted = read_items(arguments.predicted, arguments.input_format, arguments.encoding, descriptor)
    if descriptor is None:
        descriptor, predicted = parser_for(predicted)
    options = {}
    if descriptor is PARSERS["dependency"]:
        options = {"with_punctuation": arguments.punct, "with_subtypes": not arguments.no_subtypes}
    elif arguments.punct:
        raise SrparseError("--punct is for dependencies. Bracket scores always leave punctuation out.")
    elif arguments.no_subtypes:
        raise SrparseError(
            "--no-subtypes is for dependencies. Bracket scores always leave function tags out."
        )
    gold = _prepared(
        read_items(arguments.gold, arguments.input_format, arguments.encoding, descriptor), descriptor
    )
    scores = descriptor.score(
        progress("Scoring", "sentences", gold), _prepared(predicted, descriptor), **options
    )
    if arguments.json:
        print(json.dumps(scores))
        return
    width = max(16, *map(len, scores))
    for name, value in scores.items():
        print(f"{name:<{width}}" + (f"{value:>9}" if isinstance(value, int) else f"{value:>9.2f}"))


def _prepared(items: Iterable[Any], descriptor: ParserDescriptor) -> Iterator[Any]:
    """The bracket scorer is told of trees without words, since a failed parse holds its sentence's place."""
    if descriptor.score is not score_trees:
        return descriptor.prepared(items)
    return (descriptor.prepare(item) or Tree(ROOT) for item in items)
