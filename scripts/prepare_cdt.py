"""Write the Copenhagen treebank's English trees, with their Danish originals and its word alignments."""

from __future__ import annotations

import argparse
import html
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

from spacy_srparse.errors import FormatError, SrparseError
from spacy_srparse.formats import read_treebank, write_treebank
from spacy_srparse.formats.decoding import read_lines
from spacy_srparse.parsers.tagger.universal_pos import PENN
from spacy_srparse.trees.dependency import DependencySentence

RELEASE = "cdt/releases/cdt1+2"

# Documents, in order of number, are dealt out in tens.
_SPLIT_OF_PLACE = ["train"] * 8 + ["dev", "test"]
# Side a is Danish and side b English. A word linked to its own side has no counterpart.
_LINK = re.compile(r'<align out="(a[^"]*)" type="[^"]*" in="(b[^"]*)"')
_TOKEN_ID = re.compile(r"\bid=(\d+)")
# Some words have a Danish tag, and some that had a slash in them have their second half for a tag.
_PENN_TAGS = {*PENN, '"', "(", ")"}


def prepare(assets: Path, corpus: Path) -> None:
    release = assets / RELEASE
    splits: dict[str, list[DependencySentence]] = {split: [] for split in _SPLIT_OF_PLACE}
    for place, path in enumerate(sorted(release.glob("en/*-en.conll"))):
        splits[_SPLIT_OF_PLACE[place % 10]] += _document(release, path.name.removesuffix("-en.conll"))
    (corpus / "cdt").mkdir(parents=True, exist_ok=True)
    for split, sentences in splits.items():
        path = corpus / "cdt" / f"{split}.conllu"
        write_treebank(sentences, path)
        print(f"Wrote {path}", file=sys.stderr)


def _document(release: Path, name: str) -> Iterator[DependencySentence]:
    """Its well-formed English sentences, each with all the Danish ones that it has links into."""
    danish = [
        list(zip(_token_ids(sentence), sentence.words, strict=True))
        for sentence in _read(release / "da" / f"{name}-da.conll")
    ]
    counterparts = _counterparts(release / "da-en" / f"{name}-da-en.atag")
    for sentence in _read(release / "en" / f"{name}-en.conll"):
        tags = list(map(html.unescape, sentence.tags))
        linked = [counterparts.get(token, set()) for token in _token_ids(sentence)]
        wanted = set().union(*linked)
        target = [word for each in danish if any(token in wanted for token, _ in each) for word in each]
        if not (target and _is_single_tree(sentence) and _PENN_TAGS.issuperset(tags)):
            continue
        positions = {token: position for position, (token, _) in enumerate(target)}
        yield replace(
            DependencySentence.unparsed(sentence.words, tags),
            heads=sentence.heads,
            labels=[label.lower() for label in sentence.labels],
            translation=[word for _, word in target],
            alignment=sorted(
                (word, positions[token])
                for word, tokens in enumerate(linked)
                for token in tokens & positions.keys()
            ),
        )


def _read(path: Path) -> Iterator[DependencySentence]:
    return read_treebank(path, "conllx")


def _token_ids(sentence: DependencySentence) -> list[str]:
    """The numbers by which the alignment knows the words."""
    ids = []
    for features in sentence.features:
        match = _TOKEN_ID.search(features)
        if match is None:
            raise FormatError(f"{sentence.source}: a word has no id= among its features")
        ids.append(match[1])
    return ids


def _counterparts(path: Path) -> dict[str, set[str]]:
    """The Danish tokens of each English one. A link between two phrases joins all of their words."""
    counterparts: dict[str, set[str]] = {}
    for danish, english in _LINK.findall("\n".join(read_lines(path))):
        for source, target in product(english.split(), danish.split()):
            counterparts.setdefault(source[1:], set()).add(target[1:])
    return counterparts


def _is_single_tree(sentence: DependencySentence) -> bool:
    try:
        return sentence.checked_heads().count(-1) == 1
    except FormatError:
        return False


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that fetch.py filled")
    parser.add_argument("corpus", type=Path, help="where the folder cdt goes")
    options = parser.parse_args(arguments)
    if not any((options.assets / RELEASE).glob("en/*")):
        sys.exit(f"The corpus is missing: python scripts/fetch.py cdt --into {options.assets}")
    try:
        prepare(options.assets, options.corpus)
    except (SrparseError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
