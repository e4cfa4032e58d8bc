"""Attachment scores. Labels are compared with their subtypes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest

from ..errors import SrparseError
from ..trees.dependency import DependencySentence
from ..trees.punctuation import PUNCTUATION_LABELS

Arc = tuple[int | None, str]  # A word's head and label.


@dataclass
class AttachmentCounts:
    words: int = 0
    right_heads: int = 0
    right_arcs: int = 0  # Both head and label.

    def add(self, arcs: Iterable[tuple[Arc, Arc | None]], with_punctuation: bool = False) -> None:
        """Count each word's gold arc against its predicted one, if it has one."""
        for gold, found in arcs:
            if with_punctuation or gold[1] not in PUNCTUATION_LABELS:
                self.words += 1
                self.right_heads += found is not None and found[0] == gold[0]
                self.right_arcs += found == gold


def sentence_arcs(gold: DependencySentence, predicted: DependencySentence) -> Iterator[tuple[Arc, Arc]]:
    return zip(
        zip(gold.checked_heads(), gold.labels, strict=True),
        zip(predicted.heads, predicted.labels, strict=True),
        strict=True,
    )


def score_dependencies(
    gold: Iterable[DependencySentence],
    predicted: Iterable[DependencySentence],
    with_punctuation: bool = False,
) -> dict[str, float]:
    counts, number = AttachmentCounts(), 0
    for number, (right, found) in enumerate(zip_longest(gold, predicted), 1):
        if right is None or found is None or right.words != found.words:
            raise SrparseError(
                f"Gold and predicted sentences are out of step at sentence {number}: "
                f"the gold file has {_describe(right)}, and the predicted one {_describe(found)}"
            )
        counts.add(sentence_arcs(right, found), with_punctuation)
    return {
        "uas": 100 * counts.right_heads / max(1, counts.words),
        "las": 100 * counts.right_arcs / max(1, counts.words),
        "sentences": number,
    }


def _describe(sentence: DependencySentence | None) -> str:
    return "no more" if sentence is None else f"{' '.join(sentence.words)[:200]!r} ({sentence.source})"
