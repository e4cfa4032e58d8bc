"""From a Penn-style tree, with its function tags and traces, to an HPSG derivation."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from ....trees.cleaning import clean, is_word
from ....trees.tree import Tree
from ..analysis import HpsgAnalysis, Interpreter
from ..grammar import HpsgGrammar
from .coordination import coordinate
from .gap_sites import is_finite, text, verb_of, word_set
from .lexemes import CATEGORY_OF_TAG, Lexeme
from .phrases import ADVERBIAL, NOMINAL, Phrase, split_label
from .schemata import build

_TRACE = re.compile(r"(.*?)(?:-(\d+))?")
# Verbs of causing, allowing and perceiving. In "let him go" and "saw him go", "him" is theirs too.
_ACT_ON_SUBJECT = word_set(
    "let lets letting make makes made making have has had having get gets got gotten getting "
    "help helps helped helping keep keeps kept keeping cause causes caused causing force forces forced forcing "
    "allow allows allowed allowing enable enables enabled enabling permit permits permitted permitting "
    "require requires required requiring lead leads led leading leave leaves left leaving "
    "see sees saw seen seeing hear hears heard hearing watch watches watched watching find finds found finding"
)


class Converted(NamedTuple):
    words: list[str]
    tags: list[str]
    steps: list[str]


def convert(tree: Tree) -> Converted | None:
    """None for a tree without words. Whether the derivation unifies is for an `Annotator` to find out."""
    if (cleaned := clean(tree)) is None:
        return None
    leaves = cleaned.leaves()
    steps = derivation(tree, dict(zip(filter(is_word, tree.leaves()), leaves, strict=True)))
    return Converted([leaf.word or "" for leaf in leaves], [leaf.label for leaf in leaves], steps)


def derivation(tree: Tree, words: Mapping[Tree, Tree]) -> list[str]:
    """`words` has the leaves that are no empty elements, each with its cleaned copy."""
    phrases: dict[Tree, list[Phrase]] = {}
    nodes = tree.postorder()
    gaps, extraposed = _read_traces(nodes)
    for node in nodes:
        if node.word is None:
            children = [each for child in node.children for each in phrases.pop(child)]
            phrases[node] = _phrase(node, children, extraposed)
        elif node in words:
            phrases[node] = [_word(words[node])]
        else:
            kind, index = _trace(node)
            phrases[node] = [_empty(Phrase("-NONE-", index=index), kind, index if node in gaps else None)]
    return build("ROOT", frozenset(), phrases[tree]).saturated().steps()


class Annotator:
    """Finds the relations of converted trees, by default unification, so that every tree has some.

    Plain unification accepts a derivation whose analysis has the same steps and no overwrites.
    """

    def __init__(self, grammar: HpsgGrammar) -> None:
        self._grammar = grammar
        self._entries: list[str] = []
        self._moves: dict[str, int] = {}

    def __call__(self, sentence: Converted) -> HpsgAnalysis:
        if not self._moves.keys() >= set(sentence.steps):
            self._extend(sorted(set(sentence.steps).difference(self._grammar.rules, self._entries)))
        return self._interpreter.analyse([self._moves[step] for step in sentence.steps], sentence.tags)

    def _extend(self, entries: list[str]) -> None:
        self._interpreter = Interpreter(self._grammar, self._entries + entries, by_default=True)
        self._entries += entries
        self._moves = {name: move for move, name in enumerate([*self._grammar.rules, *self._entries])}


def _trace(leaf: Tree) -> tuple[str, str | None]:
    """The index is on the trace in the Penn Treebank and MASC, and on its parent in CRAFT."""
    match = _TRACE.fullmatch(leaf.word or "")
    kind, index = match.groups() if match else ("", None)
    return kind, index or (split_label(leaf.parent.label)[2] if leaf.parent else None)


def _read_traces(nodes: list[Tree]) -> tuple[set[Tree], set[str | None]]:
    """The traces that SLASH can link to their fillers, and the indices of extraposed phrases."""
    traces = [(leaf, *_trace(leaf)) for leaf in nodes if leaf.label == "-NONE-"]
    gaps = {leaf for leaf, kind, index in traces if kind == "*T*" and index and _has_filler(leaf, index)}
    return gaps, {index for _, kind, index in traces if kind in ("*ICH*", "*EXP*") and index}


def _has_filler(trace: Tree, index: str) -> bool:
    node = trace
    while (parent := node.parent) is not None:
        for sister in parent.children[: parent.children.index(node)]:
            category, functions, own_index = split_label(sister.label)
            if own_index == index and (category.startswith("WH") or "TPC" in functions):
                is_overt = any(leaf.label != "-NONE-" for leaf in sister.leaves())
                return category != "VP" if is_overt else _modifies_noun(parent)
        node = parent
    return False


def _modifies_noun(clause: Tree) -> bool:
    while clause.parent is not None and split_label(clause.parent.label)[0] == "SBAR":
        clause = clause.parent
    return clause.parent is not None and split_label(clause.parent.label)[0] in NOMINAL


def _word(leaf: Tree) -> Phrase:
    word = text(leaf)
    is_slash = leaf.label == "SYM" and word in ("/", "-", "–")
    lexeme: Lexeme = Lexeme(
        word, leaf.label, "punct" if is_slash else CATEGORY_OF_TAG.get(leaf.label, "noun")
    )
    phrase: Phrase = Phrase(leaf.label)
    phrase.derivation, phrase.heads, phrase.is_word = lexeme, [lexeme], True
    phrase.category, phrase.lacks_subject = lexeme.category, lexeme.category == "verb"
    if leaf.label.startswith("W"):
        phrase.wh_words = [lexeme]
    return phrase


def _empty(phrase: Phrase, trace: str | None, gap: str | None) -> Phrase:
    phrase.trace, phrase.gap = trace, gap
    return phrase


def _phrase(node: Tree, children: list[Phrase], extraposed: set[str | None]) -> list[Phrase]:
    """What stands for a node among its parent's children: one phrase, or a small clause's parts."""
    label, functions, index = split_label(node.label)
    if not children or (children[0].is_empty and all(child.is_empty for child in children)):
        empty = next((child for child in children if child.gap), children[-1] if children else Phrase(label))
        return [_empty(Phrase(label, functions, empty.index or index), empty.trace, empty.gap)]
    if _is_small_clause(node, children):
        for child in children:
            child.functions -= {"SBJ"}
        return children
    if label == "CONJP":
        for child in children:
            if child.is_word:
                child.recast("punct")  # The words of "as well as" have no relations of their own.
    phrase = build(label, functions, coordinate(label, children))
    if label == "CONJP" and phrase.is_marker:
        phrase.recast("conj")
    if label.startswith("WH") and not phrase.wh_words:
        phrase.wh_words = phrase.heads[:1]
    phrase.label, phrase.functions, phrase.index = label, functions, index
    phrase.is_word, phrase.is_extraposed = False, index in extraposed and "SBJ" not in functions
    return [phrase]


def _is_small_clause(node: Tree, children: list[Phrase]) -> bool:
    """As in "made [him happy]" or "let [him go]", whose subject and predicate are both the verb's complements."""
    (label, functions, _), above, subject = split_label(node.label), node.parent, children[0]
    if label != "S" or functions & ADVERBIAL or above is None or split_label(above.label)[0] != "VP":
        return False
    if subject.label != "NP" or len(children) < 2:
        return False
    if all(child.label not in ("VP", "S") for child in children):
        return True
    is_named = bool(subject.gap) if subject.is_empty else subject.heads[0].tag != "EX"
    follows_verb = above.children[above.children.index(node) - 1] is (verb := verb_of(above))
    return is_named and follows_verb and text(verb) in _ACT_ON_SUBJECT and not is_finite(node)
