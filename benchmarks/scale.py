"""Two cores against two independent runs, and a large corpus against a small one."""

import argparse
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain, count
from pathlib import Path

from common import print_table, read_trees, srparse, words_of

from spacy.util import minibatch

import spacy_srparse
from spacy_srparse.doc.sentence_docs import sentence_doc

Sentences = list[list[str]]


def write_text(sentences: Sentences, n_words: int, path: Path) -> None:
    """Paragraphs of five sentences. Each time round the rarest words are spelt anew, as a real corpus has new ones."""
    counts, n_written = Counter(word for words in sentences for word in words), 0
    with path.open("w", encoding="utf-8") as stream:
        for lap in count():
            prefix = "".join("aeioubdgkm"[int(digit)] for digit in str(lap))
            for number, words in enumerate(sentences, 1):
                line = " ".join(
                    prefix + word if counts[word] <= 2 and word.isalpha() else word for word in words
                )
                stream.write(line + ("\n" if number % 5 else "\n\n"))
                n_written += len(words)
                if n_written >= n_words:
                    return


def pipe_seconds(sentences: Sentences, n_threads: int = 1, n_process: int = 1) -> float:
    """From tokens, a Doc for each sentence."""
    nlp = spacy_srparse.load(config={"n_threads": n_threads})
    docs = [sentence_doc(nlp.vocab, words) for words in sentences]
    start = time.perf_counter()
    for doc in nlp.pipe(docs, batch_size=256, n_process=n_process):
        len(doc._.trees)
    return time.perf_counter() - start


def articles_seconds(sentences: Sentences, n_threads: int = 1, n_process: int = 1) -> float:
    """From raw texts of 50 sentences."""
    nlp = spacy_srparse.load(config={"n_threads": n_threads})
    texts = [" ".join(chain.from_iterable(article)) for article in minibatch(sentences, 50)]
    start = time.perf_counter()
    for doc in nlp.pipe(texts, batch_size=5, n_process=n_process):
        len(doc._.trees)
    return time.perf_counter() - start


def command_seconds(text: Path, *options: str) -> float:
    srparse("parse", os.devnull)  # Loads the model.
    start = time.perf_counter()
    srparse("parse", text, "--output", os.devnull, *options)
    return time.perf_counter() - start


def in_processes(work: Callable[[], float], n_runs: int) -> list[float]:
    """Each run starts afresh, and all at once."""
    with ProcessPoolExecutor(n_runs, multiprocessing.get_context("spawn")) as pool:
        return [each.result() for each in [pool.submit(work) for _ in range(n_runs)]]


def report_cores(sentences: Sentences, folder: Path, n_rounds: int) -> None:
    n_words = sum(map(len, sentences))
    write_text(sentences, n_words, folder / "text.txt")
    pipe, command = partial(pipe_seconds, sentences), partial(command_seconds, folder / "text.txt")
    articles = partial(articles_seconds, sentences)
    ways = {
        **{
            work: {
                f"nlp.pipe over {inputs}, {setting}=2": partial(work, **{setting: 2})
                for setting in ("n_threads", "n_process")
            }
            for inputs, work in (("sentences", pipe), ("articles", articles))
        },
        command: {
            f"srparse parse {option} 2": partial(command, option, "2")
            for option in ("--threads", "--processes")
        },
    }
    rates: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for _ in range(n_rounds):
        for alone, shared in ways.items():
            together = sum(n_words / seconds for seconds in in_processes(alone, 2))
            for name, work in shared.items():
                rate = n_words / in_processes(work, 1)[0]
                rates[name].append((rate, rate / together))
    medians = {name: list(map(statistics.median, zip(*own, strict=True))) for name, own in rates.items()}
    rows = [(name, f"{rate:,.0f}", f"{share:.0%}") for name, (rate, share) in medians.items()]
    print_table(("Way", "Words/s", "Of two independent runs"), rows)


def report_corpora(sentences: Sentences, folder: Path, sizes: list[int]) -> None:
    rows, start_up = [], 0.0
    for n_words in (0, *sizes):
        write_text(sentences, n_words, folder / "corpus.txt")
        command = [
            sys.executable,
            "-c",
            _MEASURED,
            "parse",
            folder / "corpus.txt",
            "--output",
            folder / "trees.mrg",
        ]
        seconds, kilobytes = map(float, subprocess.check_output(command).split())
        if n_words:
            rows.append(
                (f"{n_words:,}", f"{n_words / (seconds - start_up):,.0f}", f"{kilobytes / 1024:.0f} MB")
            )
        else:
            start_up = seconds
    print_table(("Words of raw text", "Words/s of processor time", "Peak memory"), rows)


_MEASURED = """
import re, time
from spacy_srparse import cli
assert cli.main() == 0
print(time.process_time(), re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", help="the source of the sentences")
    parser.add_argument("--rounds", type=int, default=3, help="of the two-core runs; 0 leaves them out")
    parser.add_argument("--sizes", type=int, nargs="*", default=[1_000_000, 10_000_000], help="needs Linux")
    arguments = parser.parse_args()
    sentences = list(map(words_of, read_trees(arguments.treebank)))
    with tempfile.TemporaryDirectory() as folder:
        if arguments.rounds:
            report_cores(sentences, Path(folder), arguments.rounds)
        if arguments.sizes:
            report_corpora(sentences, Path(folder), arguments.sizes)


if __name__ == "__main__":
    main()
