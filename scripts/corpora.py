"""Which documents of the English corpora belong to which split, and how to read them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from spacy_srparse.formats import read_treebank
from spacy_srparse.formats.decoding import read_lines
from spacy_srparse.formats.treebanks import conll
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.dependency import DependencySentence
from spacy_srparse.trees.tree import ROOT, Tree

SPLITS = ("train", "dev", "test")

# The texts of GUM's other genres are non-commercial or of unclear licence.
GUM_OPEN_GENRES = ("academic", "bio", "court", "interview", "news", "voyage")

# A letter that shares nine sentences with one of the dev set. It is in the benchmark, but no bundled model sees it.
MASC_OVERLAPPING = "117CWL009"

# MASC has no official split.
MASC_HELD_OUT = {
    "116CUL032": "dev",
    "116CUL033": "dev",
    "116CUL034": "dev",
    "117CWL008": "dev",
    "20000415_apw_eng-NEW": "dev",
    "Article247_3500": "dev",
    "Article247_66": "dev",
    "HistoryGreek": "dev",
    "118CWL048": "test",
    "118CWL049": "test",
    "118CWL050": "test",
    "119CWL041": "test",
    "20000410_nyt-NEW": "test",
    "20000419_apw_eng-NEW": "test",
    "Article247_327": "test",
    "Article247_328": "test",
    "HistoryJerusalem": "test",
    "lw1": "test",
}


def craft_documents(assets: Path, split: str) -> list[Path]:
    ids = (assets / f"craft/articles/ids/craft-ids-{split}.txt").read_text(encoding="utf-8").split()
    return [assets / f"craft/structural-annotation/treebank/penn/{article}.tree" for article in ids]


def masc_documents(assets: Path, split: str) -> list[Path]:
    """Without the Wall Street Journal's, which are also in the Penn Treebank."""
    return [
        path
        for path in sorted((assets / "masc").glob("*.mrg"), key=lambda path: path.name)
        if not path.name.startswith("wsj_") and MASC_HELD_OUT.get(path.stem, "train") == split
    ]


def gum_documents(assets: Path, split: str) -> list[Path]:
    """Only the open genres."""
    prefixes = tuple(f"GUM_{genre}_" for genre in GUM_OPEN_GENRES)
    names, section = [], ""
    for line in (assets / "gum/splits.md").read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            section = line.strip("# ")
        elif section == split and (name := line.strip("* ")).startswith(prefixes):
            names.append(name)
    return [assets / f"gum/const/{name}.ptb" for name in sorted(names)]


def general_documents(assets: Path, split: str) -> list[Path]:
    return masc_documents(assets, split) + gum_documents(assets, split)


def raw_trees(documents: Iterable[Path]) -> Iterator[Tree]:
    """With traces and function tags."""
    for document in documents:
        yield from read_treebank(document, "ptb")


def clean_trees(documents: Iterable[Path], prepare: Callable[[Tree], Tree | None] = clean) -> Iterator[Tree]:
    for tree in filter(None, map(prepare, raw_trees(documents))):
        for leaf in tree.leaves():
            # CRAFT has typographic spaces at the edges of a few words.
            leaf.word = (leaf.word or "").strip() or leaf.word
        yield tree


def ewt_tagged_sentences(assets: Path, split: str) -> Iterator[Tree]:
    """Flat trees, with the Penn tags of the XPOS column."""
    for sentence in ewt_sentences(assets, split):
        tagged = enumerate(zip(sentence.tags, sentence.words, strict=True))
        yield Tree(ROOT, [Tree(tag, word=word, index=index) for index, (tag, word) in tagged])


def ewt_sentences(assets: Path, split: str) -> Iterator[DependencySentence]:
    path = assets / f"ewt/en_ewt-ud-{split}.conllu"
    return conll.read(read_lines(path), str(path))


def masc_text(assets: Path) -> Iterator[list[str]]:
    """The lines of those documents of the tagged MASC that have no trees in any split. Their tags are noisy."""
    with_trees = {path.stem for path in (assets / "masc").glob("*.mrg")} | set(MASC_HELD_OUT)
    for folder in ("spoken", "written"):
        files = [*assets.glob(f"masc-tagged/{folder}/*.txt"), *assets.glob(f"masc-tagged/*/{folder}/*.txt")]
        for path in sorted(files, key=lambda path: path.name):
            if path.stem not in with_trees and not path.name.startswith("wsj_"):
                for line in read_lines(path):
                    if line.strip():
                        yield [token.rpartition("_")[0] or token for token in line.split()]


def words(tree: Tree) -> list[str]:
    return [leaf.word or "" for leaf in tree.leaves()]
