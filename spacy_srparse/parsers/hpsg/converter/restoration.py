"""Putting back, by rule, the traces that the converter reads and that a parser's tree lacks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from ....trees.analysis import Analysis, unflatten
from ....trees.tree import Tree
from .gap_sites import (
    Site,
    category,
    functions,
    gap_sites,
    has_subject,
    is_finite,
    is_passive,
    text,
    verb_of,
    word_set,
)
from .lexemes import BE
from .phrases import ADVERBIAL, CLAUSAL, NOMINAL

# In "was said to go", the subject is the infinitive's alone.
_RAISING = word_set(
    "allowed alleged assumed believed considered deemed estimated expected found intended known meant "
    "predicted presumed projected proposed reported rumored said scheduled seen shown suppose supposed "
    "thought"
)
# A relative clause on one of these says when, where, how or why, and so lacks no object.
_CIRCUMSTANCES = word_set(
    "time times day days year years week month night moment minute way ways reason reasons place places"
)


def traced_nodes(analysis: Analysis, words: Sequence[str]) -> list[Tree]:
    """A phrase parser's nodes, from the words to the root, with function tags in their labels and traces among them."""
    nodes = unflatten(analysis, words, Tree)
    for node, own in zip(nodes[len(words) :], analysis.functions[len(words) :], strict=False):
        if own and not functions(node):
            node.label = f"{node.label}-{own}"
    restore_traces(nodes[-1])
    return nodes


def restore_traces(tree: Tree) -> Tree:
    """In place, in a tree without gaps or empty elements. Function tags make it more accurate."""
    nodes, indices = [node for node in tree.postorder() if node.children], count(1)
    kinds = [category(node) for node in nodes]
    for node, kind in zip(nodes, kinds, strict=True):
        if kind in ("SBAR", "SBARQ"):
            _link_filler(node, next(indices))
        elif kind in ("S", "SINV"):
            _link_topic(node, next(indices))
        if kind in ("S", "SQ"):
            _link_expletive(node, next(indices))
    for node, kind in zip(nodes, kinds, strict=True):
        if kind == "S" and _is_controlled(node):
            _insert(Site(node, 0, "NP-SBJ"), f"*PRO*-{next(indices)}")
        elif kind == "VP" and is_passive(node) and (verb := verb_of(node)):
            is_raising = text(verb) in _RAISING and any(each.label == "S" for each in node.children)
            if not is_raising and not _has_subject_of_its_own(node):
                _insert(Site(node, node.children.index(verb) + 1, "NP"), "*")
    positions = count()
    for node in tree.postorder():
        node.index = node.children[0].index if node.children else next(positions)
    return tree


def _link_filler(clause: Tree, index: int) -> None:
    filler = next((each for each in clause.children if each.label.startswith("WH")), None)
    body = next((each for each in clause.children if category(each) in ("S", "SQ", "SINV")), None)
    if body is None:
        return
    if filler is None:
        if sites := _bare_relative_sites(clause, body):
            filler = _insert(Site(clause, 0, "WHNP"), "0")
    elif category(filler) == "WHNP":
        sites = gap_sites(body, is_certain=True)
    else:  # Any other is a modifier, unless "be" lacks its predicate.
        label = f"{category(filler)[2:]}-PRD"
        sites = [site._replace(label=label) for site in gap_sites(body, True) if site.label == "NP-PRD"]
    if filler is not None and sites and clause.children.index(filler) < clause.children.index(body):
        _link(filler, sites, index)


def _bare_relative_sites(clause: Tree, body: Tree) -> list[Site]:
    """As in "the law she repealed", or "a law to repeal"."""
    while clause.parent is not None and category(clause.parent) == "SBAR" and len(clause.children) == 1:
        clause = clause.parent
    phrase = clause.parent
    if phrase is None or category(phrase) not in NOMINAL or body.parent is None:
        return []
    noun = phrase.children[0]
    if body.parent.children[0] is not body or category(noun) not in NOMINAL:
        return []
    sites = gap_sites(body, is_certain=False)
    if noun.children and text(noun.children[-1]) in _CIRCUMSTANCES:
        return [site for site in sites if category(site.parent) == "PP"]
    return sites or ([] if has_subject(body) else [Site(body, 0, "NP-SBJ")])


def _link_topic(clause: Tree, index: int) -> None:
    """A quotation before its verb, or a fronted object or predicate."""
    phrase = next((each for each in reversed(clause.children) if each.label == "VP"), None)
    if phrase is None or not has_subject(clause):
        return
    for topic in clause.children[: clause.children.index(phrase)]:
        kind, own = category(topic), functions(topic)
        is_quotation = kind in CLAUSAL and kind != "SBAR" and not own and is_finite(topic)
        if ("TPC" in own or is_quotation) and kind != "VP" and ("PRD" in own or not own & ADVERBIAL):
            label = "NP" if kind == "NP" else f"{kind}-PRD" if "PRD" in own else "S"
            sites = [site._replace(label=label) for site in gap_sites(phrase, is_certain=False)]
            if sites and (label != "S" or kind in (*CLAUSAL, "FRAG", "INTJ")):
                topic.label += "" if "TPC" in own else "-TPC"
                _link(topic, sites, index)
                return


def _link_expletive(clause: Tree, index: int) -> None:
    """In "it is a pity that she left", the last clause is no complement of the verb."""
    subject = next((each for each in clause.children if category(each) == "NP"), None)
    if subject is None or len(subject.children) > 1 or [*map(text, subject.leaves())] != ["it"]:
        return
    phrase = clause
    while inner := next((each for each in phrase.children if category(each) == "VP"), None):
        phrase = inner
    has_predicate = False
    for child in phrase.children:
        if has_predicate and child.label in ("S", "SBAR"):
            child.label += f"-{index}"
            _insert(Site(subject, 1, "S"), f"*EXP*-{index}")
            return
        has_predicate = has_predicate or "PRD" in functions(child)


def _is_controlled(clause: Tree) -> bool:
    """Whether its missing subject is that of the verb above, or that verb's object."""
    above = clause.parent
    if above is None or category(above) not in ("VP", "S") or has_subject(clause) or is_finite(clause):
        return False
    if functions(clause) & {"SBJ", "PRD", "IMP"}:
        return False
    if not any(category(each) == "VP" for each in clause.children):  # "make sure"
        return category(above) == "VP" and "PRD" in functions(clause.children[0])
    if functions(clause) & ADVERBIAL:
        return True
    return category(above) == "VP" and text(verb_of(above)) not in BE


def _has_subject_of_its_own(phrase: Tree) -> bool:
    """A participle right under a main clause is more often a past tense with the wrong tag."""
    clause = phrase.parent
    if clause is None or category(clause) != "S" or not has_subject(clause):
        return False
    return clause.parent is None or category(clause.parent) != "VP"


def _link(filler: Tree, sites: list[Site], index: int) -> None:
    filler.label += f"-{index}"
    for site in sites:
        _insert(site, f"*T*-{index}")


def _insert(site: Site, trace: str) -> Tree:
    empty = Tree(site.label, [Tree("-NONE-", word=trace)])
    empty.parent = site.parent
    site.parent.children.insert(site.position, empty)
    return empty
