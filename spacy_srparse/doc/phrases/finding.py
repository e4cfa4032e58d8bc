"""Short ways from a Doc, a Span or a tree to its phrases."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from spacy.tokens import Doc, Span, Token

from ...errors import SrparseError
from ...formats.treebanks.ptb import ROOT_LABELS
from ...patterns.syntax import compile_pattern
from ...trees.labels import parse_label
from ...trees.tree import Tree
from ..descriptors import PARSERS
from ..records import CONSTITUENCY, DISCONTINUOUS
from .constituent import Constituent
from .spans import Match, SpanMatch, make_match

CLAUSES = ("S", "SBAR", "SBARQ", "SINV", "SQ")


def search(text: Doc | Span, pattern: str, *, parser: str | None = None) -> list[Match]:
    """The nodes within a Doc or a Span that match a Tregex pattern."""
    compile_pattern(pattern)  # A bad one is an error in an empty Doc too.
    return [
        match
        for tree in phrase_trees(text, parser)
        for match in tree.search(pattern)
        if _holds(text, match.node)
    ]


def phrases(text: Doc | Span | Constituent, *labels: str, parser: str | None = None) -> list[SpanMatch]:
    """The continuous phrases that have one of the labels, or all but the roots: a value for `doc.spans`."""
    _check(labels)
    found = (
        make_match(node)
        for tree in phrase_trees(text, parser)
        for node in tree.subtrees()
        if node.children
        and (_is_one_of(node, labels) if labels else node.parent or node.label not in ROOT_LABELS)
        and _holds(text, node)
    )
    return [match for match in found if isinstance(match, SpanMatch)]


def clauses(text: Doc | Span | Constituent, *, parser: str | None = None) -> list[SpanMatch]:
    """The continuous phrases labelled S, SBAR, SBARQ, SINV or SQ."""
    return phrases(text, *CLAUSES, parser=parser)


def smallest_phrase(text: Span | Token, *labels: str, parser: str | None = None) -> Match | None:
    """The lowest phrase over all the words, with one of the labels if any are given. None if there is none."""
    _check(labels)
    span = text.doc[text.i : text.i + 1] if isinstance(text, Token) else text
    if not isinstance(span, Doc | Span):
        raise SrparseError(f"Expected a parsed Span or Token, not {type(text).__name__}.")
    wanted = {token.i for token in span if not token.is_space}
    for tree in phrase_trees(span, parser):
        leaves = [leaf for leaf, token in zip(tree.leaves(), tree.tokens, strict=True) if token.i in wanted]
        if leaves and len(leaves) == len(wanted):
            n_held = dict.fromkeys(leaves, 1)
            for node in tree.postorder():
                if node.children:
                    n_held[node] = sum(n_held.get(child, 0) for child in node.children)
                    if n_held[node] == len(wanted) and (not labels or _is_one_of(node, labels)):
                        return make_match(node)
    return None


def phrase_trees(text: Doc | Span | Constituent, parser: str | None) -> Iterator[Constituent]:
    """By default the constituency parser's, unless only the discontinuous one has run."""
    if isinstance(text, Constituent):
        yield text
        return
    if not isinstance(text, Doc | Span):
        raise SrparseError(f"Expected a parsed Doc or Span, or a tree, not {type(text).__name__}.")
    doc = text.doc
    if parser is None:
        parser = "discontinuous" if _has_only_gapped_trees(text) else "constituency"
    if parser not in PARSERS or not issubclass(node_type := PARSERS[parser].tree_type, Constituent):
        raise SrparseError(f"parser must be constituency or discontinuous, not {parser!r}.")
    store = PARSERS[parser].store
    for parse in store.read_all(doc) if isinstance(text, Doc) else store.read_over(text):
        yield node_type.from_stored(doc, parse, parse.analyses[0])


def _has_only_gapped_trees(text: Doc | Span) -> bool:
    if isinstance(text, Doc):
        return not CONSTITUENCY.has_any(text) and DISCONTINUOUS.has_any(text)
    if CONSTITUENCY.has_near(text):
        return False
    return DISCONTINUOUS.has_near(text) or _has_only_gapped_trees(text.doc)


def _check(labels: tuple[str, ...]) -> None:
    if not all(isinstance(label, str) for label in labels):
        raise SrparseError(f"Give each label as a string of its own, as in 'NP', 'PP', and not {labels!r}.")


def _is_one_of(node: Tree, labels: tuple[str, ...]) -> bool:
    """`NP` stands for any noun phrase, and `NP-SBJ` for those that have that function among theirs."""
    category = node.category
    return (
        node.label in labels
        or category in labels
        or any(
            wanted.category == category
            and not wanted.coindex
            and set(wanted.functions) <= set(node.functions)
            for wanted in map(parse_label, labels)
        )
    )


def _holds(text: Doc | Span | Constituent, node: Any) -> bool:
    if not isinstance(text, Span):
        return True
    positions = node._place()[1]
    return text.start <= positions[node.index] and (
        positions[-1] < text.end or positions[node.leaves()[-1].index] < text.end
    )
