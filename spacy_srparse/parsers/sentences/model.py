"""The model of English sentence bounds that no stop marks, as after a greeting, a date line or a link."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.strings import get_string_id
from spacy.tokens import Doc

from ...formats.english import WORD_LIST, word_classes
from ...kernels.linear.bounds import ATOMS, CLOSING, COMMON, FINITE_VERB, OPENING, STOP, BoundScorer
from ...scorers.model_file import inflate, pack_model, unpack_model
from .rules import INSIDE, UNSET, Text

MODEL_FILE = WORD_LIST.with_name("bounds.bin")

_KIND = "sr_sentencizer"
_TRACKED_TAGS = {
    **dict.fromkeys(("VBD", "VBP", "VBZ", "MD"), FINITE_VERB),
    "-LRB-": OPENING,
    "-RRB-": CLOSING,
    ".": STOP,
}


class BoundModel:
    """A template names up to three of the kernel's atoms, with spaces between."""

    def __init__(self, templates: Sequence[str], weights: NDArray[np.int8], threshold: int) -> None:
        self.templates, self.weights, self.threshold = list(templates), weights, threshold
        classes = word_classes()
        names = sorted(set(classes.values()))
        numbers = {name: number << 8 | _class_bits(name) for number, name in enumerate(names, 1)}
        self.scorer = BoundScorer(
            np.fromiter(map(get_string_id, classes), np.uint64),
            np.fromiter(map(numbers.__getitem__, classes.values()), np.uint32),
            [[ATOMS.index(name) for name in [*each.split(), "", "", ""][:3]] for each in templates],
            weights,
        )

    def to_bytes(self) -> bytes:
        weights = zlib.compress(self.weights.tobytes(), 9)
        return pack_model(
            _KIND, {"templates": self.templates, "weights": weights, "threshold": self.threshold}
        )

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> BoundModel:
        return cls(data["templates"], np.frombuffer(inflate(data["weights"]), np.int8), data["threshold"])


def _class_bits(name: str) -> int:
    tag = name.removesuffix("/name")
    return _TRACKED_TAGS.get(tag, 0) | (COMMON if tag == name else 0)


@cache
def bundled_model() -> BoundModel:
    return unpack_model(MODEL_FILE.read_bytes(), _KIND, str(MODEL_FILE), BoundModel.from_dict)


def find_sentences(doc: Doc, model: BoundModel | None) -> Doc:
    """Decide every token whose `is_sent_start` is unset: by the rules, and then by the model."""
    text = Text(doc)
    marks = text.apply_rules()
    if model:
        model.scorer.split(text.columns, marks, model.threshold)
    marks[marks == UNSET] = INSIDE
    column: Any = marks.view(np.uint64)
    return doc.from_array(["SENT_START"], column)
