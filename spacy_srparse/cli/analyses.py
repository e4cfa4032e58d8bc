"""The analyses that `draw` and `search` work on: a treebank's own, or a parser's of text."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..doc.descriptors import PARSERS
from ..formats import TEXT_FORMATS, TREEBANK_FORMATS, open_source, read_sentences
from ..jobs.inputs import Reading, chunks, holds_treebank, read_inputs, text_inputs
from ..training.corpus import doc_bin_files, read_items
from .options import INPUT_FORMATS, add_input_options, add_model_options, job_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="*", default=(), help="treebanks or text (default: standard input)"
    )
    add_input_options(parser, [*TEXT_FORMATS, *INPUT_FORMATS])
    add_model_options(parser)
    parser.add_argument(
        "--parse", action="store_true", help="parse a treebank's sentences, as is done for text"
    )
    parser.add_argument("--output", default="-", help="a file, written only if all goes well")


def read(source: str, arguments: argparse.Namespace) -> Iterator[Any]:
    format, encoding, job = arguments.input_format, arguments.encoding, job_of(arguments)
    is_folder = source != "-" and Path(source).is_dir()
    if arguments.parse:
        inputs = read_inputs(source, Reading(format, encoding), job)
    elif doc_bin_files(source, format) or (is_folder and holds_treebank(source, format, encoding)):
        return read_items(source, format, encoding, PARSERS.get(arguments.parser))
    elif is_folder:
        inputs = read_inputs(source, Reading(format, encoding), job)
    else:
        format, lines = open_source(source, format, encoding)
        if format in TREEBANK_FORMATS:
            return read_sentences(format, lines, source)
        inputs = text_inputs(format, lines)
    return (each for chunk in chunks(inputs) for group in job.sentences(chunk) for each in group)
