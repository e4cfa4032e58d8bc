"""What is known of English words, for telling where lines, words and sentences of running text end."""

import gzip
from functools import cache
from pathlib import Path

# scripts/train_sentencizer.py writes it. Each line is a class, then the words of that class in lower case.
WORD_LIST = Path(__file__).parents[1] / "models/sentences/words.txt.gz"


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# With a capital, these open a sentence rather than go on with a name.
SENTENCE_OPENERS = word_set("""
    the a an this that these those some any each every all both many most much few several such no
    another other i you he she it we they there here my your his her its our their one nobody everyone
    what who which when where why how if as although though while because since unless once whether
    and but or so yet however then thus therefore also still now today later meanwhile moreover
    instead finally next not yes maybe perhaps even only just please thanks thank let
    in on at for from to with by of after before during despite under without according
    is are was were do does did has have had can could would should
""")

_ENDINGS = (
    *((ending, "") for ending in ("s", "es", "ed", "d", "ing", "ly", "er", "r", "est", "ness")),
    *(("ing", "e"), ("ies", "y"), ("ied", "y"), ("ily", "y")),
)


@cache
def word_classes() -> dict[str, str]:
    """Each word's commonest Penn tag, then `/name` if it mostly has a capital inside a sentence."""
    rows = map(str.split, gzip.decompress(WORD_LIST.read_bytes()).decode("utf-8").splitlines())
    return {word: word_class for word_class, *words in rows for word in words}


def is_common_word(word: str) -> bool:
    """Whether it is in the list, and mostly has no capital inside a sentence."""
    return not word_classes().get(word.lower(), "/name").endswith("/name")


def is_word(word: str) -> bool:
    """Whether it is in the list, or is a regular form of a word that is."""
    known, word = word_classes(), word.lower()
    return word in known or any(
        word.endswith(ending)
        and len(word) > len(ending) + 3
        and word.removesuffix(ending) + stem_end in known
        for ending, stem_end in _ENDINGS
    )
