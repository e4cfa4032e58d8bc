"""Parse text, or the sentences of a treebank."""

import argparse
import sys
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from pathlib import Path

from ..errors import SrparseError
from ..formats import TREEBANK_FORMATS, format_of_extension
from ..jobs.corpus import CorpusRun, is_finished, plan
from ..jobs.workers import forks_for_threads, rare_collections, start_workers
from . import grammar
from .options import (
    OUTPUT_FORMATS,
    add_model_options,
    add_parallel_options,
    add_text_options,
    job_of,
    parallel_text,
    positive,
    reading_of,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="files or folders (default: standard input)")
    add_model_options(parser)
    add_text_options(parser)
    parser.add_argument("--output-format", choices=OUTPUT_FORMATS, help="default: the parser's own")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--output", default="-", help="a file, written only if all goes well")
    output.add_argument("--output-dir", metavar="DIR", type=Path, help="a folder, for one result a file")
    parser.add_argument("--overwrite", action="store_true", help="parse again the files that have a result")
    workers = parser.add_mutually_exclusive_group()
    workers.add_argument("--processes", type=positive, default=1, help="default: 1")
    workers.add_argument("--scheduler", metavar="ADDRESS", help="parse on the workers of this Dask scheduler")
    parser.add_argument("--trace", action="store_true", help="print the stack, queue and action at each step")
    parser.add_argument("--grammar", metavar="FILE", help="parse by this context-free grammar, with no model")
    parser.add_argument(
        "--max-parses",
        metavar="N",
        type=positive,
        default=10_000,
        help="of a sentence, by a grammar (default: 10000)",
    )
    add_parallel_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.grammar is not None:
        grammar.run(arguments)
        return
    job, sources = replace(job_of(arguments), traces=arguments.trace), arguments.files or ["-"]
    n_processes = arguments.processes
    if arguments.scheduler is None and forks_for_threads(job.model):
        job, n_processes = replace(job, n_threads=1), n_processes * job.n_threads
    descriptor = job.load()[2]
    reading = reading_of(arguments)._replace(parallel=parallel_text(arguments, descriptor))
    if (arguments.translations or arguments.alignments) and (len(sources) > 1 or arguments.output_dir):
        raise SrparseError("--translations and --alignments go with one file.")
    format = arguments.output_format or format_of_extension(arguments.output) or descriptor.output_format
    if arguments.trace and not TREEBANK_FORMATS[format].is_concatenable:
        raise SrparseError(f"--trace does not go with the format {format}.")
    try:
        with rare_collections(), start_workers(n_processes, arguments.scheduler) as workers:
            corpus = CorpusRun(job, reading, format, workers)
            if arguments.output_dir is None:
                corpus.into_one(sources, arguments.output)
            else:
                extension = next(iter(TREEBANK_FORMATS[format].extensions), f".{format}")
                _fill_folder(corpus, plan(sources, arguments.output_dir, extension), arguments.overwrite)
    except BrokenExecutor:
        raise SrparseError("A worker process was killed, perhaps for want of memory.") from None


def _fill_folder(corpus: CorpusRun, targets: dict[Path, Path], overwrite: bool) -> None:
    left = {
        source: target for source, target in targets.items() if overwrite or not is_finished(source, target)
    }
    n_failed = 0
    for source, error in corpus.into_each(left):
        n_failed += 1
        print(
            f"srparse: error: {error if str(source) in str(error) else f'{source}: {error}'}", file=sys.stderr
        )
    summary = f"{len(left) - n_failed} parsed, {len(targets) - len(left)} already done, {n_failed} failed"
    if n_failed:
        raise SrparseError(f"Files: {summary}")
    print(f"Files: {summary}", file=sys.stderr)
