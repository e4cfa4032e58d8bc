"""Running text whose sentence bounds are known: paragraphs, each a list of its sentences."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, zip_longest
from pathlib import Path

import corpora
from spacy.tokens import Doc

from spacy_srparse.trees.tree import Tree

Paragraph = list[str]

_CLINGS_LEFT = re.compile(r"[.,;:!?%)\]}…”]+|n['’]t|['’](?:s|m|d|re|ve|ll)", re.IGNORECASE)


def ewt(assets: Path, split: str) -> list[Paragraph]:
    paragraphs: list[Paragraph] = []
    for sentence in corpora.ewt_sentences(assets, split):
        if not paragraphs or any(line.startswith(("# newpar", "# newdoc")) for line in sentence.lines):
            paragraphs.append([])
        paragraphs[-1] += [
            line.partition("=")[2].strip() for line in sentence.lines if line.startswith("# text =")
        ]
    return paragraphs


def from_trees(documents: Iterable[Path]) -> list[Paragraph]:
    """Trees record neither spaces nor paragraphs. The spaces are guessed, and each document is one paragraph."""
    return [[_sentence(tree) for tree in corpora.clean_trees([document])] for document in documents]


def starts(paragraph: Paragraph) -> list[int]:
    """Where its sentences start, in characters, when spaces join them."""
    return list(accumulate((len(sentence) + 1 for sentence in paragraph[:-1]), initial=0))


def sentence_f1(paragraphs: list[Paragraph], docs: Iterable[Doc]) -> float:
    """A sentence is right if both its ends are."""
    n_right = n_sentences = 0
    for paragraph, doc in zip(paragraphs, docs, strict=True):
        gold = {(start, start + len(text)) for start, text in zip(starts(paragraph), paragraph, strict=True)}
        found = {(each.start_char, each.start_char + len(each.text.rstrip())) for each in doc.sents}
        n_right += len(gold & found)
        n_sentences += len(gold) + len(found)
    return 200 * n_right / n_sentences


def spelt_out(words: Sequence[str], tags: Sequence[str] = ()) -> str:
    """A sentence's tokens as they were probably typed. Without tags, straight quotes open and close in turn."""
    parts, clings, is_quoted = [], True, False
    for word, tag in zip_longest(words, tags, fillvalue=""):
        if word == '"' and not tag:
            tag, is_quoted = "''" if is_quoted else "``", not is_quoted
        is_spaced = not (clings or tag in ("''", "POS", "HYPH") or _CLINGS_LEFT.fullmatch(word))
        parts.append(" " * is_spaced + ('"' if word in ("``", "''") else word))
        clings = tag in ("``", "HYPH") or word in ("(", "[", "{", "$", "“")
    return "".join(parts)


def _sentence(tree: Tree) -> str:
    return spelt_out(corpora.words(tree), [leaf.label for leaf in tree.leaves()])
