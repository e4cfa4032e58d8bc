"""Where chunks are parsed. Only the process that hands them out reads and writes files, and does so in order.

So workers need no shared disk, and a chunk that is parsed again after a worker's death is still written once.
"""

from __future__ import annotations

import gc
import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from ..errors import SrparseError

Item = TypeVar("Item")

_CHUNKS_A_WORKER = 3  # Enough that none waits for the next.
_CAN_FORK = sys.platform == "linux"


class Workers(NamedTuple):
    submit: Callable[..., Any]  # Gives a future.
    backlog: Callable[[], int]  # The chunks that may be under way at once.

    def ahead(self, submitted: Iterable[Item]) -> Iterator[Item]:
        """The same items, each drawn some time before it is given."""
        waiting: deque[Item] = deque()
        for item in submitted:
            waiting.append(item)
            while len(waiting) > self.backlog():
                yield waiting.popleft()
        yield from waiting


@contextmanager
def start_workers(n_processes: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler is not None:
        with _connect(scheduler) as client:
            yield Workers(
                lambda *call: client.submit(*call, pure=False),
                lambda: _CHUNKS_A_WORKER * max(1, len(client.nthreads())),
            )
    elif n_processes > 1:
        # Forked workers share the weights that are loaded by now.
        context = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
        pool = ProcessPoolExecutor(n_processes, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
        try:
            pool.submit(int).result()  # Fork now, before there are open files or other threads.
            yield Workers(pool.submit, lambda: _CHUNKS_A_WORKER * n_processes)
        finally:
            pool.shutdown(cancel_futures=True)
    else:
        yield Workers(attempt, lambda: 0)


def forks_for_threads(model: str) -> bool:
    """A small model spends much of its time in spaCy, which holds the GIL, so threads would wait for each other.

    Forked workers do not, and share the weights as threads would. A transformer's time is spent outside the GIL.
    """
    return _CAN_FORK and model != "en_trf"


@contextmanager
def rare_collections() -> Iterator[None]:
    """Python's collector would look through all of spaCy's and the model's objects again and again."""
    thresholds = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(100_000, 5, 5)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        gc.unfreeze()


def attempt(work: Callable[..., Any], *arguments: Any) -> Future[Any]:
    """Do it now, and keep any error for whoever asks for the result."""
    future: Future[Any] = Future()
    try:
        future.set_result(work(*arguments))
    except Exception as error:
        future.set_exception(error)
    return future


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise SrparseError(
            "--scheduler needs Dask: install dask[distributed], or this package's `dask` extra."
        ) from None
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SrparseError(f"No Dask scheduler answers at {address}: {error}") from None
