"""The universal part of speech that a tag stands for, and writing both to tokens."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from spacy.attrs import LOWER, POS, TAG
from spacy.parts_of_speech import IDS
from spacy.strings import get_string_id
from spacy.tokens import Token

from ..doc.batch import DocBatch
from ..parsers.tagger.universal_pos import ENGLISH_EXCEPTIONS
from ..scorers.batch import Lattice

_EXCEPTIONS = [
    (IDS[coarse], IDS[right], np.array(list(map(get_string_id, words)), np.uint64))
    for coarse, right, words in ENGLISH_EXCEPTIONS
]


def write_tags(
    batch: DocBatch, lattice: Lattice, pos: Mapping[str, str], is_penn_english: bool, overwrite: bool
) -> None:
    """A part of speech goes by the token's own tag, which need not be the lattice's."""
    table, tag_ids = batch.read([TAG, POS, LOWER]), batch.intern([*lattice.names, "_SP"])
    best = np.full(len(table), -1)
    best[batch.is_word] = lattice.tags[:, 0]
    tags = np.where((table[:, 0] == 0) | overwrite, tag_ids[best], table[:, 0])
    by_tag = np.array([*(IDS.get(pos.get(tag, ""), 0) for tag in lattice.names), IDS["SPACE"]], np.uint64)
    if (tags != tag_ids[best]).any():
        order = np.argsort(tag_ids)
        best = order[np.searchsorted(tag_ids, tags, sorter=order) % len(order)]
    found: Any = np.where(tag_ids[best] == tags, by_tag[best], np.uint64(0))
    for coarse, right, words in _EXCEPTIONS if is_penn_english else ():
        rows = (found == coarse).nonzero()[0]
        found[rows[(table[rows, 2:] == words).any(axis=1)]] = right
    batch.write(
        [TAG, POS], np.stack([tags, np.where((table[:, 1] == 0) | overwrite, found, table[:, 1])], axis=1)
    )


def revise_tag(token: Token, old: str, new: str, pos: Mapping[str, str], is_penn_english: bool) -> None:
    """Only what still is as the tagger left it is changed."""

    def part_of_speech(tag: str) -> int:
        found = IDS.get(pos.get(tag, ""), 0)
        exceptions = _EXCEPTIONS if is_penn_english else ()
        lower = np.uint64(token.lower)
        return next(
            (right for coarse, right, words in exceptions if found == coarse and lower in words), found
        )

    if token.tag_ == old:
        token.tag_ = new
        if token.pos == part_of_speech(old):
            token.pos = part_of_speech(new)
