"""Two files' sentences side by side, though they divide the same text into other words and sentences."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise
from typing import Generic, NamedTuple, TypeVar

from ..errors import SrparseError

Item = TypeVar("Item")

# Treebanks respell quotes and dashes, as `` for an opening quote.
_PLAIN = str.maketrans({**dict.fromkeys("`‘’", "'"), **dict.fromkeys('"“”', "''"), "—": "--"})
_SLASH_ESCAPE = re.compile(r"(?<=\w)\\(?=/\w)")  # Penn's, in fractions.


class Token(NamedTuple):
    """A piece of the text. It has several words if it is a multiword token, as "du" has "de" and "le"."""

    text: str
    n_words: int = 1


@dataclass(frozen=True)
class Sentence(Generic[Item]):
    """One with no words is a parser's failure, or in the gold file a tree of empty elements."""

    item: Item
    words: Sequence[str]
    source: str
    multiword_tokens: dict[int, Token] | None = None  # By first word.

    def tokens(self) -> Iterator[Token]:
        position, multiword = 0, self.multiword_tokens or {}
        while position < len(self.words):
            text, n_words = multiword.get(position) or Token(self.words[position])
            yield Token(_characters(text), n_words)
            position += n_words

    def text(self) -> str:
        return "".join(token.text for token in self.tokens())


class Passage(Generic[Item]):
    """The fewest sentences of each file that have the same text. Words are counted through the passage.

    The text is cut wherever a token of either file ends, and a word's span is a range of those pieces.
    """

    def __init__(self, gold: list[Sentence[Item]], predicted: list[Sentence[Item]]) -> None:
        self.gold, self.predicted = [each.item for each in gold], [each.item for each in predicted]
        words = [[word for each in side for word in each.words] for side in (gold, predicted)]
        self.gold_of: dict[int, int]  # For each predicted word that is also a gold one.
        if words[0] == words[1] or not words[1]:
            self.gold_spans = [range(word, word + 1) for word in range(len(words[0]))]
            self.predicted_spans = self.gold_spans[: len(words[1])]
            self.gold_of = {word: word for word in range(len(words[1]))}
            return
        tokens = [[token for each in side for token in each.tokens()] for side in (gold, predicted)]
        cuts = [list(accumulate((len(token.text) for token in side), initial=0)) for side in tokens]
        pieces = {cut: number for number, cut in enumerate(sorted({*cuts[0], *cuts[1]}))}
        self.gold_spans, self.predicted_spans = (
            [
                range(pieces[start], pieces[stop])
                for token, (start, stop) in zip(own_tokens, pairwise(own_cuts), strict=True)
                for _ in range(token.n_words)
            ]
            for own_tokens, own_cuts in zip(tokens, cuts, strict=True)
        )
        self.gold_of = dict(self._same_words(*words))

    @property
    def is_one_sentence(self) -> bool:
        return len(self.gold) == len(self.predicted) == 1

    def _same_words(self, gold_words: list[str], predicted_words: list[str]) -> Iterator[tuple[int, int]]:
        """As CoNLL 2018 has it: words with the same span, and around a multiword token those spelt alike."""
        sides = self.gold_spans, self.predicted_spans
        shared_cuts = {span.start for span in sides[0]} & {span.start for span in sides[1]}
        for gold, predicted in zip(*(_blocks(spans, shared_cuts) for spans in sides), strict=False):
            if len(gold) == len(predicted) == 1:
                yield predicted[0], gold[0]
            elif _has_multiword_token(gold, sides[0]) or _has_multiword_token(predicted, sides[1]):
                for first, second in _common_subsequence(
                    [gold_words[word].lower() for word in gold],
                    [predicted_words[word].lower() for word in predicted],
                ):
                    yield predicted[second], gold[first]


@dataclass
class Segmentation:
    """How far two files agree on what the words and sentences are."""

    same_words: int = 0
    words: int = 0  # Of both files, as are the sentences.
    same_sentences: int = 0
    sentences: int = 0

    def add(self, passage: Passage[Item]) -> None:
        self.same_words += len(passage.gold_of)
        self.words += len(passage.gold_spans) + len(passage.predicted_spans)
        self.same_sentences += passage.is_one_sentence
        self.sentences += len(passage.gold) + len(passage.predicted)

    def scores(self) -> dict[str, float]:
        """None where they agree throughout."""
        if 2 * self.same_words == self.words and 2 * self.same_sentences == self.sentences:
            return {}
        return {
            "word_f1": percent(2 * self.same_words, self.words),
            "sentence_f1": percent(2 * self.same_sentences, self.sentences),
        }


def percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def passages(gold: Iterable[Sentence[Item]], predicted: Iterable[Sentence[Item]]) -> Iterator[Passage[Item]]:
    """A failed parse stands for one gold sentence. Files whose texts differ are an error."""
    streams = iter(gold), iter(predicted)
    n_done = 0
    found = next(streams[1], None)
    for right in streams[0]:
        if right.words:
            sides = [right], [found] if found else []
            if found is None or (found.words and found.words != right.words):
                _extend_to_same_text(sides, streams, n_done)
            yield Passage(*sides)
            n_done += len(sides[0])
        elif found is None or found.words:
            continue
        found = next(streams[1], None)
    if found:
        raise _out_of_step(([], [found]), 0, n_done)


def _extend_to_same_text(
    sides: tuple[list[Sentence[Item]], list[Sentence[Item]]],
    streams: tuple[Iterator[Sentence[Item]], Iterator[Sentence[Item]]],
    n_done: int,
) -> None:
    unmatched = ["".join(each.text() for each in side) for side in sides]
    n_matched = 0
    while True:
        length = min(map(len, unmatched))
        if unmatched[0][:length] != unmatched[1][:length]:
            first = next(at for at in range(length) if unmatched[0][at] != unmatched[1][at])
            raise _out_of_step(sides, n_matched + first, n_done)
        unmatched = [text[length:] for text in unmatched]
        n_matched += length
        if not any(unmatched):
            return
        behind = unmatched.index("")
        if (sentence := next(streams[behind], None)) is None:
            raise _out_of_step(sides, n_matched, n_done)
        sides[behind].append(sentence)
        unmatched[behind] = sentence.text()


def _out_of_step(
    sides: tuple[list[Sentence[Item]], list[Sentence[Item]]], offset: int, n_done: int
) -> SrparseError:
    places = [_place(side, offset) for side in sides]
    gold, predicted = (
        place and f"{place.word!r} in the {name} file" + (f" ({place.source})" if place.source else "")
        for name, place in zip(("gold", "predicted"), places, strict=True)
    )
    if gold and predicted:
        difference = f"{gold} and {predicted}"
    else:
        difference = f"{gold or predicted}, and the {'predicted' if gold else 'gold'} file has no more"
    if place := places[0] or places[1]:
        difference = f"word {place.position + 1} is {difference}"
    else:
        difference = "the predicted file has a failed parse, and the gold file has no more"
    number = n_done + 1 + (places[0].sentence if places[0] else len(sides[0]))
    return SrparseError(f"Gold and predicted texts are out of step at sentence {number}: {difference}")


class _Place(NamedTuple):
    sentence: int
    position: int
    word: str
    source: str


def _place(sentences: list[Sentence[Item]], offset: int) -> _Place | None:
    """The word that has a passage's character at `offset`."""
    for number, sentence in enumerate(sentences):
        position = 0
        for token in sentence.tokens():
            offset -= len(token.text)
            if offset < 0:
                return _Place(number, position, sentence.words[position][:200], sentence.source)
            position += token.n_words
    return None


def _characters(text: str) -> str:
    """What is compared of a token: no white space, and one spelling for each character."""
    if text.isascii() and text.isalnum():
        return text
    plain = unicodedata.normalize("NFKD", _SLASH_ESCAPE.sub("", text)).translate(_PLAIN)
    return "".join(plain.split())


def _blocks(spans: list[range], cuts: set[int]) -> Iterator[list[int]]:
    """The words from each cut to the next."""
    starts = list(accumulate((span.start * (span.start in cuts) for span in spans), max))
    return (list(words) for _, words in groupby(range(len(spans)), starts.__getitem__))


def _has_multiword_token(words: list[int], spans: list[range]) -> bool:
    return any(spans[first] == spans[second] for first, second in pairwise(words))


def _common_subsequence(first: list[str], second: list[str]) -> Iterator[tuple[int, int]]:
    """The positions of a longest one."""
    longest = [[0] * (len(second) + 1) for _ in range(len(first) + 1)]
    for i in reversed(range(len(first))):
        for j in reversed(range(len(second))):
            is_same = first[i] == second[j]
            longest[i][j] = (
                1 + longest[i + 1][j + 1] if is_same else max(longest[i + 1][j], longest[i][j + 1])
            )
    i = j = 0
    while longest[i][j]:
        if first[i] == second[j]:
            yield i, j
            i, j = i + 1, j + 1
        elif longest[i + 1][j] == longest[i][j]:
            i += 1
        else:
            j += 1
