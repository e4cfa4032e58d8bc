"""A sentence's words as people write them, which is how a pretrained encoder has seen text.

Only the words are read, never a Doc's spaces, so a treebank's `do n't` and raw text's "don't" come out alike.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..spelling import plain_form

_OPENING_QUOTES = frozenset(["``", "`", "“", "‘", "„"])
_CLOSING_QUOTES = frozenset(["''", "”", "’"])
_OPENERS = frozenset("([{$£€#¿¡")
_CLOSERS = frozenset([*")]},;:%", "'s", "'re", "'ve", "'ll", "'d", "'m"])
_JOINERS = frozenset("-/")


class Written(NamedTuple):
    text: str
    follows_space: bool


def as_written(words: Sequence[str]) -> list[Written]:
    forms = [plain_form(word) for word in words]
    written: list[Written] = []
    is_open, was_opener = {'"': False, "'": False}, False
    for index, (word, form) in enumerate(zip(words, forms, strict=True)):
        before, after = forms[index - 1] if index else "", "".join(forms[index + 1 : index + 2])
        opens, closes = form in _OPENERS, form.lower() in _CLOSERS or not form.strip(".!?")
        if form in is_open:
            opens = is_open[form] = _opens_quotation(word, is_open[form], before, after)
            closes = not opens
        elif form in _JOINERS:
            opens = closes = before[-1:].isalnum() and after[:1].isalnum()
        elif form.lower() == "n't" and before.isalpha():
            written[-1] = written[-1]._replace(text=written[-1].text + form[0])
            form, closes = form[1:], True
        written.append(Written(form, not index or not (closes or was_opener)))
        was_opener = opens
    return written


def _opens_quotation(mark: str, is_open: bool, before: str, after: str) -> bool:
    if mark in _OPENING_QUOTES or mark in _CLOSING_QUOTES:
        return mark in _OPENING_QUOTES
    is_possessive = mark == "'" and before.endswith("s")
    return not (
        is_open or is_possessive or not after or after in _CLOSERS or after == "." or before in set(".!?")
    )
