"""Weights in training, and their average as finished tables."""

from collections.abc import Sequence

from ...kernels.linear.perceptron import Perceptron
from ...kernels.linear.weights import Weights
from .rows import Rows, Table, compact


def learnable(tables: Sequence[Table], n_columns: Sequence[int]) -> list[Weights]:
    """Weights that start from the tables, or from zero if there are none."""
    if not tables:
        return [Weights(width) for width in n_columns]
    return [Weights.from_rows(width, *table.rows()) for table, width in zip(tables, n_columns, strict=True)]


class AveragedWeights:
    def __init__(
        self, tables: Sequence[Table], n_columns: tuple[int, ...], tag_weight: float, min_updates: int
    ) -> None:
        self.perceptron = Perceptron(tuple(learnable(tables, n_columns)), tag_weight, min_updates)
        self._n_columns = n_columns
        self._finished_at = 0 if tables else -1

    def finish(self, max_features: int) -> tuple[list[Table], float] | None:
        """The average, pruned and rounded, and the tag weight. None if nothing has changed since the last time."""
        if self._finished_at == self.perceptron.n_batches:
            return None
        self._finished_at = self.perceptron.n_batches
        tables, tag_weight = self.perceptron.averaged()
        return compact([Rows(*rows) for rows in tables], self._n_columns, max_features), tag_weight
