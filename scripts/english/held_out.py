"""Keeping the dev and test sets' text out of training."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import corpora

from spacy_srparse.formats import read_treebank

_RUN = 10  # So many words in a row do not recur by chance.
_DISTINCTIVE_LETTERS = 25  # Shorter sentences, such as "Thank you very much.", recur in unrelated documents.
_WORD = re.compile(r"[^\W_]+")
_ESCAPE = re.compile(r"-[LR][RSC]B-")
_DATA = Path(__file__).parents[2] / "data"


class HeldOut:
    """Only letters and digits count, since two corpora may tokenise and punctuate one sentence differently."""

    def __init__(self, assets: Path, more: Sequence[Path] = ()) -> None:
        """`more` are files of further sentences, each at the start of a line and up to any tab."""
        self._sentences: set[str] = set()
        self._runs: set[tuple[str, ...]] = set()
        for words in map(_plain_words, _held_out_sentences(assets)):
            self._runs.update(_runs(words))
            if len(letters := "".join(words)) >= _DISTINCTIVE_LETTERS:
                self._sentences.add(letters)
        for path in (*_DATA.glob("everyday-*.txt"), *more):
            lines = path.read_text("utf-8").splitlines()
            self._sentences.update(
                "".join(_plain_words([line.partition("\t")[0]])) for line in lines if line.strip()
            )

    def overlaps(self, words: Iterable[str]) -> bool:
        plain = _plain_words(words)
        return "".join(plain) in self._sentences or not self._runs.isdisjoint(_runs(plain))


def _held_out_sentences(assets: Path) -> Iterator[Sequence[str]]:
    for split in ("dev", "test"):
        documents = corpora.craft_documents(assets, split) + corpora.general_documents(assets, split)
        yield from map(corpora.words, corpora.clean_trees(documents))
        yield from (each.words for each in corpora.ewt_sentences(assets, split))
    for path in assets.glob("pud/en_*.conllu"):
        yield from (each.words for each in read_treebank(path))


def _plain_words(words: Iterable[str]) -> list[str]:
    return _WORD.findall(_ESCAPE.sub("", " ".join(words)).lower())


def _runs(words: list[str]) -> Iterator[tuple[str, ...]]:
    return zip(*(words[start:] for start in range(_RUN)), strict=False)
