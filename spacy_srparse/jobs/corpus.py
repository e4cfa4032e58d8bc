"""A job over files: into one output, or into a folder with a file for each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from ..errors import SrparseError
from ..formats import TREEBANK_FORMATS, atomic_output, data_files, formatted
from ..formats.decoding import STANDARD_STREAM, StrPath
from ..formats.treebanks.conll import with_sentence_ids
from ..formats.treebanks.distinct_ids import DistinctNames
from ..progress import progress
from .inputs import Reading, chunks, read_inputs
from .job import Job, RowText
from .workers import Workers

_WITHOUT_IDS = ("ptb", "discbracket", "conllx", "table")


class CorpusRun:
    def __init__(self, job: Job, reading: Reading, format: str, workers: Workers) -> None:
        self._job, self._reading, self._format, self._workers = job, reading, format, workers
        self._names: DistinctNames | None = None  # Of the rows that go into the present output.
        self._names_files = False

    def into_one(self, sources: Sequence[StrPath], output: StrPath) -> None:
        self._names, self._names_files = DistinctNames(), len(sources) > 1 or Path(sources[0]).is_dir()
        with progress("Parsing", "sentences") as bar:
            futures = (future for source in sources for future in self._submit(source))
            self._write(self._workers.ahead(futures), output, bar)

    def into_each(self, targets: dict[Path, Path]) -> Iterator[tuple[Path, Exception]]:
        """Write every source's target, and give the sources that fail."""
        futures = ((source, future) for source in targets for future in self._submit(source))
        with progress("Parsing", "sentences") as bar:
            for source, own in groupby(self._workers.ahead(futures), itemgetter(0)):
                try:
                    targets[source].parent.mkdir(parents=True, exist_ok=True)
                    self._write((future for _, future in own), targets[source], bar)
                except (ValueError, OSError) as error:
                    yield source, error

    def _submit(self, source: StrPath) -> Iterator[Any]:
        """At least one future. A fault in the file comes in its turn, as the last."""
        ending: Future[Any] = Future()
        try:
            for chunk in chunks(self._named(read_inputs(source, self._reading, self._job))):
                yield self._workers.submit(self._job.run, chunk, self._format)
            ending.set_result((0, []))
        except (ValueError, OSError, BrokenExecutor) as error:
            ending.set_exception(error)
        yield ending

    def _named(self, inputs: Iterator[Any]) -> Iterator[Any]:
        """No two rows of one output have the same name, if its format has room for names."""
        names = self._names or DistinctNames()
        for each in inputs:
            if isinstance(each, RowText) and self._format not in _WITHOUT_IDS:
                prefix = f"{Path(each.source).name}:" if self._names_files else ""
                each = each._replace(name=names.take(prefix + each.name))
            yield each

    def _write(self, futures: Iterable[Any], output: StrPath, bar: Any) -> None:
        def parts() -> Iterator[Any]:
            for future in futures:
                n_sentences, own = future.result()
                bar.update(n_sentences)
                yield from own

        with atomic_output(output) as stream:
            is_text = TREEBANK_FORMATS[self._format].is_concatenable
            texts = parts() if is_text else formatted(parts(), self._format)
            stream.writelines(with_sentence_ids(texts) if self._format == "conllu" else texts)


def plan(sources: Sequence[str], folder: Path, extension: str) -> dict[Path, Path]:
    """Each file's target: its path within its source, with the extension added."""
    targets: dict[Path, Path] = {}
    owners: dict[Path, Path] = {}
    for source in map(Path, sources):
        if str(source) == STANDARD_STREAM:
            raise SrparseError("--output-dir needs files or folders to read, not standard input.")
        if source.is_dir() and source.resolve() == folder.resolve():
            raise SrparseError(f"--output-dir cannot be {source} itself: its results would be read as input.")
        for file in _files_of(source, folder):
            target = folder / f"{file.relative_to(source) if source.is_dir() else file.name}{extension}"
            if owners.setdefault(target, file).resolve() != file.resolve():
                raise SrparseError(
                    f"{owners[target]} and {file} would both be written to {target}. Give a folder that holds both."
                )
            targets[owners[target]] = target
    if clashes := {file.resolve() for file in targets} & {file.resolve() for file in owners}:
        raise SrparseError(f"{min(clashes)} is both an input and an output.")
    return targets


def is_finished(source: Path, target: Path) -> bool:
    return source.is_file() and target.is_file() and target.stat().st_mtime >= source.stat().st_mtime


def _files_of(source: Path, output_folder: Path) -> list[Path]:
    if not source.is_dir():
        return [source]
    results = output_folder.resolve()
    holds_results = results.is_relative_to(source.resolve())
    files = [
        file for file in data_files(source) if not (holds_results and file.resolve().is_relative_to(results))
    ]
    if not files:
        raise SrparseError(f"{source}: no files")
    return files
