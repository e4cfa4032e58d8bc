"""A sentence with dependencies, as files hold it, and what is done to its heads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..errors import FormatError


@dataclass(frozen=True)
class DependencySentence:
    """Heads count from 0, with -1 for the root and None for a blank. A blank string is an empty one."""

    words: list[str]
    tags: list[str]  # XPOS
    pos: list[str]  # UPOS
    features: list[str]
    heads: list[int | None]
    labels: list[str]
    translation: list[str] | None = None
    alignment: list[tuple[int, int]] | None = None
    source: str = ""  # file:line
    lines: list[str] = field(default_factory=list)  # As the file had them, so that nothing else is lost.
    spaces: list[bool] | None = None  # For a sentence from running text: whether one follows each word.
    lemmas: list[str] | None = None

    @classmethod
    def unparsed(
        cls, words: list[str], tags: list[str] | None = None, spaces: list[bool] | None = None
    ) -> DependencySentence:
        blanks = [""] * len(words)
        return cls(words, tags or blanks, blanks, blanks, [None] * len(words), blanks, spaces=spaces)

    def checked_heads(self) -> list[int]:
        """The heads, if they lead from every word to a root."""
        heads = [head for head in self.heads if head is not None]
        if len(heads) < len(self.heads):
            raise FormatError.at(
                self.source, f"word {self.heads.index(None) + 1} of this sentence has no head"
            )
        if (word := word_in_cycle(heads)) is not None:
            raise FormatError.at(
                self.source, f"the heads of this sentence form a cycle through word {word + 1}"
            )
        return heads


def word_in_cycle(heads: Sequence[int]) -> int | None:
    visited_from = [-1] * len(heads)
    for start in range(len(heads)):
        word = start
        while word >= 0 and visited_from[word] < 0:
            visited_from[word], word = start, heads[word]
        if word >= 0 and visited_from[word] == start:
            return word
    return None


def single_rooted(heads: Sequence[int], projective: bool) -> list[int]:
    """The nearest tree that a parser can build: further roots go under the first, and crossing arcs may be lifted."""
    root = heads.index(-1)
    joined = [root if head < 0 and word != root else head for word, head in enumerate(heads)]
    return projectivize(joined) if projective else joined


def projectivize(heads: Sequence[int]) -> list[int]:
    """Lift the shortest crossing arc to its head's head until none is left (Nivre and Nilsson 2005)."""
    lifted = list(heads)
    while crossing := non_projective(lifted):
        word = min(crossing, key=lambda word: abs(lifted[word] - word))
        lifted[word] = lifted[lifted[word]]
    return lifted


def projective_order(heads: Sequence[int]) -> list[int]:
    """Each word's place in the order in which no arcs cross: sisters and their head keep their own order."""
    families: list[list[int]] = [[] for _ in range(len(heads) + 1)]  # A head stands in its own as ~head.
    for word, head in enumerate(heads):
        families[head].append(word)
        families[word].append(~word)
    places, waiting, place = [0] * len(heads), families[-1][::-1], 0
    while waiting:
        if (word := waiting.pop()) < 0:
            places[~word], place = place, place + 1
        else:
            waiting += reversed(families[word])
    return places


def non_projective(heads: Sequence[int]) -> list[int]:
    """The words whose arc passes over a word that their head does not dominate."""
    children: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads):
        children[head].append(word)
    # In pre-order, the words that one dominates are a range.
    order, waiting = [], list(children[-1])
    while waiting:
        order.append(waiting.pop())
        waiting += children[order[-1]]
    rank, size = [0] * len(heads), [1] * (len(heads) + 1)
    for number, word in reversed(list(enumerate(order))):
        rank[word] = number
        size[heads[word]] += size[word]
    return [
        word
        for word, head in enumerate(heads)
        if head >= 0
        and (between := rank[min(word, head) + 1 : max(word, head)])
        and not rank[head] <= min(between) <= max(between) < rank[head] + size[head]
    ]
