"""Attachment scores. Where the words differ they are F1 scores, as in the CoNLL 2018 shared task."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..trees.dependency import DependencySentence
from ..trees.punctuation import PUNCTUATION_LABELS
from .alignment import Segmentation, Sentence, Token, passages, percent

Arc = tuple[int | None, str]  # A word's head and label.
ArcPair = tuple[Arc | None, Arc | None]  # Gold and predicted. A word that only one side has lacks the other.

_MULTIWORD_ROW = re.compile(r"(\d{1,9})-(\d{1,9})\t([^\t]+)")


@dataclass
class AttachmentCounts:
    words: int = 0  # Gold ones.
    right_heads: int = 0
    right_arcs: int = 0  # Both head and label.
    predicted_words: int = 0

    def add(self, arcs: Iterable[ArcPair], with_punctuation: bool = False) -> None:
        """The gold label tells what is punctuation, where there is one."""
        for gold, found in arcs:
            if (arc := gold or found) and (with_punctuation or arc[1] not in PUNCTUATION_LABELS):
                self.words += gold is not None
                self.predicted_words += found is not None
                self.right_heads += gold is not None and found is not None and found[0] == gold[0]
                self.right_arcs += found == gold

    def scores(self) -> dict[str, float]:
        words = self.words + self.predicted_words
        return {"uas": percent(2 * self.right_heads, words), "las": percent(2 * self.right_arcs, words)}


def sentence_arcs(gold: DependencySentence, predicted: DependencySentence) -> Iterator[ArcPair]:
    """Of two sentences with the same words."""
    return zip(
        zip(gold.checked_heads(), gold.labels, strict=True),
        zip(predicted.heads, predicted.labels, strict=True),
        strict=True,
    )


def aligned_arcs(
    gold: Mapping[int, Arc], predicted: Mapping[int, Arc], gold_of: Mapping[int, int]
) -> Iterator[ArcPair]:
    """Of arcs by word. `gold_of` gives the gold word that a predicted one is. The head -1 is the root's."""
    unpaired = dict(gold)
    for word, (head, label) in predicted.items():
        found = head if head is None or head == -1 else gold_of.get(head), label
        yield unpaired.pop(gold_of.get(word, -1), None), found
    for arc in unpaired.values():
        yield arc, None


def score_dependencies(
    gold: Iterable[DependencySentence],
    predicted: Iterable[DependencySentence],
    with_punctuation: bool = False,
    with_subtypes: bool = True,
) -> dict[str, float]:
    """The two may divide their text into other words and sentences."""
    counts, segmentation, n_sentences = AttachmentCounts(), Segmentation(), 0
    for passage in passages(map(_sentence, gold), map(_sentence, predicted)):
        for sentence in passage.gold:
            sentence.checked_heads()
        right, found = _arcs(passage.gold, with_subtypes), _arcs(passage.predicted, with_subtypes)
        counts.add(aligned_arcs(right, found, passage.gold_of), with_punctuation)
        segmentation.add(passage)
        n_sentences += len(passage.gold)
    return {**counts.scores(), **segmentation.scores(), "sentences": n_sentences}


def _sentence(sentence: DependencySentence) -> Sentence[DependencySentence]:
    rows = filter(None, map(_MULTIWORD_ROW.match, sentence.lines))
    multiword_tokens = {
        int(row[1]) - 1: Token(row[3], int(row[2]) - int(row[1]) + 1)
        for row in rows
        if int(row[1]) < int(row[2]) <= len(sentence.words)
    }
    return Sentence(sentence, sentence.words, sentence.source, multiword_tokens)


def _arcs(sentences: list[DependencySentence], with_subtypes: bool) -> dict[int, Arc]:
    arcs: list[Arc] = []
    for sentence in sentences:
        start = len(arcs)
        arcs += [
            (
                head if head is None or head < 0 else start + head,
                label if with_subtypes else label.split(":")[0],
            )
            for head, label in zip(sentence.heads, sentence.labels, strict=True)
        ]
    return dict(enumerate(arcs))
