"""Sentences with their tags and any of the three parsers' trees, and the files that hold them."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import srsly
from numpy.typing import NDArray

from spacy_srparse.kernels.systems.alignment import COLUMNS, link_columns
from spacy_srparse.parsers.dependency.reranker import TARGETS
from spacy_srparse.trees.analysis import Analysis


class ParsedSentence(NamedTuple):
    words: Sequence[str]
    tags: Sequence[str]
    analyses: Mapping[str, Analysis]  # By the parser's name.
    links: Sequence[Sequence[int]] = ()  # To the words of a translation.

    def targets(self) -> NDArray[np.uint32]:
        """The links, as the reranker reads them."""
        table = link_columns(np.array([0, len(self.words)], np.int32), np.array(self.links, np.int32))
        return table[:, COLUMNS.index(TARGETS)]


def write_sentences(sentences: Iterable[ParsedSentence], path: Path) -> None:
    """The file appears whole or not at all."""
    rows = [
        [each.words, each.tags, {name: list(tree) for name, tree in each.analyses.items()}, each.links]
        for each in sentences
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    srsly.write_msgpack(unfinished := path.with_suffix(".unfinished"), rows)
    unfinished.replace(path)


def read_sentences(path: Path) -> list[ParsedSentence]:
    return [
        ParsedSentence(words, tags, {name: Analysis(*tree) for name, tree in analyses.items()}, links)
        for words, tags, analyses, links in srsly.read_msgpack(path)
    ]
