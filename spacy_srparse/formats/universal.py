"""What Universal Dependencies asks of an English parse beyond its arcs: lemmas and multiword tokens."""

from __future__ import annotations

import re
from dataclasses import replace

from ..trees.dependency import DependencySentence
from .lemmas import lemma
from .treebanks.conll import ID, MISC, sentence_lines

_CLITIC = re.compile(r"n['’]t|['’](?:s|m|d|re|ve|ll)", re.IGNORECASE)
_BARE_CLITIC = re.compile(
    r"nt|not|s|m|d|re|ve|ll|na|ta", re.IGNORECASE
)  # As in "dont", "cannot" and "gonna".
# Where the relation tells more than a Penn tag does.
_BY_RELATION = {("IN", "mark"): "SCONJ", ("IN", "case"): "ADP", ("TO", "case"): "ADP"}


def completed(sentence: DependencySentence) -> DependencySentence:
    """For a sentence that comes from text, and so has no lines of its own yet."""
    pos = [
        _BY_RELATION.get((tag, label), each)
        for each, label, tag in zip(sentence.pos, sentence.labels, sentence.tags, strict=True)
    ]
    lemmas = sentence.lemmas or (_lemmas(sentence) if all(sentence.tags) else None)
    sentence = replace(sentence, pos=pos, lemmas=lemmas)
    text, *rows = sentence_lines(sentence)
    for first, last in reversed(_multiword_tokens(sentence)):
        parts = [row.split("\t") for row in rows[first : last + 1]]
        span, form = f"{parts[0][ID]}-{parts[-1][ID]}", "".join(sentence.words[first : last + 1])
        token = [span, form, *"_" * 7, parts[-1][MISC]]
        rows[first : last + 1] = map("\t".join, [token, *([*part[:MISC], "_"] for part in parts)])
    return replace(sentence, lines=[text, *rows])


def _lemmas(sentence: DependencySentence) -> list[str]:
    lemmas = list(map(lemma, sentence.words, sentence.tags))
    for at, (word, head, label) in enumerate(
        zip(sentence.words, sentence.heads, sentence.labels, strict=True)
    ):
        if label == "aux" and word in ("'s", "’s") and sentence.tags[head or 0] == "VBN":
            lemmas[at] = "have"
    return lemmas


def _multiword_tokens(sentence: DependencySentence) -> list[tuple[int, int]]:
    """The first and last word of each, such as "ca" and "n't"."""
    found: list[tuple[int, int]] = []
    words = sentence.words
    for at, has_space in enumerate((sentence.spaces or [])[:-1]):
        if has_space or " " in words[at] or not any(map(str.isalnum, words[at])):
            continue
        following = words[at + 1]
        is_possessive = following in ("'", "’") and sentence.tags[at + 1] == "POS"
        if (
            is_possessive
            or _CLITIC.fullmatch(following)
            or (words[at][-1].isalpha() and _BARE_CLITIC.fullmatch(following))
        ):
            found.append((found.pop()[0] if found and found[-1][1] == at else at, at + 1))
    return found
