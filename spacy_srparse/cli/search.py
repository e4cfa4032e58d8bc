"""Find the nodes that match a Tregex pattern, in treebanks or in text."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from ..errors import SrparseError
from ..formats import atomic_output
from ..formats.decoding import source_name
from ..formats.treebanks import discbracket, ptb
from ..patterns.matching import Found
from ..patterns.syntax import compile_pattern
from ..trees.gaps import blocks, has_gap
from ..trees.tree import Tree
from . import analyses
from .draw import names_no_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pattern", metavar="PATTERN", help="such as 'NP < PP'")
    analyses.add_arguments(parser)
    parser.add_argument(
        "--output-format",
        "--format",
        choices=("brackets", "words", "jsonl"),
        help="a line for each match (default: brackets)",
    )
    parser.add_argument("--count", action="store_true", help="print only the number of matches")


def run(arguments: argparse.Namespace) -> None:
    if not arguments.output_format and names_no_text(arguments.output):
        raise SrparseError(
            f"{arguments.output}: search writes lines of text, as brackets, words or jsonl. "
            "For a picture, give its brackets to `srparse draw`."
        )
    with atomic_output(arguments.output) as stream:
        if arguments.count:
            print(sum(1 for _ in _matches(arguments)), file=stream)
            return
        for place, (node, named) in _matches(arguments):
            if arguments.output_format == "jsonl":
                described = {
                    **place,
                    **_described(node),
                    "named": {name: _described(named[name]) for name in named},
                }
                print(json.dumps(described, ensure_ascii=False), file=stream)
            else:
                show = _words if arguments.output_format == "words" else _brackets
                print(
                    show(node),
                    *(f"{name}={show(each)}" for name, each in named.items()),
                    sep="\t",
                    file=stream,
                )


def _matches(arguments: argparse.Namespace) -> Iterator[tuple[dict[str, Any], Found]]:
    pattern = compile_pattern(arguments.pattern)
    for source in arguments.files or ["-"]:
        for number, tree in enumerate(analyses.read(source, arguments), 1):
            if not isinstance(tree, Tree):
                raise SrparseError(
                    f"{source_name(source)}: patterns search phrases, and these analyses have none."
                )
            origin = {key: value for key, value in (tree.info or {}).items() if key in ("id", "row")}
            place = {"file": source_name(source), "sentence": number, **origin}
            yield from ((place, each) for each in pattern.search(tree))


def _described(node: Tree) -> dict[str, Any]:
    positions = [leaf.index for leaf in node.leaves()]
    return {"label": node.label, "words": _words(node), "positions": positions, "tree": _brackets(node)}


def _words(node: Tree) -> str:
    return " … ".join(" ".join(leaf.word or "" for leaf in block) for block in blocks(node))


def _brackets(node: Tree) -> str:
    return discbracket.to_string(node) if has_gap(node) else ptb.to_string(node)
