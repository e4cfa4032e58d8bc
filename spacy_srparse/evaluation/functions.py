"""Scores of function tags and edge labels, over the phrases that a parse has right (Blaheta and Charniak 2000)."""

from collections import Counter
from collections.abc import Iterable

from .alignment import percent


class FunctionCounts:
    def __init__(self) -> None:
        self.gold: Counter[str] = Counter()
        self.predicted: Counter[str] = Counter()
        self.matched: Counter[str] = Counter()

    def add(self, gold: Iterable[str], predicted: Iterable[str]) -> None:
        """Count the tags of one phrase."""
        right, found = set(gold), set(predicted)
        self.gold.update(right)
        self.predicted.update(found)
        self.matched.update(right & found)

    def scores(self) -> dict[str, float]:
        """In all, and for each gold tag, the commonest first. None unless both sides have some tags."""
        if not (self.gold and self.predicted):
            return {}
        matched, gold, predicted = self.matched.total(), self.gold.total(), self.predicted.total()
        return {
            "function_precision": percent(matched, predicted),
            "function_recall": percent(matched, gold),
            "function_f1": percent(2 * matched, gold + predicted),
            **{
                f"function_f1_{tag}": percent(2 * self.matched[tag], self.gold[tag] + self.predicted[tag])
                for tag in sorted(self.gold, key=lambda tag: (-self.gold[tag], tag))
            },
        }
