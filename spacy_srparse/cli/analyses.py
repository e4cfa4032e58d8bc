"""The analyses that `draw` and `search` work on: a treebank's own, or a parser's of text."""

import argparse
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Any

from ..doc.descriptors import PARSERS
from ..jobs.inputs import Part, chunks, holds_doc_bins, read_inputs, read_parts
from ..training.corpus import read_items
from .options import add_model_options, add_text_options, job_of, reading_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="*", default=(), help="treebanks or text (default: standard input)"
    )
    add_text_options(parser)
    add_model_options(parser)
    parser.add_argument(
        "--parse", action="store_true", help="parse a treebank's sentences, as is done for text"
    )
    parser.add_argument("--output", default="-", help="a file, written only if all goes well")


def read(source: str, arguments: argparse.Namespace) -> Iterator[Any]:
    reading, job = reading_of(arguments), job_of(arguments)
    parts: Iterable[Part]
    if arguments.parse:
        parts = [Part(False, read_inputs(source, reading, job))]
    elif holds_doc_bins(source, reading.format):
        parts = [
            Part(True, read_items(source, reading.format, reading.encoding, PARSERS.get(arguments.parser)))
        ]
    else:
        parts = read_parts(source, reading)
    for is_treebank, run in groupby(parts, attrgetter("is_treebank")):  # Small files share their chunks.
        items = (item for part in run for item in part.items)
        if is_treebank:
            yield from items
        else:
            yield from (each for chunk in chunks(items) for group in job.sentences(chunk) for each in group)
