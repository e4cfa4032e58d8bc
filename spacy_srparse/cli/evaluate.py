"""Score predicted trees against gold ones."""

import argparse
import json

from ..doc.descriptors import PARSERS, parser_for
from ..errors import SrparseError
from ..progress import progress
from ..training.corpus import read_items
from .options import INPUT_FORMATS, add_input_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="a treebank file or folder")
    parser.add_argument(
        "predicted", metavar="PREDICTED", help="the same sentences, parsed; - is standard input"
    )
    parser.add_argument("--json", action="store_true", help="print a JSON object instead of a table")
    parser.add_argument(
        "--parser", choices=list(PARSERS), help="whose scores (default: by the format of PREDICTED)"
    )
    parser.add_argument("--punct", action="store_true", help="count punctuation in UAS and LAS")
    add_input_options(parser, INPUT_FORMATS)


def run(arguments: argparse.Namespace) -> None:
    descriptor = PARSERS.get(arguments.parser)
    predicted = read_items(arguments.predicted, arguments.input_format, arguments.encoding, descriptor)
    if descriptor is None:
        descriptor, predicted = parser_for(predicted)
    if arguments.punct and descriptor is not PARSERS["dependency"]:
        raise SrparseError("--punct is for dependencies. Bracket scores always leave punctuation out.")
    gold = descriptor.prepared(
        read_items(arguments.gold, arguments.input_format, arguments.encoding, descriptor)
    )
    options = {"with_punctuation": True} if arguments.punct else {}
    scores = descriptor.score(
        progress("Scoring", "sentences", gold), descriptor.prepared(predicted), **options
    )
    if arguments.json:
        print(json.dumps(scores))
        return
    for name, value in scores.items():
        print(f"{name:<16}{value:>9}" if isinstance(value, int) else f"{name:<16}{value:>9.2f}")
