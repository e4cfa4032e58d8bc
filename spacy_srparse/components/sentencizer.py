"""A rule-based sentence splitter that looks only at stops and blank lines."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.pipeline import Sentencizer
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from . import sentence_cues as cues

_START, _UNSET, _INSIDE = 1, 0, -1

_STOPS = "".join(Sentencizer.default_punct_chars) + "…"
_LAST_CHARACTERS = frozenset(_STOPS)
_STRAIGHT_QUOTES = ('"', "'")
_CONTINUATIONS = frozenset(",;:，、；：")
_LINE_BREAK = re.compile(r"\r\n|[\n\r\x85\u2028]")
_EMOTICON = re.compile(r"[:;=]-?[()DOPp/]+|<3|\^_*\^")
_LIST_NUMBER = re.compile(r"\d{1,2}(\.\d{1,2})*|[a-zA-Z]|[ivx]{2,4}|[IVX]{2,4}")
_DOTTED_LETTERS = re.compile(r"([^\W\d_]\.)+[^\W\d_]|\d+[ap]\.m")


@Language.factory(
    "sr_sentencizer",
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": None, "sents_p": None, "sents_r": None},
)
def make_sentencizer(nlp: Language, name: str) -> "SentenceSplitter":
    return SentenceSplitter()


class SentenceSplitter:
    """Decides `is_sent_start` for the tokens on which it is unset."""

    def __call__(self, doc: Doc) -> Doc:
        # In a parsed Doc the heads define the sentences.
        if not (doc.has_annotation("SENT_START", require_complete=True) or doc.has_annotation("DEP")):
            column: Any = _Text(doc).sentence_starts().view(np.uint64)
            doc.from_array(["SENT_START"], column)
        return doc

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        scores = Scorer.score_spans(examples, "sents", has_annotation=_has_bounds, **settings)
        return {name: scores[name] for name in ("sents_p", "sents_r", "sents_f")}


class _Text:
    """A Doc as columns, since making Token objects would cost more than the rules do."""

    def __init__(self, doc: Doc) -> None:
        columns = doc.to_array(["ORTH", "IS_ALPHA", "SPACY", "SENT_START"])
        self.orths, self.is_alpha, self.has_space = columns.T[:3]
        self.marks = columns[:, 3].astype(np.int64)
        self.strings = doc.vocab.strings
        self.length = len(doc)
        self.is_english = doc.lang_ == "en"

    def sentence_starts(self) -> np.ndarray:
        """The SENT_START column, with every unset token decided."""
        marks = self.marks
        marks[0] = marks[0] or _START
        resume = first_word = self.skip_space(0)
        for position in self.find(_may_end_sentence).tolist():
            if position < resume:
                continue
            resume, is_paragraph_end = self.skip_ending(position)
            if resume == self.length:
                break
            # A bound that was set nearby already stands for this one.
            if marks[resume] != _UNSET or _START in marks[self.last_word(position) + 1 : resume].tolist():
                continue
            if is_paragraph_end or self.ends_sentence(position, resume, first_word):
                marks[resume] = _START
                first_word = resume
        marks[marks == _UNSET] = _INSIDE
        return marks

    def find(self, test: Callable[[str], bool]) -> np.ndarray:
        """Where the non-alphabetic tokens that pass a test are. Each distinct one is tested once."""
        positions = np.flatnonzero(self.is_alpha == 0)
        orths = self.orths[positions]
        distinct = np.unique(orths)
        passes = np.array([test(self.strings[orth]) for orth in distinct.tolist()], dtype=bool)
        return positions[passes[distinct.searchsorted(orths)]]

    def word(self, position: int) -> str:
        return self.strings[self.orths.item(position)] if 0 <= position < self.length else ""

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
        line_breaks = _count_line_breaks(self.word(position))
        is_stop = line_breaks == 0
        position += 1
        while position < self.length:
            word = self.word(position)
            if word.isspace():
                line_breaks += _count_line_breaks(word)
            elif is_stop and line_breaks < 2 and self.trails(position):
                line_breaks = 0
            else:
                break
            position += 1
        return position, line_breaks >= 2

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
            return bool(self.straight_quotes[word].searchsorted(position) % 2)
        return unicodedata.category(word[0]) != "Pi"

    @cached_property
    def straight_quotes(self) -> dict[str, np.ndarray]:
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
        if is_enclosed and self.resumes_after_quotation(following):
            return False
        if self.word(stop - 1) in ("(", "[") and not stem:  # an editor's (?) or [...]
            return False
        stops = "".join(character for character in ending if character in _LAST_CHARACTERS)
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

    def resumes_after_quotation(self, following: int) -> bool:
        next_word = self.word(following)
        if next_word[0].islower() or next_word in ("と", "って"):
            return True
        # A verb with nothing after it, as in: "Why?" Ann asked.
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
        if is_attached or is_initial or lower in cues.ABBREVIATIONS or _DOTTED_LETTERS.fullmatch(stem):
            if lower in ("etc", "a.m", "p.m") and next_word.istitle() and not next_word.endswith("day"):
                return True
            return self.opens_sentence(following)
        return True

    def opens_item(self, position: int, first_word: int) -> bool:
        if position == first_word or self.marks[position] == _START:
            return True
        previous = self.word(position - 1)
        return previous in (":", "*") or _count_line_breaks(previous) > 0

    def is_unit(self, position: int) -> bool:
        """Tells "20 ms." from "Ms."."""
        return self.word(position) == "ms" and self.word(position - 1)[-1:].isdigit()

    def opens_sentence(self, position: int) -> bool:
        word = self.word(position)
        if not word[0].isalnum():  # an opening quote or bracket
            word = self.word(position + 1)
        return word[:1].isupper() and word.lower() in cues.SENTENCE_OPENERS


def _has_bounds(doc: Doc) -> bool:
    return doc.has_annotation("SENT_START")


def _may_end_sentence(word: str) -> bool:
    return word[-1] in _LAST_CHARACTERS or _count_line_breaks(word) > 0


def _count_line_breaks(word: str) -> int:
    if not word.isspace():
        return 0
    return len(_LINE_BREAK.findall(word)) + 2 * word.count("\u2029")  # the paragraph separator
