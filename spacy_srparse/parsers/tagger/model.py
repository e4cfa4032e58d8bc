"""The maximum-entropy tagger: its tags, templates and weights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...kernels.linear.maxent import MaxentTagger
from ...kernels.linear.weights import Weights
from ...kernels.search.sentences import Sentences
from ...scorers.attributes import UNTAGGED_ATTRIBUTES, AttributeTable
from ...scorers.batch import Lattice, Words
from ...scorers.clusters import pack_clusters, unpack_clusters
from ...scorers.linear.rows import Rows, Table, compact
from ...scorers.templates import Schema, Templates

SCHEMA = Schema(
    phases=["tag"], addresses=["state"], registers={"t-1": 1, "t-2": 2}, attributes=UNTAGGED_ATTRIBUTES
)


class TaggerModel:
    def __init__(self, tags: Sequence[str], templates: Templates, clusters: dict[str, str]) -> None:
        self.tags = list(tags)
        self.templates = templates
        self.clusters = clusters
        self.revision = 0  # It rises when the weights change.
        self.pos: dict[str, str] = {}  # The universal part of speech of each tag, where one is known.
        # The common forms that have only one tag, and need no scoring: a hash and a tag each, by hash.
        self.fixed = np.empty((0, 2), np.uint32)
        self.table = compact([Rows(*Weights(len(tags)).to_rows())], (len(tags),), 1)[0]
        self.attributes = AttributeTable([*templates.attributes, "form"], clusters)

    def predict(self, words: Words, width: int) -> Lattice:
        tagger = MaxentTagger(self.templates.features[0], self.table.weights)
        attributes = self.attributes(words)
        known = np.zeros((len(attributes), 1), np.int32)
        if len(self.fixed):
            forms, tags = self.fixed[np.searchsorted(self.fixed[:-1, 0], attributes[:, -1])].T
            known[:, 0] = (tags + 1) * (forms == attributes[:, -1])
        sentences = Sentences(words.bounds, attributes, known, np.zeros(known.shape, np.float32))
        return Lattice(*tagger.predict(sentences, width), self.tags)

    def to_dict(self) -> dict[str, Any]:
        return {
            "tags": self.tags,
            "pos": self.pos,
            "templates": self.templates.text,
            "clusters": pack_clusters(self.clusters),
            "fixed": self.fixed.tolist(),
            "table": self.table.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> TaggerModel:
        tags = [str(tag) for tag in data["tags"]]
        model = cls(tags, Templates(data["templates"], SCHEMA), unpack_clusters(data["clusters"]))
        model.pos = {str(tag): str(pos) for tag, pos in data["pos"].items()}
        model.table = Table.from_dict(data["table"], len(tags))
        model.fixed = np.array(data.get("fixed", ()), np.uint32).reshape(-1, 2)
        if (model.fixed[:, 1] >= len(tags)).any():
            raise ValueError("a word has an unknown tag")
        return model
