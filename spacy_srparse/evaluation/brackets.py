"""Labelled bracket scores, by the conventions of EVALB with Collins's parameters.

The root is no bracket, words whose gold tag is punctuation are left out, and PRT counts as ADVP.
Unlike EVALB, this sets no limit on length and skips no sentence.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import zip_longest
from operator import add
from typing import NamedTuple

from ..errors import SrparseError
from ..trees.punctuation import PUNCTUATION_TAGS
from ..trees.tree import Tree

_EQUIVALENT_LABELS = {"PRT": "ADVP"}


class Counts(NamedTuple):
    """What the scores are computed from, for one sentence or a sum of them. `words` omits punctuation."""

    matched: int = 0
    gold: int = 0
    predicted: int = 0
    exact_matches: int = 0
    words: int = 0
    right_tags: int = 0
    sentences: int = 0
    gapped_matched: int = 0
    gapped_gold: int = 0
    gapped_predicted: int = 0

    def __add__(self, other: Counts) -> Counts:  # type: ignore[override]
        return Counts(*map(add, self, other))

    def scores(self) -> dict[str, float]:
        """Percentages, 0 where there is nothing to count, and the number of sentences."""
        gapped = {
            "disc_precision": _percent(self.gapped_matched, self.gapped_predicted),
            "disc_recall": _percent(self.gapped_matched, self.gapped_gold),
            "disc_f1": _percent(2 * self.gapped_matched, self.gapped_gold + self.gapped_predicted),
        }
        return {
            "precision": _percent(self.matched, self.predicted),
            "recall": _percent(self.matched, self.gold),
            "f1": _percent(2 * self.matched, self.gold + self.predicted),
            **(gapped if self.gapped_gold or self.gapped_predicted else {}),
            "exact_match": _percent(self.exact_matches, self.sentences),
            "tag_accuracy": _percent(self.right_tags, self.words),
            "sentences": self.sentences,
        }


def bracket_counts(gold: Tree, predicted: Tree) -> Counts:
    """Compare two cleaned trees over the same number of words."""
    gold_leaves, predicted_leaves = gold.leaves(), predicted.leaves()
    if len(gold_leaves) != len(predicted_leaves):
        raise SrparseError(
            f"The gold tree{_origin(gold)} has {len(gold_leaves)} words "
            f"and the predicted tree{_origin(predicted)} has {len(predicted_leaves)}"
        )
    scored = [position for position, leaf in enumerate(gold_leaves) if leaf.label not in PUNCTUATION_TAGS]
    gold_words = [gold_leaves[position] for position in scored]
    predicted_words = [predicted_leaves[position] for position in scored]
    gold_brackets = brackets(gold, {leaf: 1 << position for position, leaf in enumerate(gold_words)})
    predicted_brackets = brackets(
        predicted, {leaf: 1 << position for position, leaf in enumerate(predicted_words)}
    )
    right_tags = sum(a.label == b.label for a, b in zip(gold_words, predicted_words, strict=True))
    return compare_brackets(gold_brackets, predicted_brackets) + Counts(
        words=len(scored), right_tags=right_tags
    )


def compare_brackets(gold: Counter[tuple[str, int]], predicted: Counter[tuple[str, int]]) -> Counts:
    return Counts(
        matched=(gold & predicted).total(),
        gold=gold.total(),
        predicted=predicted.total(),
        exact_matches=int(gold == predicted),
        sentences=1,
        gapped_matched=_count_gapped(gold & predicted),
        gapped_gold=_count_gapped(gold),
        gapped_predicted=_count_gapped(predicted),
    )


def _count_gapped(found: Counter[tuple[str, int]]) -> int:
    # Adding its lowest bit to a mask clears the first run of ones. Any that are left lie past a gap.
    return sum(count for (_, mask), count in found.items() if (mask + (mask & -mask)) & mask)


def score_trees(gold: Iterable[Tree], predicted: Iterable[Tree]) -> dict[str, float]:
    """Scores over all brackets of all sentences. The trees must be cleaned, and in step."""
    total = Counts()
    for number, (gold_tree, predicted_tree) in enumerate(zip_longest(gold, predicted), 1):
        if difference := _difference(gold_tree, predicted_tree):
            raise SrparseError(f"Gold and predicted trees are out of step at sentence {number}: {difference}")
        total += bracket_counts(gold_tree, predicted_tree)
    return total.scores()


def brackets(tree: Tree, word_masks: dict[Tree, int]) -> Counter[tuple[str, int]]:
    """Each phrase's label and its set of words, as a bit mask, so that a phrase may have gaps."""
    masks = dict(word_masks)
    found = []
    for node in tree.postorder():
        if node.word is None and node is not tree:
            mask = 0
            for child in node.children:
                mask |= masks.pop(child, 0)
            if mask:
                masks[node] = mask
                found.append((_EQUIVALENT_LABELS.get(node.label, node.label), mask))
    return Counter(found)


def _difference(gold: Tree | None, predicted: Tree | None) -> str | None:
    """Why the two trees are not of the same sentence, or None if they are."""
    if gold is None:
        return f"the gold trees have ended, but there is another predicted one{_origin(predicted)}"
    if predicted is None:
        return f"the predicted trees have ended, but there is another gold one{_origin(gold)}"
    pairs = zip_longest(*([leaf.word for leaf in tree.leaves()] for tree in (gold, predicted)))
    for number, pair in enumerate(pairs, 1):
        if pair[0] != pair[1]:
            gold_word, predicted_word = ("missing" if word is None else repr(word) for word in pair)
            return (
                f"word {number} is {gold_word} in the gold tree{_origin(gold)} "
                f"and {predicted_word} in the predicted tree{_origin(predicted)}"
            )
    return None


def _origin(tree: Tree | None) -> str:
    source = tree.info.get("source") if tree and tree.info else None
    return f" ({source})" if source else ""


def _percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0
