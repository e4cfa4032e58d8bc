"""CoNLL-U and CoNLL-X: a word a line, in ten columns. One reader serves both."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ...errors import FormatError, SrparseError
from ...trees.dependency import DependencySentence
from ..notices import Skipped
from ..parallel import parse_links

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
_ROW = re.compile(r"\d+(?:[-.]\d+)?\t")
_FIRST_WORD = re.compile(r"1(?:\t[^\t]*){7,}")
# Treebanks also have remarks such as "# alignment = manual", which are no links.
_PARALLEL = re.compile(r"#\s*(translation|alignment(?=\s*=\s*(?:\d+[^\w\s.]\d|$)))\s*=(.*)")
_LINE_BREAKERS = re.compile(r"[\t\r\n]")


def recognise(lines: list[str]) -> bool:
    return any(map(_FIRST_WORD.fullmatch, lines))


def is_data(line: str) -> bool:
    return _ROW.match(line) is not None


def read(lines: Iterable[str], source: str) -> Iterator[DependencySentence]:
    block: list[tuple[int, str]] = []
    in_header, header = True, Skipped(source, "line", "above the first sentence")
    for number, raw_line in enumerate(chain(lines, [""]), 1):
        line = raw_line.strip(" \t")
        if line.startswith("#") or _ROW.match(line):
            if in_header and not line.startswith("#"):
                in_header = False
                header.report()
            block.append((number, line))
        elif line and in_header:
            header.add(number)
        elif line:
            raise FormatError(
                f"expected a comment, or columns between tabs, found {line[:40]!r}", source, number
            )
        # Comments that stand alone go with the sentence after them.
        elif not in_header and block and not block[-1][1].startswith("#"):
            yield _sentence(block, source)
            block = []


def write_conllu(sentences: Iterable[DependencySentence]) -> Iterator[str]:
    for sentence in sentences:
        lines = sentence_lines(sentence)
        stated = {match[1] for line in lines if (match := _PARALLEL.match(line))}
        added = []
        if sentence.translation is not None and "translation" not in stated:
            added.append(f"# translation = {' '.join(sentence.translation)}")
        if sentence.alignment is not None and "alignment" not in stated:
            added.append(
                f"# alignment = {' '.join(f'{word}-{target}' for word, target in sentence.alignment)}"
            )
        n_comments = next(index for index, line in enumerate(lines) if not line.startswith("#"))
        rows = [line.split("\t") for line in lines[n_comments:]]
        # CoNLL-X keeps a second head where CoNLL-U has its enhanced graph.
        rows = [[*row[:DEPS], "_", "_"] if len(row) == 10 and row[DEPS].isdigit() else row for row in rows]
        yield "\n".join([*lines[:n_comments], *added, *map("\t".join, rows), "", ""])


def write_conllx(sentences: Iterable[DependencySentence]) -> Iterator[str]:
    """Without what the format has no place for: comments, multiword tokens, empty nodes, DEPS and MISC."""
    for sentence in sentences:
        rows = [row for line in sentence_lines(sentence) if (row := line.split("\t"))[ID].isdigit()]
        rows = [row if row[DEPS].isdigit() else [*row[:DEPS], "_", "_"] for row in rows]
        yield "\n".join([*map("\t".join, rows), "", ""])


def with_sentence_ids(written: Iterable[str]) -> Iterator[str]:
    """Numbers the written sentences that come from text, and so open with it."""
    for number, sentence in enumerate(written, 1):
        is_bare = sentence.startswith("# text = ") and "\n# sent_id" not in sentence
        yield f"# sent_id = {number}\n{sentence}" if is_bare else sentence


def _sentence(block: list[tuple[int, str]], source: str) -> DependencySentence:
    rows: list[list[str]] = []
    numbers, comments, lines = [], {}, []
    for number, line in block:
        row = line.split("\t")
        if match := _PARALLEL.match(line):
            comments[match[1]] = (number, match[2])
        elif not line.startswith("#"):
            if len(row) not in (8, 10):
                raise FormatError(f"expected 10 columns between tabs, found {len(row)}", source, number)
            row += ["_"] * (10 - len(row))
        lines.append("\t".join(row))
        if row[ID].isdigit():
            if row[ID] != str(len(rows) + 1) or not row[FORM].strip():
                raise FormatError(
                    f"expected word {len(rows) + 1}, or a blank line before this one", source, number
                )
            rows.append(row)
            numbers.append(number)
    if not rows:
        raise FormatError("this sentence has no words", source, block[0][0])
    for number, row in zip(numbers, rows, strict=True):
        if row[HEAD] != "_" and not (row[HEAD].isdecimal() and int(row[HEAD]) <= len(rows)):
            raise FormatError(f"the head {row[HEAD]!r} is no word of this sentence", source, number)
    translation = comments["translation"][1].split() if "translation" in comments else None
    alignment = None
    if "alignment" in comments:
        number, text = comments["alignment"]
        try:
            alignment = parse_links(text, len(rows), None if translation is None else len(translation))
        except SrparseError as error:
            raise FormatError(str(error), source, number) from None
    tags, pos, features, labels = (
        [row[column] * (row[column] != "_") for row in rows] for column in (XPOS, UPOS, FEATS, DEPREL)
    )
    heads = [None if row[HEAD] == "_" else int(row[HEAD]) - 1 for row in rows]
    where = f"{source}:{block[0][0]}"
    words, lemmas = [row[FORM] for row in rows], [row[LEMMA] * (row[LEMMA] != "_") for row in rows]
    return DependencySentence(
        *(words, tags, pos, features, heads, labels, translation, alignment, where, lines),
        lemmas=lemmas if any(lemmas) else None,
    )


def sentence_lines(sentence: DependencySentence) -> list[str]:
    """The sentence's own lines, or new ones, with its present heads and labels."""
    lines, arcs = [], zip(sentence.heads, sentence.labels, strict=True)
    for line in sentence.lines or _new_lines(sentence):
        row = line.split("\t")
        if row[ID].isdigit():
            head, label = next(arcs)
            row[HEAD], row[DEPREL] = "_" if head is None else str(head + 1), label or "_"
        lines.append("\t".join(row))
    return lines


def _new_lines(sentence: DependencySentence) -> Iterator[str]:
    spaces = sentence.spaces or [True] * len(sentence.words)
    words = [_LINE_BREAKERS.sub(" ", word) for word in sentence.words]
    yield "# text = " + "".join(word + " " * space for word, space in zip(words, spaces, strict=True)).strip()
    for index, word in enumerate(words):
        known = (sentence.pos[index], sentence.tags[index], sentence.features[index])
        misc = "_" if spaces[index] or index + 1 == len(words) else "SpaceAfter=No"
        lemma = _LINE_BREAKERS.sub(" ", sentence.lemmas[index]) if sentence.lemmas else ""
        yield "\t".join(
            [str(index + 1), word, lemma or "_", *(each or "_" for each in known), "_", "_", "_", misc]
        )
