"""Regular expressions in Java's syntax, in which Tregex patterns are published, or in Python's."""

from __future__ import annotations

import re
from contextlib import suppress
from math import prod
from typing import Any

# The `regex` package writes a repeat out in memory.
_MAX_REPEATS = 100_000

_TOKEN = re.compile(
    r"""\\Q.*?(?:\\E|\Z) | \\[pPxN]\{[^}]*\} | \\k<\w+> | \\c. | \\0[0-3]?[0-7]{1,2}
      | \\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w | \\. | \(\?[a-zA-Z-]+[:)] | \[\^?\]? | && | .""",
    re.VERBOSE | re.DOTALL,
)
_VERTICAL_SPACE = r"\n-\r\x85\u2028\u2029"
_HORIZONTAL_SPACE = r" \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000"
_ESCAPES = {
    r"\e": r"\x1b",
    r"\h": f"[{_HORIZONTAL_SPACE}]",
    r"\H": f"[^{_HORIZONTAL_SPACE}]",
    r"\v": f"[{_VERTICAL_SPACE}]",
    r"\V": f"[^{_VERTICAL_SPACE}]",
    r"\z": r"\Z",
}
# Java keeps these to ASCII, unless the flag U is on.
_POSIX_CLASSES = {
    "Lower": "a-z",
    "Upper": "A-Z",
    "Alpha": "a-zA-Z",
    "Digit": "0-9",
    "Alnum": "a-zA-Z0-9",
    "XDigit": "0-9a-fA-F",
    "Punct": r"!-/:-@\[-`{-~",
    "Graph": "!-~",
    "Print": " -~",
    "Blank": r" \t",
    "Space": r" \t-\r",
    "Cntrl": r"\x00-\x1f\x7f",
}
_JAVA_CLASSES = {
    "javaLowerCase": r"\p{Lowercase}",
    "javaUpperCase": r"\p{Uppercase}",
    "javaTitleCase": r"\p{Lt}",
    "javaLetter": r"\p{L}",
    "javaDigit": r"\p{Nd}",
    "javaLetterOrDigit": r"\p{L}\p{Nd}",
    "javaAlphabetic": r"\p{Alphabetic}",
    "javaIdeographic": r"\p{Ideographic}",
    "javaSpaceChar": r"\p{Z}",
    "javaWhitespace": r"[\p{Z}\t-\r\x1c-\x1f]--[\xa0\u2007\u202f]",
    "javaMirrored": r"\p{Bidi_Mirrored}",
}


def compile_regex(source: str, ignore_case: bool = False) -> Any:
    """An object with `search` and `groups`. Raises ValueError with the cause."""
    try:
        translation, has_set_operations = _translated(source)
        flags = re.IGNORECASE if ignore_case else 0
        if translation == source and not has_set_operations:
            with suppress(re.error):
                return re.compile(source, flags)
        return _compiled(translation, source, flags)
    except (RecursionError, OverflowError) as error:
        raise ValueError(str(error)) from None


def _compiled(translation: str, source: str, flags: int) -> Any:
    import regex

    counts = re.findall(r"(?<!\\)\{(\d+)[,}]", translation)
    if prod(max(1, int(count)) for count in counts) > _MAX_REPEATS:
        raise ValueError(f"its counted repeats multiply to over {_MAX_REPEATS:,}")
    try:
        return regex.compile(f"(?-f){translation}", regex.VERSION1 | flags)
    except (regex.error, KeyError) as error:  # A KeyError for flags that contradict each other.
        with suppress(regex.error, KeyError):  # Python takes the second bracket of `[[]` for a character.
            return regex.compile(source, regex.VERSION0 | flags)
        raise ValueError(getattr(error, "msg", "its flags cannot be combined")) from None


def _translated(source: str) -> tuple[str, bool]:
    """The expression for the `regex` package, and whether it joins or intersects sets."""
    parts: list[str] = []
    depth, has_set_operations, is_unicode = 0, False, False
    for token in _TOKEN.findall(source):
        if token[0] == "\\":
            token = _escape(token, is_unicode)
        elif token[0] == "[" or token == "&&":
            has_set_operations |= depth > 0
            depth += token != "&&"
        elif depth:
            depth -= token == "]"
            if token in "-|~" and parts[-1] == token:  # Doubled, these are operators in `regex` alone.
                opens_range = parts[-2] in ("[", "[^")
                parts[-1], token = ("\\" + token, token) if opens_range else (token, "\\" + token)
        elif token.startswith("(?"):
            is_unicode |= "U" in token.partition("-")[0]
            token = re.sub("[dUu]", "", token).replace("-)", ")").replace("-:", ":").replace("(?)", "")
        parts.append(token)
    return "".join(parts), has_set_operations


def _escape(token: str, is_unicode: bool) -> str:
    kind, rest = token[1:2], token[2:]
    if kind == "Q":
        return re.escape(rest.removesuffix(r"\E"))
    if not rest:
        return _ESCAPES.get(token, token)
    name = rest[1:-1]
    if kind in "pP":
        members = _JAVA_CLASSES.get(name) or (not is_unicode and _POSIX_CLASSES.get(name))
        return f"[{'^' * (kind == 'P')}{members}]" if members else token.replace("{Is", "{")
    if kind == "k":
        return f"(?P={name})"
    if kind == "c":
        return re.escape(chr(ord(rest) ^ 64))
    if kind in "x0":
        return re.escape(chr(int(name, 16) if kind == "x" else int(rest, 8)))
    if kind == "u":  # A surrogate pair.
        return bytes.fromhex(token.replace(r"\u", "")).decode("utf-16-be")
    return token
