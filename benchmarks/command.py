"""`srparse parse` from raw text: against another build, with `--threads 2`, and at ten times the size.

All times are processor time, so they hold on a busy machine.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from common import print_table, srparse

from spacy_srparse.jobs.inputs import Reading, read_inputs
from spacy_srparse.jobs.job import Job

_MEASURED = """
import os, sys, time
from spacy_srparse import cli
assert cli.main(["parse", os.devnull]) == 0
loaded = time.process_time()
assert cli.main(["parse", "--output", os.devnull, *sys.argv[1:]]) == 0
print(loaded, time.process_time() - loaded, os.times().children_user + os.times().children_system)
"""
_SENTENCE = "The heron waited by the pond, and then it flew away."
_DOCUMENTS = {
    "csv": ("id,text\n", f'7,"{_SENTENCE}"\n'),
    "jsonl": ("", f'{{"text": "{_SENTENCE}"}}\n'),
    "md": ("", f"- *{_SENTENCE}*\n"),
    "html": ("<html>", f"<p><b>{_SENTENCE}</b></p>\n"),
}


def measured(text: Path, *options: str, build: str | None = None) -> list[float]:
    """Seconds for starting, for parsing, and in the workers."""
    environment = {**os.environ, "PYTHONPATH": build} if build else None
    command = [sys.executable, "-c", _MEASURED, text.resolve(), *options]
    return list(
        map(float, subprocess.check_output(command, cwd=tempfile.gettempdir(), env=environment).split())
    )


def report_speed(text: Path, other: str | None, n_rounds: int) -> None:
    ways = {"This build": partial(measured, text), "--threads 2": partial(measured, text, "--threads", "2")}
    if other:
        ways["The other build"] = partial(measured, text, build=other)
    rounds = [{name: way() for name, way in ways.items()} for _ in range(n_rounds)]
    best = {name: min((each[name] for each in rounds), key=sum) for name in ways}
    rows = [(name, *(f"{each:.2f}" for each in seconds)) for name, seconds in best.items()]
    print_table(("Run", "Starting, s", "Parsing, s", "In workers, s"), rows)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def read_through(path: Path) -> None:
    for _ in read_inputs(path, Reading(), Job()):
        pass


def peak_megabytes(path: Path) -> float:
    tracemalloc.start()
    read_through(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def report_growth(folder: Path, size: int, with_memory: bool) -> None:
    srparse("parse", os.devnull)
    rows = []
    for marks in ("!", "?!", "(", "a:"):
        cells = []
        for length in (size, 10 * size):
            (path := folder / "marks.txt").write_text(f"Stop{marks * (length // len(marks))}")
            cells.append(f"{seconds_of(partial(srparse, 'parse', path)):.2f} s")
        rows.append((f"Parsing a run of `{marks}`", *cells))
    for extension, (head, record) in _DOCUMENTS.items():
        cells = []
        for n_records in (size, 10 * size):
            (path := folder / f"texts.{extension}").write_text(head + record * n_records)
            memory = f", {peak_megabytes(path):.1f} MB" if with_memory else ""
            cells.append(f"{seconds_of(partial(read_through, path)):.2f} s{memory}")
        rows.append((f"Reading sentences of .{extension}", *cells))
    print_table(("Work", f"{size:,}", f"{10 * size:,}"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "text", type=Path, nargs="?", help="prose, for the speeds; without it, only the growth"
    )
    parser.add_argument("--against", metavar="FOLDER", help="another built copy of the package")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--size", type=int, default=5000, help="marks or sentences; 0 leaves the growth out")
    parser.add_argument("--memory", action="store_true", help="also the readers' peak memory, which is slow")
    arguments = parser.parse_args()
    if arguments.text:
        report_speed(arguments.text, arguments.against, arguments.rounds)
    if arguments.size:
        with tempfile.TemporaryDirectory() as folder:
            report_growth(Path(folder), arguments.size, arguments.memory)


if __name__ == "__main__":
    main()
