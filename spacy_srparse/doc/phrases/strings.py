"""Trees in brackets, straight from their records."""

from __future__ import annotations

from functools import lru_cache

from spacy.tokens import Doc

from ...formats.treebanks import discbracket, ptb
from ...kernels.brackets import bracket_string
from ...trees.analysis import as_shown
from ..records import StoredParse

BRACKET_FORMATS = {"ptb": lru_cache(4096)(ptb.escape), "discbracket": lru_cache(4096)(discbracket.escape)}


def stored_string(doc: Doc, parse: StoredParse, format: str, with_root: bool = True) -> str | None:
    """The best tree, or None if it has a gap that the format cannot hold."""
    best = as_shown(parse.analyses[0])
    return bracket_string(
        parse.words(doc),
        best.tags,
        best.labels,
        best.parents,
        BRACKET_FORMATS[format],
        ptb.UNKNOWN_TAG,
        format == "discbracket",
        with_root,
    )
