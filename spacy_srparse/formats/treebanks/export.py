"""NeGra's export format (Brants 1997). Version 4 adds a column of lemmas to version 3.

#BOS 1
Eulen   Eule   NN      Nom.Pl   SB   500
rufen   rufen  VVFIN   3.Pl     HD   500
#500    --     S       --       --   0
#EOS 1
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from ...errors import FormatError
from ...trees.tree import Tree
from ..notices import Skipped
from . import ptb
from .distinct_ids import DistinctNumbers
from .functions import has_whole_labels, label_and_edge
from .node_tables import (
    BLANK,
    VIRTUAL_ROOT,
    annotated,
    assemble,
    in_sentence,
    info,
    numbered,
    secondary_edges,
)

_BEGIN = re.compile(r"#BOS[ \t]+(\S+)(?: %% id=(\S+))?")
_NUMBER = re.compile(r"s?([0-9]{1,18})")
_ROW = re.compile(r"#(?:BO[ST]|EO[ST]|FORMAT)|-?\d+\s|(?:\S+\s+){4,}\d+\s*(?:%%|$)")
_END = re.compile(r"#EOS(?:[ \t]+\S+)?[ \t]*(?:%%.*)?$")
_SEPARATOR = re.compile(r"[ \t]+")
_SPACE = re.compile(r"\s")


def recognise(lines: list[str]) -> bool:
    return any(_BEGIN.match(line) or line.startswith(("#FORMAT ", "#BOT ")) for line in lines)


def is_data(line: str) -> bool:
    return _ROW.match(line) is not None


def read(lines: Iterable[str], source: str) -> Iterator[Tree]:
    """What stands outside the sentences, the header's tables too, is passed over."""
    rows: list[list[str]] = []
    name, start = None, 0
    outside, in_table = Skipped(source, "line", "outside the sentences"), False
    for number, line in enumerate(lines, 1):
        line = line.strip(" \t")
        fields = _SEPARATOR.split(line)
        if name is None:
            if begin := _BEGIN.match(line):
                name, start, rows = begin[2] or begin[1], number, []
            elif _END.match(line):
                raise FormatError("#EOS without a #BOS before it", source, number)
            elif line.startswith(("#BOT", "#EOT")):
                in_table = line.startswith("#BOT")
            elif line and not in_table and not line.startswith(("#", "%%")):
                outside.add(number)
        elif _END.match(line):
            yield _tree(rows, name, f"{source}:{start}")
            name = None
        elif fields[0] == "#BOS":
            raise FormatError(f"sentence {name} has no #EOS before line {number}", source, start)
        elif line and not (line.startswith("%%") and not (len(fields) > 4 and fields[-1].isdecimal())):
            row = fields[
                : next((i for i, field in enumerate(fields) if i > 4 and field.startswith("%%")), None)
            ]
            if len(row) < 5 or not row[-1].isdecimal():
                raise FormatError(
                    "expected word, lemma (in version 4), tag, morphology, edge and parent", source, number
                )
            rows.append(row if len(row) % 2 == 0 else [row[0], BLANK, *row[1:]])
    if name is not None:
        raise FormatError(f"sentence {name} has no #EOS", source, start)
    if start:
        outside.report()


def write(trees: Iterable[Tree], version: int = 4) -> Iterator[str]:
    yield f"#FORMAT {version}\n"
    used = DistinctNumbers()
    for tree in trees:
        leaves, numbers = numbered(tree)
        # The format's ids are numbers. Any other goes into a comment.
        given, is_whole = _SPACE.sub("_", info(tree, "id", "")), has_whole_labels(tree)
        wanted = int(match[1]) if (match := _NUMBER.fullmatch(given)) else None
        name = used.take(wanted)
        yield f"#BOS {name}\n" if name == wanted or not given else f"#BOS {name} %% id={given}\n"
        for node in (*leaves, *(node for node, number in numbers.items() if number)):
            lemma = [info(node, "lemma")] if version == 4 else []
            label, edge = label_and_edge(node, is_whole)
            edges = [
                (edge or BLANK, numbers.get(node.parent or tree, 0)),
                *secondary_edges(node, numbers),
            ]
            fields = [node.word or f"#{numbers[node]}", *lemma, label or BLANK, info(node, "morph")]
            fields += [str(field) for each in edges for field in each]
            yield "\t".join(_SPACE.sub(lambda space: ptb.escape(space[0]), field) for field in fields) + "\n"
        yield f"#EOS {name}\n"


def _tree(rows: list[list[str]], name: str, where: str) -> Tree:
    root = annotated(Tree(VIRTUAL_ROOT), id=name, source=where)
    # A word can look like a phrase's number, but no edge leads to it, or a later row has that number too.
    last_rows = {row[0]: index for index, row in enumerate(rows)}
    phrase_rows = {last_rows.get(f"#{parent}") for row in rows for parent in row[5::2]}
    nodes, parents, secondary, n_words = {"0": root}, {}, [], 0
    for index, (word, lemma, label, morph, edge, parent, *further) in enumerate(rows):
        is_phrase = index in phrase_rows or (len(nodes) - 1 > n_words and word[1:].isdecimal())
        key = word[1:] if is_phrase else f"word {index}"
        if key in nodes:
            raise FormatError.at(where, f"sentence {name}: the number {word} is used twice")
        node = Tree(label) if is_phrase else Tree(label, word=_unescape(word), index=n_words)
        n_words += not is_phrase
        nodes[key], parents[key] = annotated(node, lemma=_unescape(lemma), morph=morph, edge=edge), parent
        secondary += [(key, *each) for each in zip(further[::2], further[1::2], strict=True)]
    with in_sentence(name, where):
        return assemble(root, nodes, parents, secondary)


def _unescape(word: str) -> str:
    return ptb.unescape(word) if "-U+" in word else word
