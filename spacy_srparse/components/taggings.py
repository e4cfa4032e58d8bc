"""What a tagger's weights made of each Doc, kept beside the Docs and never in them, so that they run once a Doc."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from ..doc.batch import DocBatch
from ..parsers.tagger.backbone import Backbone
from ..parsers.tagger.model import TaggerModel
from ..scorers.batch import Lattice, Words
from ..scorers.neural.layers import Floats

TaggerWeights = TaggerModel | Backbone

WIDTH = 4  # Tags a word that are kept for the parsers. One that wants more has them worked out again.


class Tagging(NamedTuple):
    lattice: Lattice
    vectors: Floats | None = None  # A backbone's.


# For each Doc: its batch's tagging, the weights' revision, the Doc's fingerprint, and its first and last word there.
_KEPT: WeakKeyDictionary[TaggerWeights, WeakKeyDictionary[Doc, tuple[Any, ...]]] = WeakKeyDictionary()


def tag(weights: TaggerWeights, words: Words, n_threads: int) -> Tagging:
    if isinstance(weights, TaggerModel):
        return Tagging(weights.predict(words, WIDTH))
    vectors = weights.encoder.predict(words, n_threads)
    return Tagging(weights.lattice(vectors, WIDTH), vectors)


def keep(weights: TaggerWeights, batch: DocBatch, tagging: Tagging) -> None:
    kept, bounds, revision = _kept(weights), batch.doc_word_bounds.tolist(), weights.revision
    for doc, *seen in zip(batch.docs, batch.fingerprints(), bounds, bounds[1:], strict=False):
        kept[doc] = (tagging, revision, *seen)


def fetch(weights: TaggerWeights, batch: DocBatch, width: int, n_threads: int, is_last: bool) -> Tagging:
    """What was kept, if the words and the weights are still the same. After the last reader, vectors are let go."""
    tagging = _recall(weights, batch, forgets=is_last and isinstance(weights, Backbone))
    if tagging is None:
        tagging = tag(weights, batch.words, n_threads)
        if not is_last:
            keep(weights, batch, tagging)
    if width <= WIDTH:
        return tagging
    if isinstance(weights, TaggerModel):
        return Tagging(weights.predict(batch.words, width))
    assert tagging.vectors is not None
    return tagging._replace(lattice=weights.lattice(tagging.vectors, width))


def later_parsers(nlp: Language, component: object) -> list[Any]:
    """Those of ours that run after a component."""
    pipeline = [each for _, each in nlp.pipeline]
    place = next((index for index, each in enumerate(pipeline) if each is component), len(pipeline))
    return [each for each in pipeline[place + 1 :] if hasattr(each, "gold_parses")]


def _kept(weights: TaggerWeights) -> WeakKeyDictionary[Doc, tuple[Any, ...]]:
    return _KEPT[weights] if weights in _KEPT else _KEPT.setdefault(weights, WeakKeyDictionary())


def _recall(weights: TaggerWeights, batch: DocBatch, forgets: bool) -> Tagging | None:
    kept, current = _kept(weights), weights.revision
    entries = [kept.pop(doc, None) if forgets else kept.get(doc) for doc in batch.docs]
    runs: list[list[Any]] = []  # Of Docs that were neighbours then too.
    for entry, fingerprint in zip(entries, batch.fingerprints(), strict=True):
        if entry is None or entry[1] != current or entry[2] != fingerprint:
            return None
        tagging, _, _, start, stop = entry
        if runs and runs[-1][0] is tagging and runs[-1][2] == start:
            runs[-1][2] = stop
        else:
            runs.append([tagging, start, stop])
    tags = _joined([each.lattice.tags[start:stop] for each, start, stop in runs])
    scores = _joined([each.lattice.scores[start:stop] for each, start, stop in runs])
    vectors = [each.vectors[start:stop] for each, start, stop in runs if each.vectors is not None]
    return Tagging(Lattice(tags, scores, weights.tags), _joined(vectors) if vectors else None)


def _joined(parts: Sequence[Any]) -> Any:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)
