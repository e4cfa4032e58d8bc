"""Choosing among a sentence's best dependency trees, by how well each fits the word order of a translation.

A search decides before a phrase is complete, and so before it can see where the phrase went. Whole trees show that.
One hidden layer scores each arc from its label and its features in kernels/systems/cohesion.pyx.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray
from spacy.util import minibatch

from ...kernels.neural.lookups import add_rows
from ...kernels.systems.cohesion import N_FEATURES, N_VALUES, describe_arcs
from ...scorers.batch import Lattice, Words
from ...scorers.neural.layers import Floats, draw_weights
from ...scorers.neural.parameters import Parameters
from ...trees.analysis import Analysis, distinct
from ..beam.head_model import HeadModel
from ..beam.instances import gold_ranks
from ..beam.model import SearchSettings, TransitionGrammar

TARGETS = "target"  # The column of `Words` that has each word's first link.
BEAM_WIDTH = 16  # At least, for a sentence with links.
LONGEST = 200  # Words. Describing a tree takes more than linear time.
_DERIVATIONS = 64
_HIDDEN_WIDTH = 32
_PART_SIZE = 64  # Sentences. The lists are long.
_FIRST_LABEL = N_FEATURES * N_VALUES  # Its row stands for any that training never saw.


class Reranker:
    def __init__(self, labels: Sequence[str], saved: dict[str, bytes] | None = None) -> None:
        self._label_rows = {label: row for row, label in enumerate(labels, _FIRST_LABEL + 1)}
        shapes = {
            "arcs.table": (_FIRST_LABEL + 1 + len(labels), _HIDDEN_WIDTH),
            "arcs.outputs": (_HIDDEN_WIDTH,),
        }
        self.parameters = (
            Parameters(draw_weights(shapes)) if saved is None else Parameters.from_dict(saved, shapes)
        )

    def reranked(self, trees: Sequence[Analysis], targets: NDArray[np.uint32]) -> list[Analysis]:
        """Best first. Only heads are judged: trees that differ in labels or tags alone keep their order."""
        judged = first_with_each_structure(trees)
        rows = self.rows(judged, targets)
        scores = self.arc_scores(self.hidden(rows.reshape(-1, rows.shape[2]))).reshape(len(judged), -1)
        totals = scores.sum(axis=1).tolist()
        gains = {tuple(tree.parents): total - totals[0] for tree, total in zip(judged, totals, strict=True)}
        scored = [tree._replace(score=(tree.score or 0) + gains[tuple(tree.parents)]) for tree in trees]
        return sorted(scored, key=lambda tree: -(tree.score or 0))

    def rows(self, trees: Sequence[Analysis], targets: NDArray[np.uint32]) -> NDArray[np.int32]:
        """[tree, word, feature]: the rows of the table that each word's arc adds up."""
        features = describe_arcs(targets, np.array([tree.parents for tree in trees], np.int32))
        labels = [[self._label_rows.get(label, _FIRST_LABEL) for label in tree.labels] for tree in trees]
        return np.dstack([features + N_VALUES * np.arange(N_FEATURES), labels]).astype(np.int32)

    def hidden(self, rows: NDArray[np.int32]) -> Floats:
        sums = np.zeros((len(rows), _HIDDEN_WIDTH), np.float32)
        add_rows(sums, self.parameters.get_param("arcs.table"), rows)
        return np.maximum(sums, 0, out=sums)

    def arc_scores(self, hidden: Floats) -> Floats:
        return (hidden * self.parameters.get_param("arcs.outputs")).sum(axis=1)

    def to_dict(self) -> dict[str, Any]:
        return {"labels": list(self._label_rows), "parameters": self.parameters.to_dict()}


class RerankedHead(HeadModel):
    """A sentence with links gets a wider search and the reranker. Any other is parsed as by the head alone."""

    reranker: Reranker

    def parse(
        self, words: Words, lattice: Lattice, settings: SearchSettings, k: int = 1
    ) -> list[list[Analysis]]:
        if not (is_linked := _have_links(words)).any():
            return super().parse(words, lattice, settings, k)
        found: dict[int, list[Analysis]] = {}
        if others := np.flatnonzero(~is_linked).tolist():
            part, rows = words.chosen(others)
            found.update(zip(others, super().parse(part, lattice[rows], settings, k), strict=True))
        for numbers in minibatch(np.flatnonzero(is_linked).tolist(), _PART_SIZE):
            part, rows = words.chosen(numbers)
            lists = candidates(self, part, lattice[rows], settings, k)
            for number, trees, span in zip(numbers, lists, part.slices(), strict=True):
                found[number] = self.reranker.reranked(trees, part.columns[TARGETS][span])[:k]
        return [found[number] for number in range(words.n_sentences)]

    def traced_moves(
        self, words: Words, lattice: Lattice, settings: SearchSettings
    ) -> Iterator[tuple[int, list[int]]]:
        for number in np.flatnonzero(_have_links(words)).tolist():
            part, rows = words.chosen([number])
            ((tree,),) = self.parse(part, lattice[rows], settings)
            yield number, self.grammar.oracle(tree, gold_ranks(lattice[rows], tree.tags).tolist())

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "reranker": self.reranker.to_dict()}

    @classmethod
    def from_dict(cls, data: dict[str, Any], grammar_type: type[TransitionGrammar]) -> "RerankedHead":
        model = cast(RerankedHead, super().from_dict(data, grammar_type))
        model.reranker = Reranker(list(map(str, data["reranker"]["labels"])), data["reranker"]["parameters"])
        return model


def candidates(
    model: HeadModel, words: Words, lattice: Lattice, settings: SearchSettings, k: int = 1
) -> list[list[Analysis]]:
    """The trees that the reranker chooses among."""
    wide = replace(settings, beam_width=max(settings.beam_width, BEAM_WIDTH))
    return list(map(distinct, HeadModel.parse(model, words, lattice, wide, max(_DERIVATIONS, k))))


def first_with_each_structure(trees: Sequence[Analysis]) -> list[Analysis]:
    found: dict[tuple[int, ...], Analysis] = {}
    for tree in trees:
        found.setdefault(tuple(tree.parents), tree)
    return list(found.values())


def _have_links(words: Words) -> NDArray[np.bool_]:
    """For each sentence, whether it has enough of them to show an order, and is short enough."""
    if TARGETS not in words.columns:
        return np.zeros(words.n_sentences, bool)
    counts = np.add.reduceat(words.columns[TARGETS] > 0, words.bounds[:-1], dtype=np.intp)
    return (counts > 1) & (np.diff(words.bounds) <= LONGEST)
