"""Who runs a sweep's cells: this machine's threads or processes, or a Dask cluster."""

import logging
import signal
import time
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from queue import Empty, SimpleQueue
from threading import Event
from typing import Any

from workbench._text import InputError, Note
from workbench.santos._model.simulate import stop_signal

Finished = Generator[tuple[str, Any], None, None]  # each cell's key, with its result or the exception that it raised
Job = Callable[[Any], Any]

_PATIENCE = 30  # seconds for a cluster to answer, or to find a worker
_SHORT_RUN, _WORTH_PROCESSES, _BATCH = 0.2, 10, 0.3  # seconds


def _attempt(job: Job, cells: Mapping[str, Any]) -> list[tuple[str, Any]]:
    results = []
    for key, cell in cells.items():
        try:
            results.append((key, job(cell)))
        except Exception as error:  # one run's failure is a row of the table
            results.append((key, error))
    return results


def here(job: Job, cells: Mapping[str, Any], workers: int) -> Finished:
    """Threads need no start-up, and the compiled loops let them use every core.

    Short runs are mostly Python, which one thread runs at a time. So a long sweep of those moves on to processes.
    """
    waiting, began, timed = dict(cells), None, 0
    with closing(_on_threads(job, cells, workers)) as finished:
        for key, result in finished:
            yield key, result
            del waiting[key]
            began, timed = began or time.monotonic(), timed + 1  # the first run may have had to compile
            each = (time.monotonic() - began) / timed
            if workers > 1 and timed > 20 * workers and each < _SHORT_RUN and each * len(waiting) > _WORTH_PROCESSES:
                break
    if waiting:
        yield from _on_processes(job, waiting, workers, batch=int(_BATCH / each) + 1)


def _on_threads(job: Job, cells: Mapping[str, Any], workers: int) -> Finished:
    stop = Event()
    executor = ThreadPoolExecutor(workers, initializer=stop_signal.set, initargs=(stop,))
    try:
        for future in as_completed([executor.submit(_attempt, job, {key: cell}) for key, cell in cells.items()]):
            yield from future.result()
    finally:
        stop.set()
        executor.shutdown(cancel_futures=True)


def _on_processes(job: Job, cells: Mapping[str, Any], workers: int, batch: int) -> Finished:
    """By loky, whose processes do not run the user's script again, as the standard library's would."""
    import loky

    pairs = list(cells.items())
    executor = loky.ProcessPoolExecutor(workers, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        batches = (dict(pairs[first : first + batch]) for first in range(0, len(pairs), batch))
        for future in as_completed([executor.submit(_attempt, job, some) for some in batches]):
            yield from future.result()
    except loky.BrokenProcessPool:
        raise InputError("A worker process was stopped, perhaps for want of memory. Try fewer workers.") from None
    finally:
        executor.shutdown(kill_workers=True)


def on_cluster(job: Job, cells: Mapping[str, Any], address: str, say: Callable[[str], None]) -> Finished:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            "No Dask scheduler answers at {address!r}. Use the address that `dask scheduler` prints.", address=address
        ) from None
    lost = InputError("The scheduler at {address} was lost. Start it and its workers again.", address=address)
    with _without_dasks_tracebacks(), client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(
                "The scheduler has no workers. Start some with: dask worker {address}", address=address
            ) from None
        keys, ended = {}, SimpleQueue[Any]()
        for key, cell in cells.items():
            keys[future := client.submit(_attempt, job, {key: cell}, pure=False)] = key
            future.add_done_callback(ended.put)
        for future in _watching(client, ended, len(keys), lost, say):
            try:
                yield from future.result(_PATIENCE)
            except KilledWorker as error:
                yield keys[future], error
            except Exception as error:
                if future.status != "error":  # cancelled, or lost with its worker
                    raise lost from None
                yield keys[future], error


@contextmanager
def _without_dasks_tracebacks() -> Iterator[None]:
    """Dask logs a page of them as it tries to reach a lost scheduler, where one sentence says it all."""
    logger = logging.getLogger("distributed.client")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _watching(client: Any, ended: Any, count: int, lost: InputError, say: Callable[[str], None]) -> Iterator[Any]:
    """The futures as they end. Dask alone would wait in silence for a worker that never comes."""
    alone_since = None
    while count:
        try:
            yield ended.get(timeout=1)
            count, alone_since = count - 1, None
            continue
        except Empty:
            pass
        try:
            has_workers = client.status == "running" and client.nthreads()
        except Exception:  # Dask has several for a closed connection
            raise lost from None
        if client.status != "running":
            raise lost
        start = f"dask worker {client.scheduler.address}"
        if has_workers:
            alone_since = None
        elif alone_since is None:
            alone_since = time.monotonic()
            say(
                Note(
                    "The cluster has no workers left. The sweep goes on if one joins within {patience} s: {start}",
                    patience=_PATIENCE,
                    start=start,
                )
            )
        elif time.monotonic() - alone_since > _PATIENCE:
            raise InputError("The cluster lost its workers, and none came back. Start some with: {start}", start=start)
