"""Translations, one a line, and word alignments in the Pharaoh format: `0-0 1-2`, source first, from 0."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from ..errors import FormatError, SrparseError
from ..trees.dependency import DependencySentence
from .aligner import Aligner
from .aligner import align as by_eflomal
from .decoding import StrPath, read_lines, source_name

MAX_TARGETS = 10**9
_LINK = re.compile(r"(\d{1,9})-(\d{1,9})", re.ASCII)
_LINKS = re.compile(r"\s*(?:\d{1,9}-\d{1,9}(?:\s+|$))*", re.ASCII)


class ParallelText(NamedTuple):
    """Where a treebank's translations come from, other than its own comments."""

    translations: StrPath | None = None
    alignments: StrPath | None = None
    align: bool = False  # Also align the translations in comments.
    encoding: str | None = None
    skips_blank_lines: bool = False  # Otherwise one is a sentence without a translation, or without links.
    aligner: Aligner = by_eflomal

    @property
    def is_given(self) -> bool:
        return bool(self.translations or self.alignments or self.align)

    def attach(self, sentences: Iterable[DependencySentence]) -> Iterator[DependencySentence]:
        if self.translations:
            pairs = self._beside(sentences, self.translations, has_links=False)
            sentences = (
                _bare(each, translation=line.split() or None, alignment=None) for each, line, _ in pairs
            )
        if self.alignments:
            return (_linked(*each) for each in self._beside(sentences, self.alignments, has_links=True))
        return iter(_aligned(list(sentences), self.aligner) if self.translations or self.align else sentences)

    def _beside(
        self, sentences: Iterable[DependencySentence], path: StrPath, has_links: bool
    ) -> Iterator[tuple[DependencySentence, str, str]]:
        """Each sentence, its line, and where that is."""
        lines: Iterator[tuple[int, str]] = enumerate(read_lines(path, self.encoding), 1)
        lines = (each for each in lines if each[1].strip() or not self.skips_blank_lines)
        name, number, advice = source_name(path), 0, ""
        for count, (sentence, found) in enumerate(
            zip_longest(sentences, _without_title(lines) if has_links else lines), 1
        ):
            if found is None:
                raise FormatError(
                    f"the file ends, but sentence {count} ({sentence.source}) needs a line", name, number + 1
                )
            number, line = found
            if sentence is None and line.strip():
                cause = advice or ("" if has_links else "; is there a title above the translations?")
                raise FormatError(
                    f"this line has no sentence, since the source has fewer{cause}", name, number
                )
            if not line.strip():
                advice = "; blank lines count as sentences, unless you give --skip-blank-lines"
            if sentence is not None:
                yield sentence, line, f"{name}:{number}"


def parse_links(alignment: Any, n_source: int, n_target: int | None) -> list[tuple[int, int]]:
    """Pharaoh text or pairs, checked against the lengths of the two sides."""
    if isinstance(alignment, str):
        if not _LINKS.fullmatch(alignment):
            wrong = next((word for word in alignment.split() if not _LINK.fullmatch(word)), alignment)
            raise SrparseError(f"The link {wrong!r} is not of the form 3-4.")
        numbers = list(map(int, alignment.replace("-", " ").split()))
        links = list(zip(numbers[::2], numbers[1::2], strict=True))
    else:
        try:
            links = [(operator.index(word), operator.index(target)) for word, target in alignment]
        except (TypeError, ValueError):
            raise SrparseError(
                f"An alignment is Pharaoh text or pairs of integers, not {alignment!r}."
            ) from None
    limit = MAX_TARGETS if n_target is None else n_target
    for word, target in links:
        if not (0 <= word < n_source and 0 <= target < limit):
            sides = f"{n_source} words" + ("" if n_target is None else f" and the translation {n_target}")
            raise SrparseError(
                f"The link {word}-{target} is out of range: the source has {sides}, counted from 0."
            )
    return links


def _without_title(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Prose above the first links goes, with the blank lines around it."""
    blanks: list[tuple[int, str]] = []
    has_title = False
    for number, line in lines:
        if _LINK.match(line.lstrip()):
            return chain([] if has_title else blanks, [(number, line)], lines)
        blanks.append((number, line))
        has_title = has_title or bool(line.strip())
    return iter(blanks)


def _bare(sentence: DependencySentence, **changes: Any) -> DependencySentence:
    """With the changes, and without the comments that they outdate."""
    outdated = re.compile(rf"#\s*(?:{'|'.join(changes)})\s*=")
    return replace(sentence, lines=[line for line in sentence.lines if not outdated.match(line)], **changes)


def _linked(sentence: DependencySentence, line: str, where: str) -> DependencySentence:
    try:
        n_target = None if sentence.translation is None else len(sentence.translation)
        return _bare(sentence, alignment=parse_links(line, len(sentence.words), n_target) or None)
    except SrparseError as error:
        raise FormatError.at(where, str(error)) from None


def _aligned(sentences: list[DependencySentence], aligner: Aligner) -> list[DependencySentence]:
    """Links go to the pairs that have none. eflomal also learns from the others."""
    wanted = [number for number, each in enumerate(sentences) if each.translation and not each.alignment]
    if not wanted:
        return sentences
    if aligner is by_eflomal:
        wanted = [number for number, each in enumerate(sentences) if each.translation]
    pairs = [(sentences[number].words, _as_written(sentences[number].translation or [])) for number in wanted]
    for number, (translation, links) in zip(wanted, aligner(pairs), strict=True):
        if not (sentence := sentences[number]).alignment:
            split = {} if translation == sentence.translation else {"translation": translation}
            sentences[number] = _bare(sentence, alignment=links, **split)
    return sentences


def _as_written(translation: list[str]) -> str | list[str]:
    """A file's line may be plain text, which an aligner splits better than white space does."""
    line = " ".join(translation)
    return line if line.split() == translation else translation
