"""A job over the texts of a Dask Bag, Series or DataFrame."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from ..doc.descriptors import PARSERS
from ..errors import SrparseError
from ..formats import formatted, text
from ..formats.treebanks.conll import with_sentence_ids
from .inputs import chunks
from .job import Job, Line

_MISSING = Line("")


def parse_dask(
    texts: Any,
    *,
    column: str | None = None,
    model: str = "en",
    parser: str | None = None,
    output_format: str | None = None,
    beam_width: int | None = None,
) -> Any:
    """Lazily, for each text, what `srparse parse` would print. A DataFrame gets it as the column `parse`."""
    if parser not in (None, *PARSERS):
        raise SrparseError(f"parser must be one of {', '.join(PARSERS)}, not {parser!r}.")
    if not hasattr(texts, "map_partitions"):
        raise SrparseError(
            f"Expected a Dask Bag, Series or DataFrame, not {type(texts).__name__}. Dask is the `dask` extra."
        )
    job = Job(model, parser, beam_width)
    format = output_format or job.load()[2].output_format
    formatted([], format)  # So that a wrong name is an error here, and not on a worker.
    if getattr(texts, "ndim", 0) == 2:
        if column not in texts.columns:
            raise SrparseError(f"`column` must name the texts' column: one of {list(texts.columns)}.")
        return texts.assign(
            parse=texts[column].map_partitions(_parse_series, job, format, meta=("parse", object))
        )
    if hasattr(texts, "dtype"):
        return texts.map_partitions(_parse_series, job, format, meta=("parse", object))
    return texts.map_partitions(_parse_texts, job, format)


def _parse_texts(texts: Iterable[Any], job: Job, format: str) -> list[str | None]:
    """A missing text has a missing parse."""
    results: list[str | None] = []
    for chunk in chunks(map(_as_text, texts)):
        paragraphs = [
            [] if each is _MISSING else list(text.paragraphs(each.text.splitlines())) for each in chunk
        ]
        parsed = iter(job.sentences([paragraph for own in paragraphs for paragraph in own]))
        for given, own in zip(chunk, paragraphs, strict=True):
            parts = formatted([each for _ in own for each in next(parsed)], format)
            whole = "".join(with_sentence_ids(parts) if format == "conllu" else parts)
            results.append(None if given is _MISSING else whole)
    return results


def _parse_series(texts: Any, job: Job, format: str) -> Any:
    parses = _parse_texts(texts.astype(object).where(texts.notna(), None), job, format)
    return type(texts)(parses, index=texts.index, name="parse", dtype=object).where(texts.notna().to_numpy())


def _as_text(given: Any) -> Line:
    if given is None or (isinstance(given, float) and math.isnan(given)):
        return _MISSING
    if not isinstance(given, str):
        raise SrparseError(f"Expected texts, and found {given!r}.")
    return Line(given)
