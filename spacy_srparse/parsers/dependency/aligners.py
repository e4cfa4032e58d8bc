"""Which aligner links a translation that comes without links."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import cache, partial
from importlib.util import find_spec

from ...errors import ModelError, SrparseError
from ...formats.aligner import Aligned, Aligner, Pair, align
from .encoder_aligner import EncoderAligner

AUTO, EFLOMAL = "auto", "eflomal"
DEFAULT_ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"


def corpus_aligner(name: str = AUTO) -> Aligner:
    """For a file of translations. Nothing is loaded until some pair needs links."""
    return align if name == EFLOMAL else partial(_align_corpus, name)


def pair_aligner(name: str) -> Aligner | None:
    """For Docs, which may come one by one. Where `auto` finds no encoder, they do without links."""
    return _default_or_none() if name == AUTO else EncoderAligner(name)


def _align_corpus(name: str, pairs: Sequence[Pair]) -> list[Aligned]:
    if name != AUTO:
        return EncoderAligner(name)(pairs)
    try:
        aligner: Aligner = EncoderAligner(DEFAULT_ENCODER)
    except ModelError as error:
        if not find_spec(EFLOMAL):
            raise SrparseError(
                f"The aligner cannot be loaded. {error}\nAligning a large corpus without it needs eflomal, "
                "from the `align` extra. Or give alignments of your own with --alignments."
            ) from None
        warnings.warn(f"eflomal aligns the translations, since the encoder cannot. {error}", stacklevel=2)
        aligner = align
    return aligner(pairs)


@cache
def _default_or_none() -> Aligner | None:
    try:
        return EncoderAligner(DEFAULT_ENCODER)
    except ModelError as error:
        warnings.warn(
            f"Translations that come without links are ignored, for want of an aligner. {error}", stacklevel=2
        )
        return None
