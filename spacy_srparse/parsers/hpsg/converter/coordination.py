"""Finding the conjuncts among a treebank node's children, and making one child of them."""

from __future__ import annotations

from .phrases import CLAUSAL, NOMINAL, Phrase
from .schemata import adjoin

_KINDS = {
    **dict.fromkeys([*NOMINAL, "NN", "NNS", "NNP", "NNPS", "PRP", "FW", "SYM"], "noun"),
    **dict.fromkeys(["JJ", "JJR", "JJS", "ADJP"], "adjective"),
    **dict.fromkeys(["VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD"], "verb"),
    **dict.fromkeys(CLAUSAL, "clause"),
}


def coordinate(label: str, children: list[Phrase]) -> list[Phrase]:
    """The children, with each coordination among them as one. What lies outside it is shared."""
    if len(children) < 3:
        return children
    while conjuncts := _with_conjunction(label, children) or _without_conjunction(label, children):
        joined = _join(label, children, conjuncts)
        children = [*children[: conjuncts[0]], joined, *children[conjuncts[-1] + 1 :]]
    return children


def _kind(label: str, child: Phrase) -> str:
    return label if label == "UCP" else _KINDS.get(child.label, child.label)


def _with_conjunction(label: str, children: list[Phrase]) -> list[int]:
    conjunctions = [i for i, child in enumerate(children) if child.category == "conj"]
    if not conjunctions:
        return []
    asides = ("PRN", "LST") if label == "ADVP" else ("PRN", "LST", "ADVP", "RB")
    content = [i for i, child in enumerate(children) if child.is_content]
    main = [i for i in content if children[i].label not in asides]
    for candidates in (main, content):
        for conjunction in reversed(conjunctions):
            before, after = (
                [i for i in candidates if i < conjunction],
                [i for i in candidates if i > conjunction],
            )
            if before and after:
                kind = _kind(label, children[before[-1]])
                found = [
                    next((i for i in after if _kind(label, children[i]) == kind), after[0]),
                    before.pop(),
                ]
                for i in reversed(before):
                    if _kind(label, children[i]) != kind or not _separators(children[i + 1 : found[-1]]):
                        break
                    found.append(i)
                return found[::-1]
    return []


def _without_conjunction(label: str, children: list[Phrase]) -> list[int]:
    """Clauses or verb phrases with only punctuation between them."""
    if label not in ("S", "VP"):
        return []
    content = [i for i, child in enumerate(children) if child.is_content and child.label != "PRN"]
    are_alike = all(children[i].label == label and not children[i].functions for i in content)
    pairs = zip(content, content[1:], strict=False)
    is_list = len(content) > 1 and are_alike and all(_separators(children[i + 1 : j]) for i, j in pairs)
    return content if is_list else []


def _separators(between: list[Phrase]) -> list[int]:
    conjunctions = [i for i, child in enumerate(between) if child.category == "conj"]
    return conjunctions or [i for i, child in enumerate(between) if child.label in (",", ":")]


def _join(label: str, children: list[Phrase], positions: list[int]) -> Phrase:
    """Right-branching, so that the parser has seen the conjunction before it reads a comma as one."""
    conjuncts = [children[i] for i in positions]
    are_words = all(each.is_word for each in conjuncts)
    if are_words and label in NOMINAL and any(each.category == "noun" for each in conjuncts):
        are_words = False  # Their categories stand.
    if not all(each.lacks_subject for each in conjuncts):
        conjuncts = [each.saturated() for each in conjuncts]
    whole = last = conjuncts[-1]
    for number in range(len(positions) - 2, -1, -1):
        between = children[positions[number] + 1 : positions[number + 1]]
        separator, left = _separators(between)[0], conjuncts[number]
        for child in reversed(between[separator + 1 :]):
            whole = adjoin(whole, child, is_right=False)
        whole = whole.after(between[separator], "conjunction-head")
        while separator and between[separator - 1].label in (",", ":"):
            separator -= 1
            whole = whole.after(between[separator], "marker-head")
        for child in between[:separator]:
            left = adjoin(left, child, is_right=True)
        heads, wh_words = left.heads + whole.heads, left.wh_words + whole.wh_words
        whole = left.before(whole, "coordination", heads=heads, wh_words=wh_words)
    whole.is_word, whole.label = are_words, last.label if are_words or last.is_word else whole.label
    return whole
