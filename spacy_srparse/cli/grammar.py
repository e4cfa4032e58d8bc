"""`srparse parse --grammar`."""

import argparse
import re
import sys
import warnings
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import Any

import spacy

from ..errors import SrparseError
from ..formats import atomic_output
from ..formats.decoding import read_lines, source_name
from ..jobs.inputs import read_inputs
from ..jobs.job import Job, Line, RowText
from ..jobs.tokenizing import tokenized
from ..parsers.context_free.derivations import brackets, derivations, steps
from ..parsers.context_free.grammar import ContextFreeGrammar, read_grammar
from ..parsers.context_free.search import NoParse, build_forest
from ..parsers.trace import table
from ..trees.tree import Tree
from .options import reading_of

_PIECES = re.compile(r"\w+(?:['’-]\w+)*|\S")
_FOR_MODELS = (
    "parser",
    "beam",
    "gold_tags",
    "output_dir",
    "scheduler",
    "translations",
    "alignments",
    "align",
    "aligner",
    "function_tags",
)


def run(arguments: argparse.Namespace) -> None:
    """Every parse, one a line, and a blank line after each sentence."""
    for name in _FOR_MODELS:
        if getattr(arguments, name):
            raise SrparseError(f"--{name.replace('_', '-')} does not go with --grammar.")
    if arguments.model != "en" or arguments.output_format not in (None, "ptb"):
        raise SrparseError("--grammar uses no --model, and writes brackets only.")
    grammar = read_grammar(read_lines(arguments.grammar, arguments.encoding), source_name(arguments.grammar))
    n_failed = 0
    with atomic_output(arguments.output) as stream:
        for source in arguments.files or ["-"]:
            for number, words in enumerate(_sentences(source, grammar, arguments), 1):
                where = f"{source_name(source)}, sentence {number}"
                try:
                    found = derivations(grammar, build_forest(grammar, words), len(words))
                except NoParse as error:
                    print(f"srparse: error: {where}: {error}", file=sys.stderr)
                    found, n_failed = iter(()), n_failed + 1
                for each in islice(found, arguments.max_parses):
                    stream.write(table(steps(each, words)) * arguments.trace + brackets(each) + "\n")
                stream.write("\n")
                if next(found, None) is not None:
                    warnings.warn(
                        f"{where} has more parses than --max-parses {arguments.max_parses}", stacklevel=1
                    )
        if n_failed:
            raise SrparseError(f"{n_failed} sentence{' has' if n_failed == 1 else 's have'} no parse.")


def _sentences(
    source: str, grammar: ContextFreeGrammar, arguments: argparse.Namespace
) -> Iterator[list[str]]:
    """Text is a sentence a line, unless it is said to be prose."""
    reading = reading_of(arguments)._replace(default_format="lines")
    given: Any
    for given in read_inputs(source, reading, Job()):
        if isinstance(given, bytes):
            raise SrparseError("--grammar reads text and treebanks, not .spacy files.")
        if isinstance(given, str | Line | RowText):
            for text in [given.text] if isinstance(given, Line) else _split(given):
                yield [piece for word in text.split() for piece in _pieces(word, grammar)]
        else:
            yield [leaf.word or "" for leaf in given.leaves()] if isinstance(given, Tree) else given.words


def _pieces(word: str, grammar: ContextFreeGrammar) -> list[str]:
    """Punctuation is split off, where the grammar does not know the word with it."""
    return [word] if word in grammar.words else _PIECES.findall(word)


def _split(prose: str | RowText) -> list[str]:
    nlp, paragraphs = _splitter(), [prose] if isinstance(prose, str) else prose.paragraphs
    return [sentence.text for text in paragraphs for sentence in nlp(tokenized(nlp.tokenizer, text)).sents]


@cache
def _splitter() -> spacy.Language:
    nlp = spacy.blank("en")
    nlp.add_pipe("sr_sentencizer")
    return nlp
