"""Which line breaks are the writer's, as after a heading or an item of a list, and which only wrap prose."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median_high

from .english import SENTENCE_OPENERS, is_common_word, word_set

_BULLET = re.compile(r"[•◦▪▫■□●○‣⁃∙·►▶➢➤✓✔☐☑]")
# These also come first on a line of wrapped prose, by chance.
_ITEM_MARK = re.compile(
    r"(?:([-*+–—]|#+)|[(\[]?(?:\d{1,3}(?:\.\d{1,2})*|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4})([.)\]])) "
)
_INITIAL = re.compile(r"[B-Z]\. ")
_RULER = re.compile(r"([-=_*~#])(?: ?\1){2,}")
_FINAL_STOP = re.compile(r"[.!?…。！？।؟][\"'”’»«“)\]」』]*(?:\[[^\[\]]{1,30}\]|[¹²³⁰⁴-⁹])*$")
_INNER_STOP = re.compile(r"[.!?؟] |[。！？।]")
_FIRST_WORDS = re.compile(r"\W*(\w+)\S* ?(\w?)")

# No heading or sentence ends with one of these.
_UNFINISHED = word_set("""
    the a an of and or nor but to in on at by for from with as into than between via my your its our their whose
    & + = is are was were has have had been that which who whom when where if because
