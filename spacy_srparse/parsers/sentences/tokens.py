"""Cuts that spaCy's tokenizer lacks, without which a sentence would end inside a token such as `unknown.[3`."""

import re
from typing import Any

from spacy.tokenizer import Tokenizer

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹†‡"

_CLOSERS = "\"”’')"
_NOTE = rf"[{_CLOSERS}]{{0,2}}[\[{SUPERSCRIPTS}]"
_CAPITALISED = r"[\"“]?(?:[A-ZÀ-ÖØ-Þ][a-zß-öø-ÿ]|[AI]\b)"
_INFIXES = "|".join(
    (
        rf"(?<!\.[A-Za-z])\.(?={_NOTE})",  # unknown.[3], though "U.S." keeps its stop
        rf"[!?,;:{_CLOSERS}](?={_NOTE})",
        rf"(?<=\.[A-Za-z]\.)(?=[{SUPERSCRIPTS}])",
        rf"(?<=[.!?,;:\]{_CLOSERS}])\[|\[(?=\d)",
        rf"\](?=\[|{_CAPITALISED})",
        r"(?<=[a-z]{4})\.(?=\d{1,3}$)",  # unknown.3, where the superscript was lost
        rf"(?<=\w\w)[!?]{{1,5}}(?={_CAPITALISED})",  # done?Yes
        rf"(?<=\d\d|.[)\]])\.(?={_CAPITALISED})",  # 1990.Then
    )
)
# The look-ahead spares most characters the alternatives.
_ADDITION = rf"|(?=[.!?,;:\[\]{_CLOSERS}{SUPERSCRIPTS}])(?:{_INFIXES})"


def add_cuts(tokenizer: Any) -> None:
    """A tokenizer that is not spaCy's own, or has no pattern of infixes, is left as it is."""
    if not isinstance(tokenizer, Tokenizer):
        return
    infixes = getattr(tokenizer.infix_finditer, "__self__", None)
    if isinstance(infixes, re.Pattern) and _ADDITION not in infixes.pattern:
        tokenizer.infix_finditer = re.compile(infixes.pattern + _ADDITION, infixes.flags).finditer
