"""Brown clusters: for each word, its path in a binary tree of words that occur in like contexts."""

import gzip
import json
import zlib
from functools import lru_cache
from pathlib import Path

from ..errors import SrparseError
from .model_file import inflate


def load_clusters(source: str | None) -> dict[str, str]:
    """`source` is a language in spacy-lookups-data, a file of `path word` lines, or None."""
    if source is None:
        return {}
    if Path(source).is_file():
        return _read_paths(Path(source))
    try:
        import spacy_lookups_data
    except ImportError:
        raise SrparseError(
            f"The clusters {source!r} are no file, and spacy-lookups-data, which has some, is "
            "not installed. Install it, or this package's `clusters` extra."
        ) from None
    path = Path(spacy_lookups_data.__file__).parent / "data" / f"{source}_lexeme_cluster.json.gz"
    if not path.is_file():
        raise SrparseError(f"The clusters {source!r} are no file, nor a language in spacy-lookups-data.")
    # spaCy keeps a path as an integer, its first step in the lowest bit.
    numbers = json.loads(gzip.decompress(path.read_bytes()))
    return {
        word: f"{number:016b}"[::-1] for word, number in numbers.items() if number and word.split() == [word]
    }


def _read_paths(path: Path) -> dict[str, str]:
    clusters = {}
    for number, line in enumerate(path.read_text("utf-8-sig", "replace").splitlines(), 1):
        if fields := line.split():
            if len(fields) < 2 or fields[0].strip("01"):
                raise SrparseError(f"{path}, line {number}: expected a path of 0s and 1s, then a word.")
            clusters[fields[1]] = fields[0]
    return clusters


def pack_clusters(clusters: dict[str, str]) -> bytes:
    members: dict[str, list[str]] = {}
    for word, path in sorted(clusters.items()):
        members.setdefault(path, []).append(word)
    return zlib.compress(
        "\n".join(" ".join([path, *words]) for path, words in sorted(members.items())).encode()
    )


@lru_cache(maxsize=1)  # A pipeline's tagger and parsers hold the same clusters.
def unpack_clusters(data: bytes) -> dict[str, str]:
    clusters: dict[str, str] = {}
    for line in inflate(data).decode().splitlines():
        path, *words = line.split(" ")
        clusters.update(dict.fromkeys(words, path))
    return clusters
