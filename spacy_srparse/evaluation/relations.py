"""Labelled precision and recall of predicate-argument relations."""

from collections.abc import Hashable, Iterable
from itertools import zip_longest

from ..errors import SrparseError
from ..trees.relations import RelationSentence


def score_relations(pairs: Iterable[tuple[Iterable[Hashable], Iterable[Hashable]]]) -> dict[str, float]:
    """From each sentence's gold and predicted tuples to `lp`, `lr` and `lf`, from 0 to 100."""
    n_right = n_gold = n_predicted = 0
    for gold, predicted in ((set(first), set(second)) for first, second in pairs):
        n_right += len(gold & predicted)
        n_gold += len(gold)
        n_predicted += len(predicted)
    return {
        "lp": 100 * n_right / max(1, n_predicted),
        "lr": 100 * n_right / max(1, n_gold),
        "lf": 200 * n_right / max(1, n_gold + n_predicted),
    }


def score_sentences(
    gold: Iterable[RelationSentence], predicted: Iterable[RelationSentence]
) -> dict[str, float]:
    pairs, statuses = [], []
    for number, (first, second) in enumerate(zip_longest(gold, predicted), 1):
        if first is None or second is None or first.words != second.words:
            texts = [repr(" ".join(each.words)[:80]) if each else "no more" for each in (first, second)]
            raise SrparseError(f"The files differ at sentence {number}: {texts[0]} against {texts[1]}.")
        pairs.append((map(tuple, first.relations), map(tuple, second.relations)))
        statuses.append(second.status)
    return {
        "sentences": len(pairs),
        **score_relations(pairs),
        "dead_ends": statuses.count("dead-end"),
        "non_sentential": statuses.count("non-sentential"),
    }
