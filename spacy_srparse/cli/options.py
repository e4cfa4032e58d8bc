"""Options and choices that several commands share."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ..doc.descriptors import PARSERS, ParserDescriptor
from ..errors import SrparseError
from ..formats import TREEBANK_FORMATS
from ..formats.parallel import ParallelText
from ..jobs.job import Job
from ..models import NAMES

INPUT_FORMATS = [*TREEBANK_FORMATS, "spacy"]
OUTPUT_FORMATS = [name for name, format in TREEBANK_FORMATS.items() if format.write]


def add_input_options(parser: argparse.ArgumentParser, formats: Iterable[str]) -> None:
    parser.add_argument("--input-format", choices=list(formats), help="default: guessed from the content")
    parser.add_argument("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as the bytes show")


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--parser", choices=list(PARSERS), help="default: the model's own, or constituency")
    parser.add_argument("--model", default="en", help="en (the default), en_accurate, a package or a folder")
    parser.add_argument(
        "--gold-tags", action="store_true", help="use the treebank's tags instead of a tagger's"
    )
    parser.add_argument("--beam", type=positive, help="the beam's width (default: the model's)")
    parser.add_argument("--threads", type=positive, default=1, help="default: 1")


def job_of(arguments: argparse.Namespace) -> Job:
    model = arguments.model
    if model not in NAMES and Path(model).is_dir():
        model = str(Path(model).resolve())  # Workers may have another working folder.
    return Job(model, arguments.parser, arguments.beam, arguments.threads, arguments.gold_tags)


def add_parallel_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--translations", metavar="FILE", help="one tokenised translation for each sentence")
    parser.add_argument(
        "--alignments", metavar="FILE", help="Pharaoh links for each sentence (default: by eflomal)"
    )
    parser.add_argument(
        "--align", action="store_true", help="align the translations in CoNLL-U comments, by eflomal"
    )
    parser.add_argument(
        "--skip-blank-lines", action="store_true", help="in those files, where they count as sentences"
    )


def parallel_text(arguments: argparse.Namespace, descriptor: ParserDescriptor) -> ParallelText:
    parallel = ParallelText(
        arguments.translations,
        arguments.alignments,
        arguments.align,
        arguments.encoding,
        arguments.skip_blank_lines,
    )
    if parallel.is_given and not descriptor.uses_translations:
        raise SrparseError("Translations go with dependencies only: use --parser dependency.")
    return parallel


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)