""")
_SMALL_WORDS = _UNFINISHED | word_set("about over under vs vs. de")  # In lower case even in a title.

_FULL = 0.8  # Of the width. Below 1, since proportional type and wrapping by hand leave a ragged edge.
_NARROWEST_PAGE = 50  # In characters.
_LONGEST_ITEM = 30  # In lines.


def own_breaks(lines: list[str]) -> list[bool]:
    """For each line but the last, whether the next is sure to start a new sentence or item.

    The lines are stripped, and none is blank. What a full stop ends is left to the sentence splitter.
    """
    if len(lines) < 2:
        return []
    block = _Block(lines)
    breaks: list[bool] = []
    for number in range(len(lines) - 1):
        starts_anew = not number or breaks[-1] or _ends_with_stop(lines[number - 1])
        breaks.append(block.breaks_after(number, starts_anew))
    return breaks


class _Block:
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self.marks = [_item_mark(line) for line in lines]
        self.repeated_marks = {mark for mark, count in Counter(self.marks).items() if count > 1}
        # A line that the next goes on from in lower case shows how wide the page is.
        wrapped = [
            len(line)
            for line, following, mark in zip(lines, lines[1:], self.marks[1:], strict=False)
            if following[0].islower() and not mark
        ]
        self.is_wrapped = bool(wrapped)
        self.width = median_high(wrapped) if wrapped else max(map(len, lines))
        self.is_line_by_line = self._is_line_by_line()

    def breaks_after(self, number: int, starts_anew: bool) -> bool:
        line, following = self.lines[number], self.lines[number + 1]
        if _BULLET.match(following) or _RULER.fullmatch(line) or _RULER.fullmatch(following):
            return True
        if self.marks[number + 1] and self._starts_item(number + 1):
            return True
        if self.is_line_by_line:
            return not (
                line.endswith((",", "-")) or line.rpartition(" ")[2] in ("the", "a", "an", "of", "and")
            )
        if following[0].islower() or _ends_with_stop(line) or _is_unfinished(line):
            return False
        return self._ends_before_a_capital(number, starts_anew)

    def _ends_before_a_capital(self, number: int, starts_anew: bool) -> bool:
        """The line has no stop, and could be a heading, an item, or just prose that goes on with a name."""
        line, following = self.lines[number], self.lines[number + 1]
        words = _FIRST_WORDS.match(following)
        if not words or words[1][0].islower():
            return False
        is_item = starts_anew and bool(self.marks[number] or _BULLET.match(line))
        stands_alone = is_item or (starts_anew and not _INNER_STOP.search(line, 5))
        if (
            words[1][0].isalpha() and not words[1][0].isupper()
        ):  # A script without capitals gives little to go by.
            is_short = not _fills(line, following, self.width / 2) and line[-1] not in "，、,،"
            return stands_alone and (is_item or is_short)
        is_full = _fills(line, following, _FULL * self.width)
        if line.endswith((",", ";")):  # Only a letter's greeting ends so.
            return stands_alone and line.count(" ") < 3 and not _fills(line, following, self.width / 2)
        if line.endswith(":") or not following[0].isalnum():
            return not is_full or (stands_alone and not self.is_wrapped and line.endswith(":"))
        is_heading = is_item or (stands_alone and _is_title(line))
        if words[1].istitle() and words[1] != "I" and words[1].lower() in SENTENCE_OPENERS:
            # Not in "Air Force One" or "The Beatles".
            is_in_name = not words[2].islower() or (not is_heading and line.rpartition(" ")[2].istitle())
            if not (is_full and is_in_name):
                return True
        is_narrow = stands_alone and not self.is_wrapped and self.width < _NARROWEST_PAGE
        if is_narrow and words[1].istitle() and words[2].islower() and is_common_word(words[1]):
            return True
        if is_item or (is_heading and not (is_full and _may_end_title(following))):
            return not (is_full and self.is_wrapped and len(line) * _FULL < self.width)
        return not _fills(line, following, self.width * (0.6 if stands_alone else 0.4))

    def _starts_item(self, number: int) -> bool:
        previous, line = self.lines[number - 1], self.lines[number]
        if not _fills(previous, line, _FULL * self.width):
            return True
        if previous.endswith(":"):
            return (
                self.marks[number] in self.repeated_marks or not self.is_wrapped or not line.startswith("(")
            )
        if _INITIAL.match(line) and not any(
            each.startswith("A. ") for each in self.lines[max(0, number - _LONGEST_ITEM) : number]
        ):
            return False
        if self.marks[number] not in self.repeated_marks:
            return _ends_with_stop(previous) and self.marks[number] in ("-", "*", "+")
        # Two dashes around an aside are no list, nor two sentences that end with a number.
        is_mid_sentence = self.is_wrapped and not _ends_with_stop(previous)
        return not is_mid_sentence or any(
            self.marks[other] == self.marks[number] and self._follows_an_end(other)
            for other in range(max(0, number - _LONGEST_ITEM), number)
        )

    def _follows_an_end(self, number: int) -> bool:
        previous = self.lines[number - 1]
        return (
            not number
            or previous.endswith(":")
            or _ends_with_stop(previous)
            or not _fills(previous, self.lines[number], _FULL * self.width)
        )

    def _is_line_by_line(self) -> bool:
        """Whether this is a sentence a line, written without stops, as in chat or a list of queries."""
        lines = self.lines
        if len(lines) < 3 or any(self.marks) or any(map(_BULLET.match, lines)):
            return False
        n_with_stops = sum(line.endswith(".") or _INNER_STOP.search(line) is not None for line in lines)
        if 10 * n_with_stops > len(lines) or (len(lines) < 10 and _ends_with_stop(lines[-1])):
            return False
        n_unfinished = sum(_is_unfinished(line) or line.endswith(",") for line in lines[:-1])
        if 4 * n_unfinished >= len(lines):
            return False
        n_short = sum(not _fills(*pair, 0.9 * self.width) for pair in pairwise(lines))
        return 5 * n_short >= len(lines) or (self.width < _NARROWEST_PAGE and not n_unfinished)


def _item_mark(line: str) -> str:
    """What the items of one list have in common: the dash, or what follows the number."""
    mark = _ITEM_MARK.match(line)
    return mark[1] or mark[2] if mark else ""


def _fills(line: str, following: str, width: float) -> bool:
    """Whether the next line's first word would not have fitted. Chinese and Japanese wrap anywhere."""
    word = 1 if "\u2e80" <= following[0] <= "\u9fff" else len(following[:200].partition(" ")[0])
    return len(line) + 1 + word > width


def _ends_with_stop(line: str) -> bool:
    return not line[-1].isalpha() and _FINAL_STOP.search(line[-80:]) is not None


def _is_unfinished(line: str) -> bool:
    return line.rpartition(" ")[2] in _UNFINISHED or line[-1] in "-‐–—\xad([“/"


def _may_end_title(line: str) -> bool:
    """As where a whole text is in capitals, or a long name ends its sentence."""
    return line.isupper() or (line.count(" ") < 2 and _ends_with_stop(line))


def _is_title(line: str) -> bool:
    words = line.split()
    is_capitalised = all(word in _SMALL_WORDS or not word[0].islower() for word in words)
    return (
        is_capitalised and any(word[0].isupper() for word in words) and words[-1].lower() not in _UNFINISHED
    )
