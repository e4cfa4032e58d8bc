"""From a Doc's entities or span group to the constraints of its words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.tokens import Span

from ...errors import SrparseError
from ...parsers.beam.constraints import Constraint
from ..batch import DocBatch

ENTITIES = "ents"


def constraint_column(
    batch: DocBatch, source: str, renamed: Mapping[str, str | None], labels: Sequence[str]
) -> NDArray[Any]:
    """`labels` are the model's, the root's first. An entity's own label says nothing of its phrase."""
    column = np.full(len(batch.words.ids), None, object)
    for doc, offset in zip(batch.docs, batch.doc_bounds.tolist(), strict=False):
        found = []
        for span in doc.ents if source == ENTITIES else doc.spans.get(source, ()):
            start, stop = batch.words_before[[offset + span.start, offset + span.end]].tolist()
            label = renamed.get(span.label_, None if source == ENTITIES else span.label_) or None
            if label not in (None, *labels):
                raise SrparseError(
                    f"The constraint {_named(span)} asks for a {label}, and the parser's labels are "
                    f"{', '.join(sorted(labels[1:]))}. Map it to one of them, or to null, in constraint_labels."
                )
            is_idle = label == labels[0] or (source == ENTITIES and label is None and stop - start == 1)
            if start < stop and not is_idle:
                found.append((start, stop, span))
                column[start] = [*(column[start] or ()), Constraint(stop - start, label)]
        _check(found, batch.words.bounds)
    return column


def _check(spans: list[tuple[int, int, Span]], bounds: NDArray[np.int32]) -> None:
    enclosing: list[tuple[int, Span]] = []
    for start, stop, span in sorted(spans, key=lambda each: (each[0], -each[1])):
        if stop > bounds[bounds.searchsorted(start, "right")]:
            raise SrparseError(
                f"The constraint {_named(span)} crosses a sentence's end, so no phrase can be it."
            )
        while enclosing and enclosing[-1][0] <= start:
            enclosing.pop()
        if enclosing and enclosing[-1][0] < stop:
            raise SrparseError(
                f"The constraints {_named(enclosing[-1][1])} and {_named(span)} cross, so no tree can have both."
            )
        enclosing.append((stop, span))


def _named(span: Span) -> str:
    return f"{span.text[:60]!r} (tokens {span.start}:{span.end})"
