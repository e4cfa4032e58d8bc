"""Telling complements from adjuncts, and writing each into its head's lexical entry."""

from __future__ import annotations

from .lexemes import BE, HAVE
from .phrases import ADVERBIAL, CLAUSAL, NOMINAL, Phrase

_PREDICATIVE = frozenset({"adj", "adv", "prep"})


def fill(head: Phrase, complement: Phrase, slot: str) -> Phrase:
    for lexeme in head.heads:
        lexeme.slots.append(slot)
    if complement.is_empty:
        return head.under("complement-gap", gap=complement.gap)
    schema = "head-gapped-complement" if complement.gap else "head-complement"
    return head.before(complement, schema, gap=head.gap or complement.gap)


def take_complement(head: Phrase, child: Phrase, label: str, later: list[Phrase]) -> Phrase | None:
    """The head with this child as its next complement, or None if the child is an adjunct."""
    lexeme = head.heads[-1]
    if child.is_marker or child.is_extraposed or child.label == "PRN" or len(lexeme.objects) >= 3:
        return None
    if child.is_empty and not child.gap:
        if child.trace == "*" and child.label == "NP" and head.category == "verb":
            for verb in head.heads:
                verb.has_object_trace = True
                verb.form = "passive" if verb.tag in ("VBD", "VBN") else verb.form
        return None
    if head.category == "verb":
        return _verb_complement(head, child, later)
    if lexeme.slots:
        return None
    if head.category == "complementiser":
        joined = fill(head, child.saturated(), "marked-clause")
        joined.category = "verb"
        return joined
    if head.category == "prep" and label in ("PP", "WHPP", "SBAR"):
        if child.category == "adv" and any(each.is_content and each.label != "PRN" for each in later):
            return None
        if label == "SBAR" and child.category == "verb":
            return fill(head, child.saturated(), "clause")
        if child.category in _PREDICATIVE:
            return fill(head, child, "xp")
        return fill(head, child if child.is_empty else child.as_noun(), "np")
    if head.category == "adj" and child.label in CLAUSAL and child.category == "verb" and not child.functions:
        return fill(head, child, "subject-controlled" if child.lacks_subject else "clause")
    return None


def _verb_complement(head: Phrase, child: Phrase, later: list[Phrase]) -> Phrase | None:
    verb = head.heads[-1]
    is_predicate = "PRD" in child.functions
    if verb.category == "auxiliary" or (child.functions & ADVERBIAL and not is_predicate):
        return None
    if child.label == "VP" and child.lacks_subject and not verb.objects:
        return _auxiliary(head, child)
    if child.label in NOMINAL or (child.category == "noun" and not child.is_word):
        return fill(head, child if child.is_empty else child.as_noun(), "np")
    has_object = "np" in verb.slots
    if child.label in CLAUSAL or (child.label in ("VP", "UCP") and child.category == "verb"):
        if child.is_empty:
            return fill(head, child, "clause")
        if child.category == "verb":
            return _clausal_complement(head, child, has_object)
    # Without function tags, a copula's predicate is the last phrase that could be one.
    is_last = not any(
        "PRD" in each.functions or each.label in ("VP", "NP", "ADJP", "S", "SBAR") for each in later
    )
    is_bare_copula = verb.word in BE and not verb.objects and is_last and child.label in ("PP", "ADVP")
    if is_predicate or is_bare_copula or child.label == "ADJP":
        if child.lacks_subject:
            return fill(head, child, "object-controlled" if has_object else "subject-controlled")
        if child.is_empty or child.category in _PREDICATIVE:
            return fill(head, child, "object-predicate" if has_object else "subject-predicate")
        return fill(head, child.as_noun(), "np")
    return None


def _auxiliary(head: Phrase, child: Phrase) -> Phrase:
    word = head.heads[-1].word
    for verb in child.heads:
        is_perfect = word in HAVE or (verb.word == "been" and word == "'s")
        if verb.tag in ("VBN", "VBD") and not (verb.has_object_trace and verb.category == "verb"):
            verb.form = "perfect" if is_perfect else "passive" if word in BE else verb.form
    for auxiliary in head.heads:
        auxiliary.category = "auxiliary"
    return fill(head, child, f"{child.heads[0].form}-vp")


def _clausal_complement(head: Phrase, child: Phrase, has_object: bool) -> Phrase | None:
    verb = head.heads[-1]
    if verb.objects and (verb.objects[-1] != "np" or child.heads[0].word == "if"):
        return None
    if child.wh_words and child.wh_words[0].word == "which" and child.wh_words[0].category == "noun":
        return None  # A relative clause on the whole verb phrase.
    if not child.lacks_subject:
        return fill(head, child, "clause")
    if child.controller is None and verb.word in BE:
        return fill(head, child.saturated(), "clause")
    by_object = has_object and not verb.word.startswith("promis")
    return fill(head, child, "object-controlled" if by_object else "subject-controlled")
