"""From `doc._.translation` and `doc._.alignment` to the word attributes behind the bilingual features."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from spacy.tokens import Doc

from ..errors import SrparseError
from ..formats.aligner import Aligner
from ..formats.parallel import MAX_TARGETS, parse_links
from ..kernels.systems.alignment import COLUMNS, gather_links, link_columns
from .batch import DocBatch

TRANSLATION: Any = ("._.", "translation", None, None)
ALIGNMENT: Any = ("._.", "alignment", None, None)
# Checksums of the links that an aligner found, and of the pair that it found them in.
_FOUND = "spacy_srparse.found_links"


def lacking_links(docs: Iterable[Doc]) -> list[Doc]:
    """Those with a translation and no links. Links found for other words, or another translation, are dropped."""
    lacking = []
    for doc in docs:
        if _FOUND in doc.user_data:
            (old_links, old_pair), (links, pair) = doc.user_data[_FOUND], _checksums(doc)
            if links == old_links and pair != old_pair:
                doc.user_data[ALIGNMENT] = None
        if doc.user_data.get(ALIGNMENT) is None and len(doc) and len(_translation(doc)):
            lacking.append(doc)
    return lacking


def add_links(docs: Sequence[Doc], aligner: Aligner) -> None:
    """A translation that the aligner splits otherwise than at white space becomes the list of its words."""
    pairs = [([token.text for token in doc], _translation(doc)) for doc in docs]
    for doc, (_, given), (words, links) in zip(docs, pairs, aligner(pairs), strict=True):
        if words != (given.split() if isinstance(given, str) else given):
            doc.user_data[TRANSLATION] = words
        doc.user_data[ALIGNMENT] = links
        doc.user_data[_FOUND] = _checksums(doc)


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


def _translation(doc: Doc) -> Sequence[str]:
    translation = doc.user_data.get(TRANSLATION)
    if translation is None or isinstance(translation, str):
        return translation or ""
    if isinstance(translation, Iterable) and not isinstance(translation, dict):
        words: list[Any] = [getattr(word, "text", word) for word in translation]
        if all(isinstance(word, str) for word in words):
            return words
    raise SrparseError(f"A translation is a string or a list of words, not {translation!r:.80}.")


def _checksums(doc: Doc) -> list[int]:
    """The same after saving, which turns lists into tuples."""
    links = doc.user_data.get(ALIGNMENT)
    try:
        links = parse_links(links, MAX_TARGETS, None)
    except SrparseError:
        links = None  # Not ours, then. Reading them names the fault.
    pair = doc.to_array("ORTH").tolist(), _translation(doc)
    return [zlib.crc32(ascii(each).encode()) for each in (links, pair)]


def _pairs(doc: Doc) -> Any:
    alignment = doc.user_data[ALIGNMENT]
    return alignment if isinstance(alignment, (list, tuple)) else doc_links(doc)


def _n_targets(doc: Doc) -> int:
    translation = doc.user_data.get(TRANSLATION)
    if translation is None:
        return MAX_TARGETS
    return len(translation.split() if isinstance(translation, str) else translation)
