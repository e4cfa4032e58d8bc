"""A hyphen at the end of a line: a typesetter's, as in "dis-tinct", or the word's own, as in "well-known"."""

import re

from .english import is_word, word_set

_SOFT_HYPHEN = "\xad"
_BROKEN = re.compile(r"(\w+)[-‐]$")
_WORD = re.compile(r"\w+")
_NEARBY = 80  # Characters on each side that are looked at.

_SUSPENDING = word_set("and or to")  # As in "pre- and post-war", where the hyphen has a space of its own.
_HYPHENATED_PREFIXES = word_set("non self anti semi quasi pseudo half ill all cross e x")
# Words that are much more often a syllable of another.
_FIRST_SYLLABLES = word_set(
    "a ab ac ad al an ar as at be com con de di dis em en es ex im in mis per pro re sub un"
)
_LAST_SYLLABLES = word_set(
    "able age al ally ant ate ed en er es ful ic ing ion ish ism ist less ly ment ness or ship"
)


def joined(line: str, following: str) -> str | None:
    """`line` as it is to be joined to the next with no space between, or None if no word is broken there."""
    if line.endswith(_SOFT_HYPHEN):
        return line[:-1]
    if not line.endswith(("-", "‐")) or following.partition(" ")[0] in _SUSPENDING:
        return None
    end, start = line[-_NEARBY:], following[:_NEARBY]
    left, right = _BROKEN.search(end), _WORD.match(start)
    if not (left and right):
        return None
    others = _WORD.findall(f"{end[: left.start()]} {start[right.end() :]}")
    is_english = 2 * sum(map(is_word, others)) > len(others) or not others
    in_compound = end[: left.start()].endswith("-") or start[right.end() :].startswith("-")
    return line[:-1] if _is_one_word(left[1], right[0], is_english and not in_compound) else line


def _is_one_word(left: str, right: str, may_guess: bool) -> bool:
    whole = left + right
    if not whole.isalpha() or not (right.islower() and left[1:].islower() or whole.isupper()):
        return False
    if is_word(whole):
        return True
    left, right = left.lower(), right.lower()
    if not may_guess or left in _HYPHENATED_PREFIXES:
        return False
    if right in _LAST_SYLLABLES:
        return True
    if left in _FIRST_SYLLABLES:
        # "pro-democracy" and "ex-wife", but "con-strue" and "un-tangle".
        return left not in ("de", "ex", "in", "pro", "re") or len(right) < 4 or not is_word(right)
    return not is_word(right) or (min(len(left), len(right)) < 4 and not is_word(left))
