"""Convert between treebank formats and .spacy."""

import argparse
from collections.abc import Iterable, Iterator
from typing import Any

from spacy.tokens import DocBin
from spacy.vocab import Vocab

from ..doc.descriptors import PARSERS, parser_for
from ..formats import format_of_extension, write_treebank
from ..formats.output import atomic_bytes
from ..formats.treebanks.functions import set_functions
from ..jobs.inputs import holds_doc_bins, without_failures
from ..progress import progress
from ..training.corpus import read_items
from ..trees.gaps import make_continuous
from ..trees.heads import HeadRules
from ..trees.tree import Tree
from .options import INPUT_FORMATS, OUTPUT_FORMATS, add_input_options, add_parallel_options, parallel_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="IN", help="a treebank file or folder; - is standard input")
    parser.add_argument("output", metavar="OUT", help="a file; - is standard output")
    parser.add_argument(
        "--output-format", choices=[*OUTPUT_FORMATS, "spacy"], help="default: by OUT's extension"
    )
    parser.add_argument(
        "--parser", choices=list(PARSERS), help="prepare the sentences as this parser learns them"
    )
    parser.add_argument(
        "--clean", action="store_true", help="the same, for the parser that IN's format implies"
    )
    parser.add_argument(
        "--continuous", action="store_true", help="remove gaps, by raising what lies past them"
    )
    parser.add_argument(
        "--function-tags",
        action="store_true",
        help="keep them when cleaning, and write edge labels as such in brackets",
    )
    add_input_options(parser, INPUT_FORMATS)
    add_parallel_options(parser)


def run(arguments: argparse.Namespace) -> None:
    format = arguments.output_format or ("spacy" if arguments.output.lower().endswith(".spacy") else None)
    descriptor, from_docs = (
        PARSERS.get(arguments.parser),
        holds_doc_bins(arguments.input, arguments.input_format),
    )
    items: Iterator[Any] = read_items(arguments.input, arguments.input_format, arguments.encoding, descriptor)
    if descriptor is None:
        descriptor, items = parser_for(items)
    is_prepared = arguments.clean or arguments.parser or arguments.continuous
    own_format = "ptb" if arguments.continuous else descriptor.output_format
    format = format or format_of_extension(arguments.output) or own_format
    if is_prepared or format not in ("ptb", "discbracket"):
        items = without_failures(items, arguments.input)
    items = iter(progress("Converting", "sentences", items))
    if arguments.continuous:
        descriptor, items = PARSERS["constituency"], _without_gaps(PARSERS["discontinuous"].prepared(items))
    elif arguments.clean or arguments.parser or format == "spacy":
        items = descriptor.prepared(items)
    # Function tags that are kept beside the labels, by cleaning or in a Doc, come back only if asked for.
    if arguments.function_tags or ((is_prepared or from_docs) and format != "spacy"):
        items = (
            set_functions(item, arguments.function_tags) if isinstance(item, Tree) else item for item in items
        )
    items = parallel_text(arguments, descriptor).attach(items)
    if format == "spacy":
        vocab = Vocab()
        docs = DocBin(store_user_data=True, docs=(descriptor.gold_doc(item, vocab) for item in items))
        atomic_bytes(arguments.output, docs.to_bytes())
    else:
        write_treebank(items, arguments.output, format)


def _without_gaps(trees: Iterable[Tree]) -> Iterator[Any]:
    treebank = list(trees)
    rules = HeadRules.choose("auto", treebank)
    for tree in treebank:
        rules.mark(tree)
        make_continuous(tree)
        yield tree
