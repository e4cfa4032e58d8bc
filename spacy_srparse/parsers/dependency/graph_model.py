"""A graph-based dependency parser: one scorer of arcs, and the decoders that find its best tree."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import ModelError, SrparseError
from ...kernels.graphs.arc_scorer import ADDRESSES, ArcScorer
from ...kernels.graphs.spanning_trees import best_tree
from ...kernels.linear.store import WeightStore
from ...kernels.search.sentences import Sentences
from ...scorers.attributes import AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import pack_clusters, unpack_clusters
from ...scorers.linear.rows import Table
from ...scorers.templates import Schema, Templates
from ...scorers.threads import even_parts, run_all
from ...trees.analysis import Analysis
from ..beam.model import SearchSettings
from . import ilp

# Each algorithm's longest sentence. Eisner's take cubic time, and all take quadratic memory.
ALGORITHMS = {"eisner": 600, "eisner2": 600, "mst": 1000, "ilp": 250, "ilp-flow": 120}
SCHEMA = Schema(
    phases=["arc", "sibling", "label"],
    addresses=ADDRESSES,
    registers={"side": 1},
    pointers={"": (0, 0), "previous": (0, -1), "next": (0, 1)},
)
_SUBJECT = re.compile(r"[nc]subj(?!:outer)|subj$|SB$|su$")
_CANDIDATE_HEADS = 8  # For each word in the ILP, besides its head in the best unconstrained tree.


class GraphModel:
    def __init__(
        self,
        algorithm: str,
        tags: list[str],
        labels: list[str],
        templates: Templates,
        clusters: dict[str, str],
    ) -> None:
        self.tags, self.labels, self.templates, self.clusters = tags, labels, templates, clusters
        self.n_columns = (1, 1, len(labels))
        self.tables: list[Table] = []
        self.trained_for = algorithm
        self.algorithm = algorithm
        self.attributes = AttributeTable(templates.attributes, clusters)

    @classmethod
    def from_trees(
        cls,
        algorithm: str,
        trees: Sequence[Analysis],
        tags: list[str],
        templates: Templates,
        clusters: dict[str, str],
    ) -> GraphModel:
        uses = Counter(
            (head < 0, label) for tree in trees for head, label in zip(tree.parents, tree.labels, strict=True)
        )
        roots, others = (
            [label for (is_root, label), _ in uses.most_common() if is_root == wanted] for wanted in (1, 0)
        )
        if not others:
            raise SrparseError("The training trees have no arcs, so there is nothing to learn.")
        return cls(algorithm, tags, [roots[0], *others], templates, clusters)

    def encode(self, words: Words, lattice: Lattice) -> np.ndarray:
        longest, limit = int(np.diff(words.bounds).max(initial=0)), ALGORITHMS[self.algorithm]
        if longest > limit:
            raise SrparseError(
                f"A sentence has {longest} words, and the algorithm {self.algorithm} takes at most {limit}. "
                "Split it, or use arc-standard, which has no limit."
            )
        return self.attributes(words, lattice.renamed(self.tags))

    def scorer(self, weights: Sequence[WeightStore]) -> ArcScorer:
        if (self.algorithm == "eisner2") != (self.trained_for == "eisner2"):
            raise ModelError(f"Weights trained for {self.trained_for} do not serve {self.algorithm}.")
        return ArcScorer(
            self.templates.features, weights, self.algorithm.startswith("eisner"), self.algorithm == "eisner2"
        )

    def parse(
        self, words: Words, lattice: Lattice, settings: SearchSettings, k: int = 1
    ) -> list[list[Analysis]]:
        """One tree a sentence whatever k is, over the best tags."""
        sentences = Sentences(words.bounds, self.encode(words, lattice))

        def parse_part(part: tuple[int, int]) -> list[tuple[float, list[int], list[int]]]:
            scorer = self.scorer([table.weights for table in self.tables])
            if self.algorithm.startswith("ilp"):
                return [self._solve(scorer, sentences, index) for index in range(*part)]
            return [scorer.parse(sentences, index) for index in range(*part)]

        parts = run_all(parse_part, even_parts(words.bounds, 4 * settings.n_threads), settings.n_threads)
        tags, trees = lattice.best(), (tree for part in parts for tree in part)
        return [
            [Analysis(score, tags[span], [self.labels[label] for label in labels], heads, [])]
            for span, (score, heads, labels) in zip(words.slices(), trees, strict=True)
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "algorithm": self.trained_for,
            "tags": self.tags,
            "labels": self.labels,
            "templates": self.templates.text,
            "clusters": pack_clusters(self.clusters),
            "tables": [table.to_dict() for table in self.tables],
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> GraphModel:
        tags, labels = ([str(name) for name in data[key]] for key in ("tags", "labels"))
        if data["algorithm"] not in ALGORITHMS or not tags:
            raise ValueError("its algorithm or its tags are missing")
        model = cls(
            data["algorithm"],
            tags,
            labels,
            Templates(data["templates"], SCHEMA),
            unpack_clusters(data["clusters"]),
        )
        model.tables = [Table.from_dict(*each) for each in zip(data["tables"], model.n_columns, strict=True)]
        return model

    def _solve(
        self, scorer: ArcScorer, sentences: Sentences, index: int
    ) -> tuple[float, list[int], list[int]]:
        """An arc whose best label is a subject comes a second time, with its best other label, at the difference."""
        scores = scorer.arc_scores(sentences, index)
        n_words, words = len(scores), np.arange(len(scores))
        is_candidate = np.argsort(np.argsort(-scores, axis=0), axis=0) < _CANDIDATE_HEADS
        best = np.array(best_tree(scores, projective=False))
        is_candidate[np.where(best < 0, words, best), words] = True
        pairs = np.argwhere(is_candidate)
        label_scores = scorer.label_scores(sentences, index, pairs.astype(np.int32, order="C"))
        label_scores[:, 0] = np.where(pairs[:, 0] == pairs[:, 1], np.inf, -np.inf)
        is_subject = np.array([bool(_SUBJECT.match(label)) for label in self.labels])
        labels = label_scores.argmax(axis=1)
        doubled = np.flatnonzero(is_subject[labels])
        others = np.where(is_subject, -np.inf, label_scores[doubled])
        costs = np.minimum(label_scores[doubled].max(axis=1) - others.max(axis=1), 1e6)
        heads, dependents = np.concatenate([pairs, pairs[doubled]]).T
        labels = np.concatenate([labels, others.argmax(axis=1)])
        arc_scores = scores[heads, dependents] - np.concatenate([np.zeros(len(pairs), np.float32), costs])
        chosen = ilp.solve(
            ilp.Arcs(heads, dependents, arc_scores, is_subject[labels]), n_words, self.algorithm == "ilp-flow"
        )
        parents = np.where(heads[chosen] == words, -1, heads[chosen])
        return float(arc_scores[chosen].sum()), parents.tolist(), labels[chosen].tolist()
