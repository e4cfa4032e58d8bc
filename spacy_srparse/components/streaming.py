"""Cutting a stream of Docs into batches, and predicting some in the background."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from spacy.tokens import Doc

from ..scorers.threads import BACKGROUND_JOBS, in_background

Predict = Callable[[], Any]

_MAX_TOKENS = (
    10_000  # A batch ends once it has so many: its words' vectors are kept until the last parser has run.
)


def predicted_batches(
    stream: Iterable[Doc], size: int, prepare: Callable[[list[Doc]], Predict], runs_ahead: bool
) -> Iterator[tuple[list[Doc], Predict]]:
    """Each batch, and a function that gives its predictions.

    With `runs_ahead`, a batch is worked on while this thread runs the rest of the pipeline on its neighbours.
    """

    def deferred(docs: list[Doc]) -> Predict:
        return lambda: prepare(docs)()

    if not runs_ahead:
        yield from ((docs, deferred(docs)) for docs in _batches(stream, size))
        return
    started: deque[tuple[list[Doc], Predict]] = deque()
    try:
        for docs in _batches(stream, size):
            try:
                started.append((docs, in_background(prepare(docs)).result))
            except Exception:
                started.append((docs, deferred(docs)))  # It fails again, in its turn.
            if len(started) > BACKGROUND_JOBS:
                yield started.popleft()
    except Exception:
        yield from started  # The Docs before a fault upstream are not lost.
        raise
    yield from started


def _batches(stream: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    docs, n_tokens = [], 0
    for doc in stream:
        docs.append(doc)
        n_tokens += len(doc)
        if len(docs) >= size or n_tokens >= _MAX_TOKENS:
            yield docs
            docs, n_tokens = [], 0
    if docs:
        yield docs
