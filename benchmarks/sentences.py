"""Whole-sentence F1 and speed of sr_sentencizer, on EWT's paragraphs and GUM's documents."""

import argparse
import sys
import textwrap
import time
from collections.abc import Iterator
from pathlib import Path

from common import print_table

import spacy

sys.path.append(str(Path(__file__).parents[1] / "scripts"))

import corpora
import paragraphs

SPLITTERS = {
    "`sr_sentencizer`": ("sr_sentencizer", {}),
    "The same with `use_model` off": ("sr_sentencizer", {"use_model": False}),
    "spaCy's `sentencizer`": ("sentencizer", {}),
}


def wrapped(text: str) -> str:
    """With a line break in place of some spaces, so that every character keeps its position."""
    characters, end = list(text), 0
    for line in textwrap.wrap(text, 72, break_long_words=False, break_on_hyphens=False)[:-1]:
        end = text.index(line, end) + len(line)
        characters[end] = "\n"
    return "".join(characters)


def cells(factory: str, config: dict[str, bool], texts: list[paragraphs.Paragraph]) -> Iterator[str]:
    nlp = spacy.blank("en")
    split = nlp.add_pipe(factory, config=config)
    nlp("The first text loads the model.")
    for lay_out in (str, wrapped):
        docs = [nlp.make_doc(lay_out(" ".join(paragraph))) for paragraph in texts]
        start = time.process_time()
        docs = [split(doc) for doc in docs]
        microseconds = 1e6 * (time.process_time() - start) / sum(map(len, docs))
        yield f"{paragraphs.sentence_f1(texts, docs):.2f} ({microseconds:.1f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the folder that scripts/fetch.py filled")
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    arguments = parser.parse_args()
    ewt = paragraphs.ewt(arguments.assets, arguments.split)
    gum = paragraphs.from_trees(corpora.gum_documents(arguments.assets, arguments.split))
    print_table(
        ("F1 (µs a word)", "EWT", "EWT, wrapped", "GUM", "GUM, wrapped"),
        ((name, *cells(*splitter, ewt), *cells(*splitter, gum)) for name, splitter in SPLITTERS.items()),
    )


if __name__ == "__main__":
    main()
