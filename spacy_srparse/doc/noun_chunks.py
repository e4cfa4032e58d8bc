"""`doc.noun_chunks` for Universal Dependencies labels, which spaCy's English iterator does not know."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from spacy.tokens import Doc, Span, Token

from .records import DEPENDENCY

Chunks = Iterator[tuple[int, int, int]]

# Relations in which a noun heads a phrase of its own. With a copula it can stand in a clause's, too.
_PHRASES = frozenset(
    ["ROOT", "nsubj", "obj", "iobj", "obl", "nmod", "appos", "conj", "expl", "vocative", "dislocated"]
)
_CLAUSES = frozenset(["ccomp", "xcomp", "advcl", "acl", "csubj", "parataxis"])
_PREMODIFIERS = frozenset(["det", "amod", "compound", "nummod", "nmod:poss", "nmod:desc", "goeswith"])
_NAME_PARTS = frozenset(["flat", "fixed", "goeswith"])
_NOUNS = frozenset(["NOUN", "PROPN", "PRON"])
_NOUN_TAGS = ("NN", "PRP", "WP", "WDT")
_OTHER_SCHEMES = frozenset(["pobj", "dobj", "prep", "attr", "nsubjpass", "poss", "relcl", "sb", "nk", "oa"])


class NounChunks:
    """Pipelines can share a Vocab, so a Doc that another parser labelled goes to the language's own iterator."""

    def __init__(self, fallback: Callable[[Doc | Span], Chunks] | None) -> None:
        self.fallback: Any = fallback.fallback if isinstance(fallback, NounChunks) else fallback

    def __call__(self, doclike: Doc | Span) -> Chunks:
        doc = doclike.doc
        if self.fallback is not None and not (doc.has_annotation("DEP") and _is_universal(doclike)):
            return self.fallback(doclike)
        return _chunks(doclike)


def _is_universal(doclike: Doc | Span) -> bool:
    labels = {token.dep_.partition(":")[0] for token in doclike}
    return not labels & _OTHER_SCHEMES and (DEPENDENCY.has_any(doclike.doc) or bool(labels & {"obj", "obl"}))


def _chunks(doclike: Doc | Span) -> Chunks:
    label = doclike.doc.vocab.strings.add("NP")
    chunks: list[tuple[int, int]] = []
    parsed_tags = _parsed_tags(doclike)
    for word in doclike:
        if _heads_phrase(word, word.tag_ or parsed_tags.get(word.i, "")):
            starts = [child.left_edge.i for child in word.lefts if _is_one_of(child, _PREMODIFIERS)]
            end = max([word.i, *(child.i for child in word.rights if _is_one_of(child, _NAME_PARTS))]) + 1
            start = min(starts, default=word.i)
            # A phrase takes in those within its modifiers, as in "the Bank of England's plan".
            while chunks and chunks[-1][0] >= start:
                chunks.pop()
            if not chunks or chunks[-1][1] <= start:
                chunks.append((start, end))
    return ((start, end, label) for start, end in chunks)


def _parsed_tags(doclike: Doc | Span) -> dict[int, str]:
    """A parser that brought its own tagger leaves no tags on the tokens."""
    doc = doclike.doc
    if doc.has_annotation("POS") or doc.has_annotation("TAG") or not DEPENDENCY.has_any(doc):
        return {}
    parses = DEPENDENCY.read_all(doc)
    return {i: tag for each in parses for i, tag in zip(each.positions, each.analyses[0].tags, strict=True)}


def _heads_phrase(word: Token, tag: str) -> bool:
    is_noun = word.pos_ in _NOUNS if word.pos else tag.startswith(_NOUN_TAGS)
    return is_noun and word.dep_ not in _PREMODIFIERS and _is_one_of(word, _PHRASES | _CLAUSES)


def _is_one_of(word: Token, relations: frozenset[str]) -> bool:
    return word.dep_ in relations or word.dep_.partition(":")[0] in relations
