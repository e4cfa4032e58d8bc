"""Heads, arguments and adjuncts: which schema joins each child of a treebank node to its head."""

from __future__ import annotations

from .complements import fill, take_complement
from .heads import categorise, find_head, find_subject
from .phrases import ADVERBIAL, CLAUSAL, NOMINAL, Phrase


def build(label: str, functions: frozenset[str], children: list[Phrase]) -> Phrase:
    """Dependents join the head from the inside out: right ones, left ones, then final punctuation."""
    if len(children) > 1 and children[-1].category == "possessive":
        return _possessive(children[-1], children[:-1])
    for child in children:
        if child.category == "possessive":  # With no owner before it.
            child.recast("punct")
    position = find_head(label, children)
    head, left, right = children[position], children[:position], children[position + 1 :]
    if head.is_word:
        categorise(head, label, functions, right)
    subject = find_subject(label, head, left, right)
    end = len(right)
    while end and right[end - 1].is_marker:
        end -= 1
    takes_complements = head.is_word
    for i, child in enumerate(right[:end]):
        if child is subject:
            head = _postpose_subject(head, child)
        elif takes_complements and (joined := take_complement(head, child, label, right[i + 1 :])):
            head = joined
        else:
            head = adjoin(head, child, is_right=True)
    for child in reversed(left):
        head = _take_subject(head, child) if child is subject else _prepose(head, child, label)
    for child in right[end:]:
        head = adjoin(head, child, is_right=True)
    return head


def _possessive(clitic: Phrase, owner: list[Phrase]) -> Phrase:
    if owner[-1].category == "possessive":  # A run of them would recur without bound.
        owner[-1].recast("punct")
    if not any(child.is_content for child in owner):
        clitic.recast("punct")
        return build("NP", frozenset(), [*owner, clitic])
    return clitic.after(build("NP", frozenset(), owner).as_noun(), "subject-head", category="det")


def _take_subject(head: Phrase, subject: Phrase) -> Phrase:
    if subject.gap and subject.is_empty:
        return head.under("subject-gap", lacks_subject=False, gap=subject.gap)
    if subject.is_empty:
        head.controller = subject.index
        return head
    for verb in head.heads:
        if verb.form == "passive" and not verb.has_object_trace and verb.slots[:1] != ["subject-controlled"]:
            verb.form = "finite"  # A past tense, tagged as a participle.
    return head.after(subject.as_noun(), "subject-head", lacks_subject=False)


def _postpose_subject(head: Phrase, subject: Phrase) -> Phrase:
    if subject.is_empty and not subject.gap:
        return head
    for verb in head.heads:
        verb.is_inverted = True
    head.lacks_subject = False
    return fill(head, subject if subject.is_empty else subject.as_noun(), "postposed-subject")


def _prepose(head: Phrase, child: Phrase, label: str) -> Phrase:
    is_filler = child.label.startswith("WH") and label in ("SBAR", "SBARQ")
    if head.gap and head.gap == child.index:
        if child.is_empty:  # The gap of a bare relative clause stays open for its noun.
            head = head.saturated()
            head.is_bare_relative = True
            return head
        filler = child.as_noun() if child.label in NOMINAL else child.saturated()
        return head.saturated().after(filler, "filler-head", gap=None, wh_words=child.wh_words)
    if is_filler and child.is_content:
        if child.label == "WHNP" and head.lacks_subject and head.heads[0].form == "finite" and not head.gap:
            gapped = head.under("subject-gap", lacks_subject=False)  # A subject whose trace is missing.
            return gapped.after(child.as_noun(), "filler-head", wh_words=child.wh_words)
        return head.saturated().after(child.saturated(), "modifier-head", wh_words=child.wh_words)
    if (
        head.category == "noun"
        and child.category == "det"
        and child.label != "PDT"
        and not head.has_specifier
    ):
        return head.after(child, "specifier-head", has_specifier=True)
    return adjoin(head, child, is_right=False)


def adjoin(head: Phrase, child: Phrase, is_right: bool) -> Phrase:
    if child.is_empty:
        return head
    join = head.before if is_right else head.after
    if child.is_marker:
        return join(child, "head-marker" if is_right else "marker-head")
    if is_right and head.category == "noun" and child.gap and child.is_bare_relative:
        return join(child.saturated(), "head-bare-relative")
    if is_right and _is_relative(head, child):
        for word in child.wh_words:
            word.is_relative = True
        return join(child, "head-relative")
    if child.lacks_subject and not child.gap:
        if head.category == "noun" and child.label not in (*CLAUSAL, "PRN"):
            return join(child, "head-participle" if is_right else "participle-head")
        if head.category == "verb" and child.controller:
            return join(child, "head-adjunct" if is_right else "adjunct-head")
    if is_right and _is_agent(head, child):
        for word in child.heads:
            word.category, word.slots = "agent", ["agent"]
    if is_right and child.gap:
        return join(child.saturated(), "head-gapped-modifier", gap=child.gap)
    return join(child.saturated(), "head-modifier" if is_right else "modifier-head")


def _is_agent(head: Phrase, child: Phrase) -> bool:
    return (
        head.heads[0].category == "verb"
        and head.heads[0].form == "passive"
        and all(word.word == "by" and word.slots == ["np"] for word in child.heads)
        and not child.functions & ADVERBIAL
    )


def _is_relative(head: Phrase, child: Phrase) -> bool:
    if child.category != "verb" or child.label not in ("SBAR", "PRN") or not child.wh_words:
        return False
    return head.category == "noun" or child.wh_words[0].word == "which"
