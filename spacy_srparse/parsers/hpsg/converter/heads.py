"""Which child heads a treebank node, what category that gives a word, and which child is the subject."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from ....trees.heads import HeadRules
from ....trees.tree import Tree
from .phrases import ADVERBIAL, CLAUSAL, NOMINAL, Phrase

_HEAD_RULES = Path(__file__).parents[3] / "configs" / "hpsg.heads"
_COMPLEMENTISERS = frozenset({"that", "whether", "if", "for"})
_CATEGORY_OF_LABEL = {"PP": "prep", "WHPP": "prep", "ADVP": "adv", "WHADVP": "adv", "PRT": "adv"}
_CATEGORY_OF_LABEL |= {"VP": "verb", **dict.fromkeys(NOMINAL, "noun")}


def find_head(label: str, children: list[Phrase]) -> int:
    if len(children) == 1:
        return 0
    content = [i for i, child in enumerate(children) if child.is_content]
    if not content:
        return next(i for i, child in enumerate(children) if not child.is_empty)
    if label in ("PP", "WHPP", "SBAR"):  # The last word of "such as" and "so that".
        words = [i for i in content[:-1] if children[i].is_word and children[i].label in ("IN", "TO")]
        clauses = [i for i in content if children[i].label in CLAUSAL]
        if words:
            return words[-1]
        if label == "SBAR" and clauses and not children[content[0]].is_word:
            return clauses[0]
    if label == "S" and all(children[i].label != "VP" for i in content):
        content = [i for i in content if "PRD" in children[i].functions] or content
    if label == "WHADJP":  # "how cold" is about the cold.
        label = "ADJP"
    if label in NOMINAL:  # "the owl 's" is a determiner, though its label is NP.
        label = "NP" if label == "WHNP" else label
        content = [i for i in content if children[i].is_word or children[i].category != "det"] or content
    return content[_by_head_rules(label, tuple([children[i].label for i in content]))]


@lru_cache(maxsize=1 << 16)
def _by_head_rules(label: str, labels: tuple[str, ...]) -> int:
    labels = tuple("NP" if each == "WHNP" else each for each in labels)
    tree = Tree(label, [Tree(each, word="word", index=i) for i, each in enumerate(labels)])
    _head_rules().mark(tree)
    return tree.head_child.index if tree.head_child else 0


@lru_cache(maxsize=1)
def _head_rules() -> HeadRules:
    return HeadRules(_HEAD_RULES.read_text("utf8"))


def categorise(head: Phrase, label: str, functions: frozenset[str], right: list[Phrase]) -> None:
    word = head.heads[0].word
    if head.is_marker and label not in _CATEGORY_OF_LABEL:
        return
    if label == "SBAR":
        is_marker = word == "that" or (word in _COMPLEMENTISERS and not functions & ADVERBIAL)
        head.recast("complementiser" if is_marker and any(each.is_content for each in right) else "prep")
    elif label in _CATEGORY_OF_LABEL:
        head.recast(_CATEGORY_OF_LABEL[label])
    elif label == "ADJP" and head.category != "verb":
        head.recast("adj")


def find_subject(label: str, head: Phrase, left: list[Phrase], right: list[Phrase]) -> Phrase | None:
    if not head.lacks_subject or label not in CLAUSAL:
        return None
    candidates = [*reversed(left), *right]
    marked = (child for child in candidates if "SBJ" in child.functions and not child.is_extraposed)
    if label == "S":
        candidates = left[::-1]
    unmarked = (child for child in candidates if child.label == "NP" and not child.functions)
    return next(marked, None) or next(unmarked, None)
