"""Options and choices that several commands share."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ..doc.descriptors import PARSERS, ParserDescriptor
from ..errors import SrparseError
from ..formats import DOCUMENT_FORMATS, TEXT_FORMATS, TREEBANK_FORMATS
from ..formats.parallel import ParallelText
from ..jobs.inputs import Reading
from ..jobs.job import Job
from ..models import NAMES
from ..parsers.dependency.aligners import AUTO, corpus_aligner

INPUT_FORMATS = [*TREEBANK_FORMATS, "spacy"]
OUTPUT_FORMATS = [name for name, format in TREEBANK_FORMATS.items() if format.write]


def add_input_options(parser: argparse.ArgumentParser, formats: Iterable[str]) -> None:
    parser.add_argument(
        "--input-format", choices=list(formats), help="default: guessed from the content and the extension"
    )
    parser.add_argument("--encoding", help="default: UTF-8, UTF-16 or Windows-1252, as the bytes show")


def add_text_options(parser: argparse.ArgumentParser) -> None:
    """For the commands that read text as well as treebanks."""
    add_input_options(parser, [*TEXT_FORMATS, *DOCUMENT_FORMATS, *INPUT_FORMATS])
    parser.add_argument(
        "--column", metavar="NAME", help="the column of a table, or field of JSON Lines, with the text"
    )


def reading_of(arguments: argparse.Namespace) -> Reading:
    return Reading(arguments.input_format, arguments.encoding, column=arguments.column)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--parser", choices=list(PARSERS), help="default: the model's own, or constituency")
    parser.add_argument(
        "--model", default="en", help=f"{', '.join(NAMES)}, a package or a folder (default: en)"
    )
    parser.add_argument(
        "--function-tags", action="store_true", help="label phrases with their functions, as in NP-SBJ"
    )
    parser.add_argument(
        "--gold-tags", action="store_true", help="use the treebank's tags instead of a tagger's"
    )
    parser.add_argument("--beam", type=positive, help="the beam's width (default: the model's)")
    parser.add_argument("--threads", type=positive, default=1, help="default: 1")


def job_of(arguments: argparse.Namespace) -> Job:
    model = arguments.model
    if model not in NAMES and Path(model).is_dir():
        model = str(Path(model).resolve())  # Workers may have another working folder.
    return Job(
        model,
        arguments.parser,
        arguments.beam,
        arguments.threads,
        arguments.gold_tags,
        function_tags=arguments.function_tags,
    )


def add_parallel_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--translations", metavar="FILE", help="a translation for each sentence, plain or tokenised"
    )
    parser.add_argument(
        "--alignments", metavar="FILE", help="Pharaoh links for each sentence (default: the aligner's)"
    )
    parser.add_argument("--align", action="store_true", help="align the translations in CoNLL-U comments")
    parser.add_argument(
        "--aligner",
        metavar="NAME",
        help="eflomal, or an encoder's name or folder (default: a multilingual MiniLM)",
    )
    parser.add_argument(
        "--skip-blank-lines", action="store_true", help="in those files, where they count as sentences"
    )


def parallel_text(arguments: argparse.Namespace, descriptor: ParserDescriptor) -> ParallelText:
    parallel = ParallelText(
        arguments.translations,
        arguments.alignments,
        arguments.align or bool(arguments.aligner),
        arguments.encoding,
        arguments.skip_blank_lines,
        corpus_aligner(arguments.aligner or AUTO),
    )
    if parallel.is_given and not descriptor.uses_translations:
        raise SrparseError("Translations go with dependencies only: use --parser dependency.")
    return parallel


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)
