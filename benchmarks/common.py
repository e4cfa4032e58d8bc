"""What the benchmarks share. Import it first: it holds the numerical libraries to one thread."""

import os

for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"):
    os.environ[_variable] = "1"

import contextlib
import io
import json
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module, metadata
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from spacy.tokens import Doc

from spacy_srparse import cli
from spacy_srparse.formats import read_treebank
from spacy_srparse.trees.cleaning import clean
from spacy_srparse.trees.tree import Tree


def load_baseline() -> Any:
    """en_core_web_sm's tok2vec, tagger and parser, from whichever package of that model is installed."""
    names = sorted(name for name in metadata.packages_distributions() if name.startswith("en_core_web_sm"))
    if not names:
        sys.exit("The baseline is missing: python -m spacy download en_core_web_sm")
    return import_module(names[0]).load(exclude=["senter", "attribute_ruler", "lemmatizer", "ner"])


def srparse(*arguments: object) -> str:
    """Run the command, and return what it prints."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        if status := cli.main(list(map(str, arguments))):
            sys.exit(status)
    return printed.getvalue()


def scores(gold: Path, predicted: Path) -> dict[str, float]:
    return json.loads(srparse("evaluate", gold, predicted, "--json"))


def read_trees(path: Path | str, limit: int | None = None) -> list[Tree]:
    return list(islice(filter(None, map(clean, read_treebank(path))), limit))


def words_of(tree: Tree) -> list[str]:
    return [leaf.word or "" for leaf in tree.leaves()]


def words_per_second(nlp: Any, docs: list[Doc], read: Callable[[Doc], Any] = len) -> float:
    """By processor time. `read` takes each result, so that work which waits for a reader is counted too."""
    start = time.process_time()
    for doc in nlp.pipe(docs):
        read(doc)
    return sum(map(len, docs)) / (time.process_time() - start)


def percent(counts: np.ndarray) -> np.ndarray:
    """From a numerator and a denominator for each sentence."""
    totals = counts.sum(axis=-2)
    return 100 * totals[..., 0] / totals[..., 1]


def change(counts: np.ndarray, baseline: np.ndarray) -> str:
    """With its 95% interval, by the paired bootstrap over sentences."""
    samples = np.random.default_rng(0).integers(len(counts), size=(2000, len(counts)))
    low, high = np.percentile(percent(counts[samples]) - percent(baseline[samples]), [2.5, 97.5])
    return f"{percent(counts) - percent(baseline):+.2f} ({low:+.2f} to {high:+.2f})"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
