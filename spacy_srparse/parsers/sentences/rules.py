"""Rules for where a sentence ends: at stops, with what trails them, and at line breaks."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property
from itertools import compress, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import IDS
from spacy.pipeline import Sentencizer
from spacy.tokens import Doc

from ...formats.english import SENTENCE_OPENERS, is_word
from ...formats.line_breaks import own_breaks
from ...kernels.linear.bounds import COLUMNS
from . import cues
from .tokens import SUPERSCRIPTS

START, UNSET, INSIDE = 1, 0, -1

_NAMES = (*COLUMNS, "ORTH", "SENT_START")  # The model's columns come first.
_ATTRIBUTES = [IDS[name] for name in _NAMES]
_ORTH, _SPACY, _IS_ALPHA, _SENT_START = map(_NAMES.index, ("ORTH", "SPACY", "IS_ALPHA", "SENT_START"))

_LONGEST_ABBREVIATION = 6  # In letters.
_LONGEST_FOOTNOTE, _LONGEST_ASIDE = 10, 16  # In tokens.

_STOPS = "".join(Sentencizer.default_punct_chars) + "…"
_LAST_CHARACTERS = frozenset(_STOPS)
_STRAIGHT_QUOTES = ('"', "'")
_QUOTES = frozenset("\"'“”‘’«»")
_CONTINUATIONS = frozenset(",;:，、；：")
_LINE_BREAK = re.compile(r"\r\n|[\n\r\x85\u2028]")
_EMOTICON = re.compile(r"[:;=]-?[()DOPp/]+|<3|\^_*\^")
_LIST_NUMBER = re.compile(r"\d{1,2}(\.\d{1,2})*|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4}")
_DOTTED_LETTERS = re.compile(r"([^\W\d_]\.)+[^\W\d_]|\d+[ap]\.m")
_BRACKETS = frozenset("()[]")
_FOOTNOTE = re.compile(r"[\d,–-]+|note\d+|[a-z]+needed")  # Without its brackets and spaces.


class Text:
    """A Doc as columns, since making Token objects would cost more than the rules do."""

    def __init__(self, doc: Doc) -> None:
        self.columns: Any = doc.to_array(_ATTRIBUTES)
        self.orths = self.columns[:, _ORTH].tolist()
        self.has_space = self.columns[:, _SPACY]
        self.marks = self.columns[:, _SENT_START].astype(np.int64)
        self.own_breaks: set[int] = set()  # The single line breaks that count as much as a blank line.
        self.strings = doc.vocab.strings
        self.length = len(doc)
        self.is_english = doc.lang_ == "en"

    def apply_rules(self) -> NDArray[np.int64]:
        """The SENT_START column, decided at stops and at the writer's own line breaks."""
        marks = self.marks
        marks[0] = marks[0] or START
        resume = self.skip_space(0)
        starts = [resume]
        endings = self.find(_may_end_sentence)
        self.find_own_breaks([position for position in endings if self.word(position).isspace()])
        for position in endings:
            if position < resume:
                continue
            resume, is_paragraph_end = self.skip_ending(position)
            # A bound that was set nearby already stands for this one.
            is_open = (
                resume < self.length
                and marks[resume] == UNSET
                and START not in marks[self.last_word(position) + 1 : resume].tolist()
            )
            if is_open and (is_paragraph_end or self.ends_sentence(position, resume, starts[-1])):
                marks[resume] = START
                starts.append(resume)
            if not self.word(position).isspace():
                for decided in range(position, min(resume + 1, self.length)):
                    marks[decided] = marks[decided] or INSIDE
        for start in starts:
            self.keep_item_mark(start)
        return marks

    def keep_item_mark(self, start: int) -> None:
        """A bullet or an item's number is no sentence of its own."""
        for position in range(start, min(start + 4, self.length - 1)):
            word = self.word(position)
            is_mark = (len(word) == 1 and not word.isalnum()) or word.isspace()
            if not (is_mark or (len(word) < 4 and self.word(position + 1) in (")", "]"))):
                break
            self.marks[position + 1] = self.marks[position + 1] or INSIDE

    def find(self, test: Callable[[str], bool]) -> list[int]:
        """Where the non-alphabetic tokens that pass a test are."""
        positions = (self.columns[:, _IS_ALPHA] == 0).nonzero()[0].tolist()
        return [position for position in positions if test(self.strings[self.orths[position]])]

    def find_own_breaks(self, line_ends: list[int]) -> None:
        if all(_count_line_breaks(self.word(position)) > 1 for position in line_ends):
            return
        words = [
            self.strings[orth] + " " * space
            for orth, space in zip(self.orths, self.has_space.tolist(), strict=True)
        ]
        lines: list[str] = []
        ends: list[int] = []
        for start, end in pairwise([-1, *line_ends, self.length]):
            if line := " ".join("".join(words[start + 1 : end]).split()):
                lines.append(line)
                ends.append(end)
            if _count_line_breaks(self.word(end)) != 1:
                self.own_breaks.update(compress(ends, own_breaks(lines)))
                lines, ends = [], []

    def word(self, position: int) -> str:
        return self.strings[self.orths[position]] if 0 <= position < self.length else ""

    def line_breaks(self, position: int) -> int:
        return 2 if position in self.own_breaks else _count_line_breaks(self.word(position))

    def touches_next(self, position: int) -> bool:
        if not 0 <= position < self.length - 1 or self.has_space[position]:
            return False
        return not (self.word(position).isspace() or self.word(position + 1).isspace())

    def skip_space(self, position: int) -> int:
        while self.word(position).isspace():
            position += 1
        return position

    def last_word(self, position: int) -> int:
        while self.word(position).isspace():
            position -= 1
        return position

    def skip_ending(self, position: int) -> tuple[int, bool]:
        """Pass what trails a sentence. Gives the position after it, and whether it has a blank line."""
        line_breaks = self.line_breaks(position)
        is_stop = line_breaks == 0
        position += 1
        while position < self.length:
            word = self.word(position)
            if word.isspace():
                line_breaks += self.line_breaks(position)
            elif is_stop and line_breaks == 0 and (length := self.footnote_length(position, word)):
                position += length - 1
            elif is_stop and line_breaks < 2 and self.trails(position):
                line_breaks = 0
            else:
                break
            position += 1
        return position, line_breaks >= 2

    def footnote_length(self, position: int, word: str) -> int:
        """How many tokens from here, after a stop, refer to a note, as `[3]` and `¹` do."""
        if word != "[":
            is_mark = word[0] in SUPERSCRIPTS or (word.isdigit() and self.word(position - 1) == ".")
            return int(is_mark and not word[-1].isalpha() and self.touches_next(position - 1))
        inside = [self.word(each) for each in range(position + 1, position + _LONGEST_FOOTNOTE)]
        if "]" not in inside:
            return 0
        length = inside.index("]")
        is_note = self.touches_next(position - 1) or _FOOTNOTE.fullmatch("".join(inside[:length]))
        return length + 2 if is_note else 0

    def trails(self, position: int) -> bool:
        """Whether a token after a stop belongs with it: another stop, a closing mark or a smiley."""
        word = self.word(position)
        if word.isalnum():
            return False
        if not word.strip(_STOPS):
            # An ellipsis may lead into the next sentence instead: "Fine. ...but why?"
            return self.touches_next(position - 1) or not self.touches_next(position)
        if _EMOTICON.fullmatch(word) or position == self.length - 1 and not any(map(str.isalnum, word)):
            return True
        category = unicodedata.category(word[0])
        if word in (*_STRAIGHT_QUOTES, "''") or category in ("Pi", "Pf"):
            return self.is_closing_quote(position)
        return category == "Pe" or (category == "So" and not self.word(position - 1).isspace())

    def is_closing_quote(self, position: int) -> bool:
        # Spacing comes first, because the mark that opens in English closes in German.
        touches_previous = self.touches_next(position - 1)
        if touches_previous != self.touches_next(position):
            return touches_previous
        word = self.word(position)
        if word in _STRAIGHT_QUOTES:
            return bool(bisect_left(self.straight_quotes[word], position) % 2)
        return unicodedata.category(word[0]) != "Pi"

    @cached_property
    def straight_quotes(self) -> dict[str, list[int]]:
        return {quote: self.find(quote.__eq__) for quote in _STRAIGHT_QUOTES}

    def ends_sentence(self, stop: int, following: int, first_word: int) -> bool:
        """Whether the sentence from `first_word` ends with the tokens from `stop` up to `following`."""
        word, next_word = self.word(stop), self.word(following)
        if word.isspace() or next_word in _CONTINUATIONS:
            return False
        stem = word.rstrip(_STOPS)
        if stop == first_word and not stem:
            return False
        ending = word[len(stem) :] + "".join(self.word(i).strip() for i in range(stop + 1, following))
        is_enclosed = ending[-1] not in _LAST_CHARACTERS and not _EMOTICON.search(ending)
        if is_enclosed and self.resumes_after(ending, following):
            return False
        if ending == "." and next_word in cues.DOMAINS and self.touches_next(stop):
            return False
        if self.word(stop - 1) in ("(", "[") and not stem:  # an editor's (?) or [...]
            return False
        stops = "".join(character for character in ending.partition("[")[0] if character in _LAST_CHARACTERS)
        if not stops.strip(".…") and stops != "." and not (stem and stops == ".."):
            return next_word[0].isupper() and next_word != "I"
        if stops != ".":
            return self.word(stop - 1) not in cues.EXCLAIMED_NAMES
        # The tokenizer leaves the stop on the abbreviations that it knows, and splits it from the rest.
        if stem:
            return self.stop_ends_sentence(stop, stem, following, first_word, is_attached=True)
        return self.stop_ends_sentence(
            stop - 1, self.word(stop - 1), following, first_word, is_attached=False
        )

    def resumes_after(self, ending: str, following: int) -> bool:
        """Whether the sentence goes on after a stop with a closing mark or a footnote behind it."""
        next_word = self.word(following)
        if next_word[0].islower() or next_word in ("と", "って"):
            return True
        # A verb with nothing after it, as in: "Why?" Ann asked.
        if ending[-1] not in _QUOTES:
            return False
        return self.word(following + 1) in cues.REPORTING_VERBS and self.word(following + 2) in (".", ",")

    def stop_ends_sentence(
        self, position: int, stem: str, following: int, first_word: int, *, is_attached: bool
    ) -> bool:
        """Whether a single full stop after `stem`, the word at `position`, ends the sentence."""
        if _LIST_NUMBER.fullmatch(stem) and self.opens_item(position, first_word):
            return False
        is_initial = len(stem) == 1 and stem.isupper()
        if not self.is_english:
            return not (is_attached or is_initial)
        lower, next_word = stem.lower(), self.word(following)
        if lower in cues.LEADING_ABBREVIATIONS and not self.is_unit(position):
            return False
        if lower in cues.NUMBER_ABBREVIATIONS and any(map(str.isdigit, next_word[:2])):
            return False
        if lower in cues.WEEKDAYS and stem.istitle() and next_word.lower().rstrip(".") in cues.MONTHS:
            return False
        if stem in cues.TITLES and not self.opens_sentence(following):
            return False
        if is_attached or is_initial or lower in cues.ABBREVIATIONS or _DOTTED_LETTERS.fullmatch(stem):
            if lower in ("etc", "a.m", "p.m") and next_word.istitle() and not next_word.endswith("day"):
                return True
            return self.opens_sentence(following)
        return not self.looks_shortened(position, following, first_word)

    def looks_shortened(self, position: int, following: int, first_word: int) -> bool:
        """Whether a word that no list has as an abbreviation is one here."""
        stem, next_word = self.word(position), self.word(following)
        if (
            len(stem) > _LONGEST_ABBREVIATION
            or not stem.isalpha()
            or self.last_word(following - 1) != position + 1
        ):
            return False
        if next_word[0].islower():
            # Whoever starts this sentence with a capital would start the next with one.
            is_careful = self.word(first_word)[0].isupper() and next_word != "i"
            is_odd = stem.lower() in cues.SHORTENED_WORDS or not is_word(stem)
            return is_careful and is_odd or self.is_in_aside(position, first_word)
        return (
            stem.istitle() and self.is_in_aside(position, first_word) and not self.opens_sentence(following)
        )

    def is_in_aside(self, position: int, first_word: int) -> bool:
        """Whether a word is between brackets that open inside its sentence and soon close."""
        before = map(self.word, range(position - 1, max(first_word, position - _LONGEST_ASIDE), -1))
        if next((word for word in before if word in _BRACKETS), "") not in ("(", "["):
            return False
        after = map(self.word, range(position + 1, position + _LONGEST_ASIDE))
        return next((word for word in after if word in _BRACKETS), "") in (")", "]")

    def opens_item(self, position: int, first_word: int) -> bool:
        if position == first_word or self.marks[position] == START:
            return True
        return self.word(position - 1) in (":", "*") or self.line_breaks(position - 1) > 1

    def is_unit(self, position: int) -> bool:
        """Tells "20 ms." from "Ms."."""
        return self.word(position) == "ms" and self.word(position - 1)[-1:].isdigit()

    def opens_sentence(self, position: int) -> bool:
        word = self.word(position)
        if not word[0].isalnum():  # an opening quote or bracket
            word = self.word(position + 1)
        return word[:1].isupper() and word.lower() in SENTENCE_OPENERS


def _may_end_sentence(word: str) -> bool:
    return word[-1] in _LAST_CHARACTERS or _count_line_breaks(word) > 0


def _count_line_breaks(word: str) -> int:
    if not word.isspace():
        return 0
    return len(_LINE_BREAK.findall(word)) + 2 * word.count("\u2029")  # the paragraph separator
