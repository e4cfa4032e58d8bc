"""Draw a treebank's analyses, or those of a text, in the terminal or as SVG, HTML, LaTeX, PNG or PDF."""

import argparse
import re
import sys
from itertools import islice
from pathlib import Path

from ..drawing import IMAGE_FORMATS, PICTURE_FORMATS, draw, image
from ..errors import SrparseError
from ..formats.output import atomic_bytes, atomic_output
from . import analyses
from .options import positive

_EXTENSIONS = {
    ".svg": "svg",
    ".html": "html",
    ".htm": "html",
    ".tex": "latex",
    ".latex": "latex",
    ".png": "png",
    ".pdf": "pdf",
}
# Text under one of these names would be a damaged file.
_FOREIGN = re.compile(
    r"\.(jpe?g|gif|bmp|tiff?|webp|avif|heic|ico|svgz|e?ps|[ew]mf|dvi|dot|docx?|pptx?|xlsx?|od[gpst]|rtf)"
)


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
    format = arguments.output_format or _format_of(arguments.output)
    sentences = (each for source in arguments.files or ["-"] for each in analyses.read(source, arguments))
    chosen = islice(islice(sentences, arguments.first - 1, None), arguments.limit)
    if format not in IMAGE_FORMATS:
        with atomic_output(arguments.output) as stream:
            stream.writelines(draw(chosen, format))
    elif arguments.output == "-" and sys.stdout.isatty():
        raise SrparseError(f"A terminal cannot show {format.upper()}: give --output FILE.{format}.")
    else:
        atomic_bytes(arguments.output, image(chosen, format))


def names_no_text(output: str) -> bool:
    """Whether a file's extension promises a picture or an office document."""
    return _extension(output) in _EXTENSIONS or _FOREIGN.fullmatch(_extension(output)) is not None


def _format_of(output: str) -> str:
    extension = _extension(output)
    if _FOREIGN.fullmatch(extension):
        raise SrparseError(
            f"{output}: {extension} files cannot be drawn. The formats are {', '.join(PICTURE_FORMATS)}."
        )
    return _EXTENSIONS.get(extension, "text")


def _extension(output: str) -> str:
    return Path(output.lower().removesuffix(".gz")).suffix
