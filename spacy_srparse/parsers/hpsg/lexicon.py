"""Which lexical entries a word may have: its own if it is frequent, and otherwise those of its tag."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_FREQUENT_WORD = 40  # With one tag. A rarer word has not shown all its entries.
_FREQUENT_ENTRY = 3
_SMALL_CORPUS = 5000  # Words. It has no entry to spare.


class Lexicon(NamedTuple):
    entries: list[str]  # The most frequent first.
    lists: list[list[int]]  # Of entries: one for each tag, then those of frequent words.
    words: list[tuple[int, int, int]]  # A word's key, its tag, and its list.

    @classmethod
    def extract(cls, uses: Iterable[tuple[int, str, str]], tags: Sequence[str]) -> Lexicon:
        """From each word's key, tag and entry."""
        counts = Counter(uses)
        totals: Counter[str] = Counter()
        by_tag: dict[str, Counter[str]] = defaultdict(Counter)
        by_word: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        for (word, tag, entry), count in counts.items():
            totals[entry] += count
            by_tag[tag][entry] += count
            by_word[word, tag][entry] += count
        entries = [entry for entry, _ in totals.most_common()]
        numbers = {entry: number for number, entry in enumerate(entries)}
        least = _FREQUENT_ENTRY if totals.total() > _SMALL_CORPUS else 1

        def listed(found: Counter[str], least: int) -> tuple[int, ...]:
            least = min(least, max(found.values()))
            return tuple(sorted(numbers[entry] for entry, count in found.items() if count >= least))

        tag_lists = [listed(by_tag[tag] or totals, least) for tag in tags]
        own_lists: dict[tuple[int, ...], int] = {}
        words = []
        for (word, tag), found in by_word.items():
            own, shared = listed(found, 1), tag_lists[tags.index(tag)]
            # Even a frequent verb has frames that the treebank lacks.
            if found.total() < _FREQUENT_WORD or tag.startswith("V"):
                own = tuple(sorted({*own, *shared}))
            if own != shared:
                words.append((word, tags.index(tag), own_lists.setdefault(own, len(tags) + len(own_lists))))
        return cls(entries, [list(each) for each in (*tag_lists, *own_lists)], words)
