"""Running a kernel over parts of a batch at once. Kernels release the GIL, so threads are enough."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Job = TypeVar("Job")
Result = TypeVar("Result")

BACKGROUND_JOBS = 2  # While one waits for the GIL, the other keeps the kernels busy.


def run_all(work: Callable[[Job], Result], jobs: Sequence[Job], n_threads: int) -> list[Result]:
    """The results, in the order of the jobs."""
    if n_threads == 1 or len(jobs) <= 1:
        return [work(job) for job in jobs]
    return list(_pool("kernels", n_threads, os.getpid()).map(work, jobs))


def in_background(work: Callable[[], Result]) -> Future[Result]:
    """On a pool that `run_all` never uses, so the work may call it."""
    return _pool("background", BACKGROUND_JOBS, os.getpid()).submit(work)


def even_parts(bounds: NDArray[np.int32], n_parts: int) -> list[tuple[int, int]]:
    """At most `n_parts` ranges of sentences, with about as many words each."""
    if n_parts == 1:
        return [(0, len(bounds) - 1)]
    cuts = np.unique(np.searchsorted(bounds, np.linspace(0, bounds[-1], n_parts + 1))).tolist()
    return list(zip(cuts, cuts[1:], strict=False))


@lru_cache(maxsize=8)
def _pool(name: str, n_threads: int, process: int) -> ThreadPoolExecutor:
    """One a process: the threads of a pool do not survive a fork."""
    return ThreadPoolExecutor(n_threads, f"srparse-{name}")
