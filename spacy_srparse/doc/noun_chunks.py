"""`doc.noun_chunks` for Universal Dependencies labels, which spaCy's English iterator does not know."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from spacy.tokens import Doc, Span, Token

from ..kernels.static_types import replace_attribute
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
_ARGUMENTS = frozenset(["nsubj", "obj", "iobj", "obl", "nmod", "appos"])
# Labels that Universal Dependencies lack: those of spaCy's English pipelines, then of its German ones.
_OTHER_SCHEMES = frozenset(
    {"pobj", "dobj", "prep", "attr", "nsubjpass", "poss", "relcl", "dative", "oprd", "pcomp", "acomp"}
    | {"npadvmod", "auxpass", "neg", "prt", "quantmod", "predet", "preconj", "intj"}
    | {"sb", "nk", "oa", "mo", "pnc"}
)
_SPACYS_SPAN_CHUNKS: Any = vars(Span)["noun_chunks"]


class NounChunks:
    """Pipelines can share a Vocab, so a Doc that another parser labelled goes to the language's own iterator."""

    def __init__(self, fallback: Callable[[Doc | Span], Chunks] | None) -> None:
        self.fallback: Any = fallback.fallback if isinstance(fallback, NounChunks) else fallback
        replace_attribute(Span, "noun_chunks", property(_span_chunks))

    def __reduce__(self) -> tuple[Any, ...]:
        return NounChunks, (self.fallback,)

    def __call__(self, doclike: Doc | Span) -> Chunks:
        # Only the labels decide, since most copies of a Doc lack its records.
        if self.fallback is not None and not _is_universal(doclike):
            return self.fallback(doclike)
        return _chunks(doclike)


def use_universal_chunks(doc: Doc) -> None:
    """Copies take their iterator from the Vocab, which a sourced component has not seen before."""
    vocab: Any = doc.vocab
    if not isinstance(vocab.get_noun_chunks, NounChunks):
        vocab.get_noun_chunks = NounChunks(vocab.get_noun_chunks)
    doc.noun_chunks_iterator = vocab.get_noun_chunks  # type: ignore[attr-defined]


def _span_chunks(span: Span) -> Iterator[Span]:
    """`Span.noun_chunks`, from the span's own sentences. spaCy's finds all the Doc's chunks at every call."""
    doc: Any = span.doc
    if not (isinstance(doc.noun_chunks_iterator, NounChunks) and len(span) and span[0].dep):
        yield from _SPACYS_SPAN_CHUNKS.__get__(span)
        return
    sentences = doc[span[0].sent.start : span[-1].sent.end]
    for start, end, label in list(doc.noun_chunks_iterator(sentences)):
        if span.start <= start and end <= span.end:
            yield Span(doc, start, end, label=label)


def _is_universal(doclike: Doc | Span) -> bool:
    labels = {token.dep_.partition(":")[0] for token in doclike} - {""}
    return bool(labels) and not labels & _OTHER_SCHEMES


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
    span = doclike[:]
    if any(token.pos or token.tag for token in span) or not DEPENDENCY.has_near(span):
        return {}
    parses = DEPENDENCY.read_over(span)
    return {i: tag for each in parses for i, tag in zip(each.positions, each.analyses[0].tags, strict=True)}


def _heads_phrase(word: Token, tag: str) -> bool:
    if word.pos or tag:
        is_noun = word.pos_ in _NOUNS if word.pos else tag.startswith(_NOUN_TAGS)
    else:  # A copy of such a Doc has only the tree.
        is_noun = _is_one_of(word, _ARGUMENTS) or any(child.dep_ == "det" for child in word.lefts)
    return is_noun and word.dep_ not in _PREMODIFIERS and _is_one_of(word, _PHRASES | _CLAUSES)


def _is_one_of(word: Token, relations: frozenset[str]) -> bool:
    return word.dep_ in relations or word.dep_.partition(":")[0] in relations
