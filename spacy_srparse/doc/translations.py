"""From `doc._.translation` and `doc._.alignment` to the word attributes behind the bilingual features."""

from __future__ import annotations

from typing import Any

import numpy as np
from spacy.tokens import Doc

from ..formats.parallel import MAX_TARGETS, parse_links
from ..kernels.systems.alignment import COLUMNS, gather_links, link_columns
from .batch import DocBatch

TRANSLATION: Any = ("._.", "translation", None, None)
ALIGNMENT: Any = ("._.", "alignment", None, None)


def alignment_columns(batch: DocBatch) -> dict[str, Any]:
    """Nothing when no Doc has links. A link from white space is checked, and then has no effect."""
    aligned = [
        (start, doc)
        for start, doc in zip(batch.doc_bounds.tolist(), batch.docs, strict=False)
        if doc.user_data.get(ALIGNMENT) is not None
    ]
    if not aligned:
        return {}
    links = gather_links([(start, len(doc), _n_targets(doc), _pairs(doc)) for start, doc in aligned])
    if links is None:  # Some link is at fault, and the slow way names it.
        links = np.array(
            [(start + word, target) for start, doc in aligned for word, target in doc_links(doc)]
        )
    links = links[batch.is_word[links[:, 0]]]
    links[:, 0] = batch.words_before[links[:, 0]]
    return dict(zip(COLUMNS, link_columns(batch.words.bounds, links.astype(np.int32)).T, strict=True))


def doc_links(doc: Doc) -> list[tuple[int, int]]:
    alignment = doc.user_data.get(ALIGNMENT)
    if alignment is None:
        return []
    return parse_links(alignment, len(doc), None if _n_targets(doc) == MAX_TARGETS else _n_targets(doc))


def _pairs(doc: Doc) -> Any:
    alignment = doc.user_data[ALIGNMENT]
    return alignment if isinstance(alignment, (list, tuple)) else doc_links(doc)


def _n_targets(doc: Doc) -> int:
    translation = doc.user_data.get(TRANSLATION)
    if translation is None:
        return MAX_TARGETS
    return len(translation.split() if isinstance(translation, str) else translation)
