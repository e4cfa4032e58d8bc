"""spaCy's tokenizer, made to take linear time on any text, and less of it on English."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

from spacy.language import Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc

from ..limits import MAX_UNBROKEN_LENGTH

# spaCy takes one mark at a time off a run of characters, and looks through all the rest for each.
_LONG_RUN = re.compile(rf"(?<!\S)\S{{{MAX_UNBROKEN_LENGTH + 1},}}")
_MANY_MARKS = re.compile(r"(?:[\W_]|(?<=['’])[sS]){32}")
_PIECE = re.compile(rf".{{{MAX_UNBROKEN_LENGTH // 2},}}?[\W_]")
_LONGEST_ADDRESS = 10 * MAX_UNBROKEN_LENGTH
_CACHED_RUNS = 200_000


def tokenized(tokenizer: Callable[[str], Doc], text: str) -> Doc:
    may_be_long = (
        len(text) > MAX_UNBROKEN_LENGTH and max(map(len, text.split()), default=0) > MAX_UNBROKEN_LENGTH
    )
    if not (may_be_long and isinstance(tokenizer, Tokenizer)):
        return tokenizer(text)
    cuts = [0, *_cuts(text), len(text)]
    pieces = [text[start:end] for start, end in zip(cuts, cuts[1:], strict=False)]
    tokens = {
        piece: [(each.text, bool(each.whitespace_)) for each in tokenizer(piece)] for piece in set(pieces)
    }
    words, spaces = zip(*(token for piece in pieces for token in tokens[piece]), strict=True)
    return Doc(tokenizer.vocab, list(words), list(spaces))


def _cuts(text: str) -> Iterator[int]:
    """Inside long runs of marks. A run that is too long to be a web address is cut after any mark."""
    for run in _LONG_RUN.finditer(text):
        start, end = run.span()
        for cut in [*(marks.end() for marks in _MANY_MARKS.finditer(text, start, end - 1)), end]:
            while cut - start > _LONGEST_ADDRESS and (piece := _PIECE.match(text, start, cut - 1)):
                yield (start := piece.end())
            if cut < end:
                yield (start := cut)


def quick_english_tokenizer(nlp: Language) -> Tokenizer:
    """The same tokens as spaCy's own for English, whose patterns never split a run of plain letters."""
    stock: Any = nlp.tokenizer
    # Each prefix's pattern is anchored, so `match` finds what `search` does without trying every position.
    prefix, suffix, infixes, url = (
        stock.prefix_search.__self__.match,
        stock.suffix_search,
        stock.infix_finditer,
        stock.url_match,
    )

    def find_suffix(run: str) -> Any:
        if run.isascii() and run[:-1].isalpha():
            if run[-1].isalpha():
                return None
            if run[-1] in ',.;:!?)"':
                return suffix(run, len(run) - 1)
        return suffix(run)

    return Tokenizer(
        nlp.vocab,
        stock.rules,
        prefix_search=prefix,
        suffix_search=find_suffix,
        infix_finditer=lambda run: () if run.isalpha() and run.isascii() else infixes(run),
        token_match=stock.token_match,
        url_match=lambda run: url(run) if "." in run else None,
        max_cache_size=_CACHED_RUNS,
    )
