"""The words of a translation, which may come as plain text in any language."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

# Scripts without spaces: Thai, Lao and Tibetan, Burmese, Khmer, then Chinese and Japanese with their punctuation.
_UNSPACED = re.compile(
    "[\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3001-\u30ff\u3400-\u9fff\uf900-\ufaff\uff01-\uff9f"
    "\U00020000-\U0003ffff]"
)
_CHUNK = re.compile(r"\S+")
_ATTACHED_PUNCTUATION = re.compile(r"[^\s,;:!?.][,;:!?،؟।](?!\S)|[^\s.]\.[\"'”’»“)]?\s*$")
_CLAUSE_MARKS = "。，、！？"
_LONGEST_MEAN_WORD = {True: 3, False: 8}  # In characters, by whether the script is Chinese or Japanese.


def text_of(words: Sequence[str]) -> str:
    return words if isinstance(words, str) else " ".join(words)


def word_spans(words: Sequence[str], piece_starts: Sequence[int] | None) -> list[tuple[int, int]]:
    """Where the words lie in `text_of(words)`.

    Given where an encoder's pieces start, text that is not tokenised yet is split further: punctuation is set
    apart, and in a script without spaces each piece becomes a word. Tokenised text keeps its words.
    """
    text = text_of(words)
    chunks = [match.span() for match in _CHUNK.finditer(text)]
    is_string = isinstance(words, str)
    if piece_starts is not None and (
        _is_unsegmented(text.split()) or (is_string and _ATTACHED_PUNCTUATION.search(text))
    ):
        cuts = {start for start in piece_starts if _may_cut(text, start)}
        return [span for start, stop in chunks for span in _split(text, start, stop, cuts)]
    if is_string:
        return chunks
    starts = accumulate((len(word) + 1 for word in words), initial=0)
    return [(start, following - 1) for start, following in pairwise(starts)]


def _is_unsegmented(chunks: list[str]) -> bool:
    unspaced = [chunk for chunk in chunks if _UNSPACED.search(chunk)]
    if not unspaced:
        return False
    if len(chunks) == 1 or any(len(chunk) > 1 and chunk[-1] in _CLAUSE_MARKS for chunk in unspaced):
        return True
    letters = _UNSPACED.findall("".join(unspaced))
    return len(letters) > _LONGEST_MEAN_WORD[max(letters) >= "\u3001"] * len(unspaced)


def _may_cut(text: str, place: int) -> bool:
    around = text[max(0, place - 1) : place + 1]
    return bool(_UNSPACED.search(around)) and not unicodedata.category(text[place]).startswith("M")


def _split(text: str, start: int, stop: int, cuts: set[int]) -> Iterator[tuple[int, int]]:
    for first, last in pairwise([start, *(place for place in range(start + 1, stop) if place in cuts), stop]):
        inside = [place for place in range(first, last) if unicodedata.category(text[place])[0] != "P"]
        opening, closing = (inside[0], inside[-1] + 1) if inside else (first, last)
        yield from pairwise([*range(first, opening + 1), *range(closing, last + 1)])
