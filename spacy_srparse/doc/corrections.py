"""A dependency parse as its tokens have it now: users correct `token.head` and `token.dep_` by hand."""

from __future__ import annotations

from collections.abc import Sequence

from spacy.tokens import Doc, Token

from ..errors import SrparseError
from ..trees.analysis import Analysis
from ..trees.dependency import word_in_cycle

SPACY_ROOT = "ROOT"


def corrected(doc: Doc, positions: Sequence[int], analysis: Analysis) -> Analysis | None:
    """The analysis itself if the tokens agree with it or have no heads. None if a head is outside the sentence."""
    tokens = [doc[position] for position in positions]
    heads = list(map(head_position, tokens))
    # A DocBin can leave out the labels or the heads.
    if not any(token.dep for token in tokens) or (len(heads) > 1 and heads == list(positions)):
        return analysis
    numbers = {position: number for number, position in enumerate(positions)}
    if not all(head in numbers for head in heads):
        return None
    parents = [-1 if head == token.i else numbers[head] for token, head in zip(tokens, heads, strict=True)]
    labels = [
        (label if parent < 0 else "root") if token.dep_ == SPACY_ROOT else token.dep_ or label
        for token, parent, label in zip(tokens, analysis.parents, analysis.labels, strict=True)
    ]
    if parents == list(analysis.parents) and labels == list(analysis.labels):
        return analysis
    refuse_cycles(tokens, parents)
    return analysis._replace(score=None, parents=parents, labels=labels)


def refuse_cycles(tokens: Sequence[Token], parents: Sequence[int]) -> None:
    if (word := word_in_cycle(parents)) is not None:
        raise SrparseError(
            f"The heads form a cycle through {tokens[word].text!r} (token {tokens[word].i}). "
            "Give one of its words another head, or make it the root with token.head = token."
        )


def head_position(token: Token) -> int:
    """White space is no word, so what hangs on it hangs on its head."""
    head, passed = token.head, set()
    while head.text.isspace() and head.i not in passed:
        passed.add(head.i)
        head = head.head
    return token.i if head.text.isspace() else head.i
