"""Draw a treebank's analyses, or those of a text, in the terminal, as SVG or as a page of HTML."""

import argparse
from itertools import islice
from pathlib import Path

from ..drawing import PICTURE_FORMATS, draw
from ..formats import atomic_output
from . import analyses
from .options import positive

_EXTENSIONS = {".svg": "svg", ".html": "html", ".htm": "html"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    analyses.add_arguments(parser)
    parser.add_argument(
        "--output-format",
        "--format",
        choices=PICTURE_FORMATS,
        help="default: by --output's extension, or text",
    )
    parser.add_argument("--first", metavar="N", type=positive, default=1, help="start at this sentence")
    parser.add_argument("--limit", metavar="N", type=positive, help="draw so many sentences at most")


def run(arguments: argparse.Namespace) -> None:
    format = arguments.output_format or _EXTENSIONS.get(Path(arguments.output).suffix.lower(), "text")
    sentences = (each for source in arguments.files or ["-"] for each in analyses.read(source, arguments))
    with atomic_output(arguments.output) as stream:
        stream.writelines(draw(islice(islice(sentences, arguments.first - 1, None), arguments.limit), format))
