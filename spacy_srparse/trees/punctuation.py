"""What counts as punctuation: by its tag or label in scores, and by its spelling in features and head rules."""

import unicodedata

from .tree import Tree

_NAMES = (
    "punct",
    "punc",
    "pnct",
    "ponct",
    "pu",
)  # Universal, Arabic, Danish, French and Chinese, among others.
_DUTCH = ("let", "let()", "let[]", "let-LRB--RRB-", "let#LRB##RRB#")
PUNCTUATION_LABELS = frozenset(spelt for name in _NAMES for spelt in (name, name.title(), name.upper()))
PUNCTUATION_TAGS = frozenset(
    {",", ":", ".", "``", "''"}  # Penn's, as in Collins's parameters for EVALB, where brackets are words.
    | {"$,", "$.", "$(", "$[", "$*LRB*", "$-LRB-", "$#LRB#"}  # German
    | {"interp", "Interp"}  # Polish
    | {*_DUTCH, *map(str.upper, _DUTCH), *PUNCTUATION_LABELS}
)


def is_punctuation(text: str) -> bool:
    """By Unicode's categories, so `$` and `+` are not. Saved models depend on this."""
    return not text[:1].isalnum() and all(unicodedata.category(char)[0] == "P" for char in text)


def is_punctuation_or_symbol(node: Tree) -> bool:
    """A leaf with no letter or digit. Unlike `is_punctuation`, this takes in Penn's opening quote, two backticks."""
    return node.word is not None and not any(char.isalnum() for char in node.word)
