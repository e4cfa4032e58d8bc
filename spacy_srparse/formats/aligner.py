"""What a word aligner does, and one for large corpora: eflomal (Östling and Tiedemann 2016), which is GPL."""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import SrparseError

Pair = tuple[Sequence[str], Sequence[str]]  # A source's words, and its translation as words or as one string.


class Aligned(NamedTuple):
    translation: list[str]  # The words that the links count.
    links: list[tuple[int, int]]


Aligner = Callable[[Sequence[Pair]], list[Aligned]]


def align(pairs: Sequence[Pair]) -> list[Aligned]:
    """For each source and translation, the links that both directions agree on. Sampling makes runs differ."""
    if not pairs:
        return []
    try:
        import eflomal
    except ImportError:
        raise SrparseError(
            "Aligning translations needs eflomal: install it, or this package's `align` extra. "
            "Or give alignments of your own with --alignments."
        ) from None
    pairs = [(words, target.split() if isinstance(target, str) else target) for words, target in pairs]
    # eflomal splits at white space, which a word may hold.
    source, target = (
        [" ".join("_".join(word.split()) for word in side) for side in each]
        for each in zip(*pairs, strict=True)
    )
    with tempfile.TemporaryDirectory() as folder:
        forward, backward = Path(folder, "forward"), Path(folder, "backward")
        aligner = eflomal.Aligner(source_prefix_len=5, target_prefix_len=5)  # Stems, for small corpora.
        aligner.align(
            source, target, links_filename_fwd=str(forward), links_filename_rev=str(backward), quiet=True
        )
        lines = zip(forward.read_text().splitlines(), backward.read_text().splitlines(), strict=True)
        agreed = [set(one.split()) & set(other.split()) for one, other in lines]
    return [
        Aligned(list(words), sorted((int(link.split("-")[0]), int(link.split("-")[1])) for link in links))
        for (_, words), links in zip(pairs, agreed, strict=True)
    ]
