"""The sentences that the teacher labels, in an order of which any first part is a fair sample."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from random import Random

import corpora
import spacy
import srsly

from spacy_srparse.formats.decoding import read_lines

from .held_out import HeldOut
from .sentences import ParsedSentence

_LONGEST = 70  # Words. Longer sentences are mostly lists, and badly split text.
_MASC_PREFERENCE = 4  # Its twenty genres come so many times as often as their size would have them.


def raw_sentences(folder: Path, assets: Path, held_out: HeldOut) -> Iterator[ParsedSentence]:
    """From the `.txt` files in a folder, a paragraph a line, and from MASC's documents that have no trees."""
    random, nlp = Random(0), spacy.blank("en")
    nlp.add_pipe("sr_sentencizer")
    lines = [(random.random(), line) for path in sorted(folder.rglob("*.txt")) for line in read_lines(path)]
    lines += [(random.random() / _MASC_PREFERENCE, " ".join(words)) for words in corpora.masc_text(assets)]
    seen = set()
    for doc in nlp.pipe(line.strip() for _, line in sorted(lines)):
        for sentence in doc.sents:
            words = tuple(token.text for token in sentence if not token.is_space)
            if 0 < len(words) <= _LONGEST and words not in seen and not held_out.overlaps(words):
                seen.add(words)
                yield ParsedSentence(words, (), {})


def translated_sentences(path: Path, held_out: HeldOut) -> Iterator[list[ParsedSentence]]:
    """For each sentence that prepare_translations.py wrote, a copy with the links to each translation."""
    for words, rows in groupby(srsly.read_jsonl(path), key=lambda row: row["words"]):
        if len(words) <= _LONGEST and not held_out.overlaps(words):
            yield [ParsedSentence(words, (), {}, row["alignment"]) for row in rows]


def in_shards(sentences: Iterable[ParsedSentence], size: int) -> Iterator[list[ParsedSentence]]:
    """Of about `size` words each."""
    shard, n_words = [], 0
    for each in sentences:
        shard.append(each)
        if (n_words := n_words + len(each.words)) >= size:
            yield shard
            shard, n_words = [], 0
    if shard:
        yield shard
