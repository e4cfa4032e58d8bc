"""What counts as punctuation: by its tag or label in scores, and by its spelling in features and head rules."""

import unicodedata

from .tree import Tree

PUNCTUATION_TAGS = frozenset({",", ":", ".", "``", "''", "let", "$,", "$.", "$(", "$[", "$*LRB*", "$-LRB-"})
PUNCTUATION_LABELS = frozenset({"punct", "pnct"})


def is_punctuation(text: str) -> bool:
    """By Unicode's categories, so `$` and `+` are not. Saved models depend on this."""
    return not text[:1].isalnum() and all(unicodedata.category(char)[0] == "P" for char in text)


def is_punctuation_or_symbol(node: Tree) -> bool:
    """A leaf with no letter or digit. Unlike `is_punctuation`, this takes in Penn's opening quote, two backticks."""
    return node.word is not None and not any(char.isalnum() for char in node.word)
