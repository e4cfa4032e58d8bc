"""The part of a network that the tagger and all the parsers share: an encoder, and a layer that scores tags."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...scorers.batch import Lattice
from ...scorers.neural.encoder import Encoder
from ...scorers.neural.layers import Floats, d_softmax, dense, dense_shapes, draw_weights, integer_matrix
from ...scorers.neural.parameters import Parameters
from ...scorers.neural.small_encoder import SmallEncoder
from ...scorers.neural.transformer import TransformerEncoder


class Backbone:
    """The first of the `tags` stands in, for the parsers, for any that training never saw."""

    tag_attr = "TAG"  # Which of a token's attributes a loaded one gives.

    def __init__(
        self, encoder: Encoder, tags: Sequence[str], pos: dict[str, str], tag_layer: Parameters | None = None
    ) -> None:
        self.encoder, self.tags = encoder, list(tags)
        self.pos = pos  # The universal part of speech of each tag, where one is known.
        self.tag_layer = tag_layer or Parameters(draw_weights(dense_shapes("tags", encoder.width, len(tags))))

    @property
    def parameters(self) -> list[Parameters]:
        return [self.encoder.parameters, self.tag_layer]

    @property
    def revision(self) -> int:
        return sum(each.revision for each in self.parameters)

    def logits(self, vectors: Floats) -> Floats:
        layer = self.tag_layer
        matrix = layer.derived("tags", lambda: integer_matrix(layer.get_param("tags.weights")))
        return matrix.affine(vectors, layer.get_param("tags.bias"))[:, : len(self.tags)]

    def lattice(self, vectors: Floats, width: int) -> Lattice:
        return Lattice.from_logits(self.logits(vectors), self.tags, width)

    def learn_tags(self, vectors: Floats, gold: NDArray[np.int32]) -> tuple[float, Floats, Floats]:
        """The loss, the gradient of the vectors, and the logits. A gold tag of -1 teaches nothing."""
        padded, backprop = dense(self.tag_layer, "tags", vectors)
        logits, d_padded = padded[:, : len(self.tags)], np.zeros_like(padded)
        loss, d_padded[:, : len(self.tags)] = d_softmax(logits, gold)
        return loss, backprop(d_padded), logits

    def copy(self) -> "Backbone":
        return Backbone.from_dict(self.to_dict())

    def to_dict(self) -> dict[str, Any]:
        return {
            "encoder": self.encoder.to_dict(),
            "tags": self.tags,
            "pos": self.pos,
            "tag_layer": self.tag_layer.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Backbone":
        kind: Any = TransformerEncoder if "transformer" in data["encoder"] else SmallEncoder
        encoder, tags = kind.from_dict(data["encoder"]), [str(tag) for tag in data["tags"]]
        if not tags:
            raise ValueError("it has no tags")
        tag_layer = Parameters.from_dict(data["tag_layer"], dense_shapes("tags", encoder.width, len(tags)))
        return cls(encoder, tags, {str(tag): str(pos) for tag, pos in data["pos"].items()}, tag_layer)
