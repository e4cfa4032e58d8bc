"""Dependencies and predicate-argument relations, as what they share: labelled arrows between words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..trees.dependency import DependencySentence
from ..trees.relations import RelationSentence


class Arc(NamedTuple):
    source: int
    target: int
    label: str


class Arcs(NamedTuple):
    words: Sequence[str]
    tags: Sequence[str]
    arcs: Sequence[Arc]
    roots: Sequence[int] = ()
    translation: Sequence[str] = ()
    links: Sequence[tuple[int, int]] = ()


def arcs_of(sentence: DependencySentence | RelationSentence) -> Arcs:
    if isinstance(sentence, RelationSentence):
        arcs = [Arc(predicate, argument, role) for _, predicate, role, argument in sentence.relations]
        return Arcs(sentence.words, sentence.tags, arcs)
    heads = {word: head for word, head in enumerate(sentence.heads) if head is not None}
    links = sentence.alignment or []
    # Links without the words that they lead to are drawn to numbers.
    targets = sorted({target for _, target in links})
    return Arcs(
        sentence.words,
        [tag or pos for tag, pos in zip(sentence.tags, sentence.pos, strict=True)],
        [Arc(head, word, sentence.labels[word]) for word, head in heads.items() if head >= 0],
        [word for word, head in heads.items() if head < 0],
        sentence.translation or list(map(str, targets)),
        links if sentence.translation else [(word, targets.index(target)) for word, target in links],
    )
