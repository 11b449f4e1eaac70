"""Threads over chunks of work that release the GIL, with a progress bar and Ctrl-C.

Threads live for one call, so there is no pool to break in a forked process.
"""

from __future__ import annotations

import functools
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Lock, Semaphore, Thread
from typing import Any, TypeVar

import joblib

from .._core import Stop
from ._parameters import check_flag, check_n_jobs

Result = TypeVar("Result")
# It takes the steps to advance by, and may take a note to show.
Progress = Callable[..., Any] | None

# Jobs of fewer DTW cells than this take about as long as starting a thread.
MIN_THREADED_CELLS = 4_000_000
# The kernels share each pass over the training set among this many queries.
TILE = 32
# More chunks balance threads and move the bar better; fewer spend less time in Python.
CHUNKS_PER_THREAD = 32
MIN_CHUNK_CELLS = 20_000_000


def count_threads(n_jobs: int | None, n_cells: int) -> int:
    """Read `n_jobs` as joblib does, capped at the local cores. A small job gets one thread."""
    check_n_jobs(n_jobs)
    if n_jobs == 1 or n_cells < MIN_THREADED_CELLS:
        return 1
    wanted = _default_n_jobs() if n_jobs is None else int(n_jobs)
    if wanted == 1:
        return 1
    n_cores = _count_cores(int(time.monotonic()))
    return min(wanted, n_cores) if wanted > 0 else max(n_cores + 1 + wanted, 1)


@functools.lru_cache(maxsize=1)
def _count_cores(second: int) -> int:
    """Ask once a second: joblib reads several files, which shows in a loop over short jobs."""
    return int(joblib.cpu_count())


def _default_n_jobs() -> int:
    """Return what `n_jobs=None` means under the current `joblib.parallel_config`."""
    backend, configured = joblib.parallel.get_active_backend()
    if not isinstance(backend, joblib.parallel.BACKENDS.get("dask", ())):
        return joblib.effective_n_jobs(None)
    # This backend would wait for workers and count their cores, whatever it was asked for. In a
    # task, it is active too, and the other cores have tasks of their own.
    return configured or (1 if is_in_dask_task() else -1)


def is_in_dask_task() -> bool:
    distributed = sys.modules.get("distributed")
    try:
        return distributed is not None and distributed.get_worker() is not None
    except ValueError:
        return False


def split_rows(n_rows: int, n_threads: int, n_cells: int) -> list[range]:
    """Cut rows into chunks: whole tiles, unless that would leave threads idle."""
    n_chunks = max(n_threads, min(n_threads * CHUNKS_PER_THREAD, n_cells // MIN_CHUNK_CELLS))
    size = -(-n_rows // n_chunks)
    if n_rows >= 4 * TILE * n_threads:
        size += -size % TILE
    return cut_rows(n_rows, size)


def cut_rows(n_rows: int, size: int) -> list[range]:
    return [range(start, min(start + size, n_rows)) for start in range(0, n_rows, size)]


@contextmanager
def progress_bar(verbose: Any, total: int, unit: str) -> Iterator[Progress]:
    """Yield a function that advances a bar, or None if there is to be no bar."""
    if not check_flag(verbose, "verbose"):
        yield None
        return
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {n:.0f}/{total} {unit} [{elapsed}<{remaining}{postfix}]"
    with tqdm(total=total, unit=unit, bar_format=layout) as bar:

        def advance(steps: float, note: str = "") -> None:
            bar.set_postfix_str(note, refresh=False)
            # Fractional steps may add up to a hair over the total, at which tqdm warns.
            bar.update(min(steps, total - bar.n))

        yield advance


def scale_progress(progress: Progress, factor: float) -> Progress:
    return None if progress is None else lambda steps: progress(steps * factor)


def map_rows(
    work: Callable[[range, Stop | None], Result],
    n_rows: int,
    n_threads: int,
    n_cells: int,
    progress: Progress,
) -> list[Result]:
    """Return `work(rows, stop)` for consecutive chunks of rows."""
    if n_threads == 1 and progress is None:
        return [work(range(n_rows), None)]
    return map_chunks(work, split_rows(n_rows, n_threads, n_cells), n_threads, progress)


def map_chunks(
    work: Callable[[range, Stop], Result],
    chunks: Sequence[range],
    n_threads: int,
    progress: Progress = None,
) -> list[Result]:
    """Return `work(chunk, stop)` for each chunk. The first error stops every thread."""
    results: dict[int, Result] = {}
    errors: list[BaseException] = []
    waiting = enumerate(chunks)
    lock, stop, finished = Lock(), Stop(), Semaphore(0)

    def drain() -> None:
        while not stop.is_set():
            with lock:
                task = next(waiting, None)
            if task is None:
                return
            position, chunk = task
            results[position] = work(chunk, stop)
            if progress is not None:
                with lock:
                    progress(len(chunk))

    def drain_in_background() -> None:
        try:
            drain()
        except BaseException as error:
            errors.append(error)
            stop.set()
        finally:
            finished.release()

    threads: list[Thread] = []
    try:
        for _ in range(min(n_threads, len(chunks)) - 1):
            threads.append(Thread(target=drain_in_background))
            try:
                threads[-1].start()
            except RuntimeError:  # Python is exiting, or has no more threads: fewer will do.
                threads.pop()
                break
        drain()
        for _ in threads:
            # An untimed wait would miss a Ctrl-C that the system hands to another thread.
            while not finished.acquire(timeout=0.1):
                pass
    except InterruptedError:
        if not errors:  # Otherwise it only echoes another thread's error.
            raise
    finally:
        stop.set()
        for thread in threads:
            if thread.is_alive():
                thread.join()
    if errors:
        raise errors[0]
    return [results[position] for position in range(len(chunks))]
