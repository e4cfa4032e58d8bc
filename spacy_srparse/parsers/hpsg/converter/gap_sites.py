"""Where a fronted noun phrase belongs, in a clause that does not mark the place."""

from __future__ import annotations

from typing import NamedTuple

from ....trees.tree import Tree
from .lexemes import BE, HAVE
from .phrases import ADVERBIAL, split_label

_DEEPEST = 12  # Phrases between a filler and its gap.
_SUBJECT_CLAUSES = ("S", "SQ", "SINV")


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TWO_OBJECTS = word_set(
    "give gives gave given giving send sends sent tell tells told show shows showed shown offer offers offered "
    "teach taught owe owes owed pay paid charge charged ask asked bring brought cost hand handed promised sold"
)
# Their object comes before a clause, so a gap is more likely theirs than the clause's.
_OBJECT_THEN_CLAUSE = word_set(
    "take takes took tell told persuade persuaded urge urged hire hired invite invited send sent"
)
# The same before a bare verb phrase, as in "who did she hear singing".
_OBJECT_THEN_VERB = word_set("see sees saw seen hear hears heard watch watches watched let lets")
_NO_OBJECT = word_set(
    "go goes went gone going come comes came happen happens happened live lives lived stay stayed arrive arrived "
    "die died sleep exist exists occur occurred survive succeed work talk sit wait look listen"
)


class Site(NamedTuple):
    parent: Tree
    position: int
    label: str


def category(node: Tree) -> str:
    return split_label(node.label)[0]


def functions(node: Tree) -> frozenset[str]:
    return split_label(node.label)[1]


def verb_of(phrase: Tree) -> Tree | None:
    """The last of the verbs that are its own children."""
    return next((each for each in reversed(phrase.children) if each.label[:2] in ("VB", "MD", "TO")), None)


def text(word: Tree | None) -> str:
    return ((word and word.word) or "").lower().replace("’", "'")


def has_subject(clause: Tree) -> bool:
    for child in clause.children:
        if "SBJ" in functions(child) or child.label == "NP":
            return True
        if category(child) == "VP" and category(clause) == "S":
            break
    return False


def is_finite(clause: Tree) -> bool:
    node: Tree | None = clause
    while node is not None and verb_of(node) is None:
        node = next((child for child in node.children if category(child) in ("VP", "S")), None)
    return node is not None and getattr(verb_of(node), "label", "") in ("VBD", "VBZ", "VBP", "MD")


def is_passive(phrase: Tree) -> bool:
    """Of a verb phrase: a participle, unless "have" governs it."""
    if getattr(verb_of(phrase), "label", "") != "VBN" or text(verb_of(phrase)) == "been":
        return False
    above = phrase.parent
    while above is not None and category(above) == "VP" and verb_of(above) is None:
        above = above.parent
    return above is None or text(verb_of(above)) not in HAVE


def gap_sites(clause: Tree, is_certain: bool, depth: int = 0) -> list[Site]:
    """One, or one in each conjunct, or none. Unless a gap `is_certain`, verbs that seldom have objects get none."""
    if depth > _DEEPEST:
        return []
    kind, verb = category(clause), verb_of(clause)
    if kind in _SUBJECT_CLAUSES and verb is None and any(category(each) == "VP" for each in clause.children):
        if not has_subject(clause) and is_finite(clause):
            return [Site(clause, [category(each) for each in clause.children].index("VP"), "NP-SBJ")]
    elif kind == "SQ" and not has_subject(clause):
        return [Site(clause, 0, "NP-SBJ")]
    if verb is not None:
        return _beside_verb(clause, verb, is_certain, depth)
    inner = [each for each in clause.children if category(each) == "VP"] or [
        each for each in clause.children if category(each) in _SUBJECT_CLAUSES and not functions(each)
    ]
    found = [gap_sites(each, is_certain, depth + 1) for each in inner]
    return [site for sites in found for site in sites] if all(found) else []


def _beside_verb(phrase: Tree, verb: Tree, is_certain: bool, depth: int) -> list[Site]:
    position, word = phrase.children.index(verb) + 1, text(verb)
    later = phrase.children[position:]
    if category(phrase) != "VP":  # An inverted clause, whose subject follows the verb.
        subject = next((n for n, each in enumerate(later, 1) if category(each) == "NP"), 0)
        position, later = position + subject, later[subject:]
    if inner := [each for each in later if category(each) == "VP"]:
        return gap_sites(inner[0], is_certain, depth + 1)
    if stranded := next(filter(None, map(_stranded, reversed(later))), None):
        return [Site(stranded, len(stranded.children), "NP")]
    complements = [each for each in later if "PRD" in functions(each) or not functions(each) & ADVERBIAL]
    objects = [each for each in complements if category(each) == "NP"]
    has_object = bool(objects) or (category(phrase) == "VP" and is_passive(phrase))
    clause = next(filter(None, map(_open_clause, complements)), None)
    is_bare = clause is not None and category(clause.children[0]) == "VP"
    awaits_object = word in _OBJECT_THEN_CLAUSE or (is_bare and word in _OBJECT_THEN_VERB)
    if clause is not None and (has_object or not awaits_object):
        if sites := gap_sites(clause, False, depth + 1):
            return sites
        if all(category(each) != "VP" for each in clause.children) and category(clause) == "S":
            # A small clause: "what we call _ luck", "what we call it _".
            has_both = len(clause.children) > 1
            is_named = has_subject(clause)
            return [] if has_both else [Site(clause, int(is_named), "NP-PRD" if is_named else "NP-SBJ")]
    if word in BE:
        has_predicate = any(
            "PRD" in functions(each) or category(each) in ("NP", "ADJP") for each in complements
        )
        return [] if has_predicate else [Site(phrase, position, "NP-PRD")]
    if has_object:
        if len(objects) > 1 or (word not in _TWO_OBJECTS and not (is_certain and not objects)):
            return []
        return [Site(phrase, phrase.children.index(objects[0]) + 1 if objects else position, "NP")]
    if not is_certain and (
        word in _NO_OBJECT or verb.label in ("MD", "TO") or any(map(_is_predicate, later))
    ):
        return []
    return [Site(phrase, position, "NP")]


def _is_predicate(node: Tree) -> bool:
    return "PRD" in functions(node) or category(node) == "SBAR" and not functions(node)


def _stranded(node: Tree) -> Tree | None:
    """A preposition without an object, at the right edge of the phrase."""
    for _ in range(4):
        if category(node) == "PP" and all(each.word is not None for each in node.children):
            return node
        if category(node) not in ("PP", "NP", "ADJP", "ADVP") or not node.children:
            break
        node = node.children[-1]
    return None


def _open_clause(node: Tree) -> Tree | None:
    """The clause in a complement, if a phrase can be moved out of it."""
    if category(node) in ("SBAR", "ADJP", "PP") and node.children:
        first = node.children[0]
        if category(node) == "SBAR" and category(first) != "S" and text(first) != "that":
            return None
        node = node.children[-1]
    return node if category(node) == "S" else None
