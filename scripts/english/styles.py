"""A sentence as people also write it: in lower case, as a title, in capitals, or with no final mark."""

from collections.abc import Sequence
from random import Random

from spacy_srparse.trees.analysis import Analysis

from .sentences import ParsedSentence

_LONGEST_TITLE = 14
_SMALL_IN_TITLES = {"IN", "TO", "CC", "DT", "POS"}


def recased(words: Sequence[str], tags: Sequence[str], random: Random) -> Sequence[str]:
    """Most often the words themselves."""
    draw = random.random()
    if draw < 0.06:
        return [word.lower() if word.isalpha() else word for word in words]
    if draw < 0.11 and len(words) <= _LONGEST_TITLE:
        small = _SMALL_IN_TITLES if draw < 0.095 else ()
        return [
            word[0].upper() + word[1:] if word.isalpha() and tag not in small else word
            for word, tag in zip(words, tags, strict=True)
        ]
    if draw > 0.985 and len(words) <= 2 * _LONGEST_TITLE:
        return [word.upper() for word in words]
    return words


def without_final_mark(sentence: ParsedSentence) -> ParsedSentence:
    """The sentence itself where that would change the rest of a tree."""
    last = len(sentence.words) - 1
    if not last or sentence.tags[last] != ".":
        return sentence
    analyses = {}
    for name, tree in sentence.analyses.items():
        parent, is_dependency = tree.parents[last], name == "dependency"
        is_needed = parent < 0 or last in tree.parents or last in tree.head_children
        if is_needed or not (is_dependency or list(tree.parents).count(parent) > 1):
            return sentence
        analyses[name] = Analysis(
            None,
            tree.tags[:last],
            tree.labels[:last] if is_dependency else tree.labels,
            [each - (each > last) for node, each in enumerate(tree.parents) if node != last],
            [each - (each > last) for each in tree.head_children],
            functions=[each for node, each in enumerate(tree.functions) if node != last],
        )
    links = [link for link in sentence.links if link[0] != last]
    return ParsedSentence(sentence.words[:last], sentence.tags[:last], analyses, links)
