"""Doing one job for many items: in this process, on the local cores, or on a Dask cluster."""

from __future__ import annotations

import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from xlmodel.studies.report import summary
from xlmodel.tables.model import Progress
from xlmodel.tables.problems import InputError
from xlmodel.version import __version__

SECONDS_WORTH_SHARING = 4.0  # starting the workers costs about two
SECONDS_A_BATCH = 1.0
SECONDS_TO_REACH_A_CLUSTER = 30

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Finished = Iterator[tuple[int, list[Any]]]  # each batch's number and answers, in any order


@dataclass(frozen=True)
class Failure:
    reason: str


def for_each(
    job: Callable[[Item], Answer],
    items: Sequence[Item],
    stage: str,
    progress: Progress,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Answer | Failure]:
    """The answers in order. `job` must pickle. With `workers` unset, only a long job is shared out."""
    if workers is not None and workers < 1:
        raise InputError(f"there cannot be {workers} workers; ask for one or more")
    progress(stage, 0, len(items))
    # The first item pays for imports, so the second shows how long the rest will take.
    answers = [_attempt(job, items[0])]
    started = time.perf_counter()
    answers += [_attempt(job, item) for item in items[1:2]]
    seconds, rest = time.perf_counter() - started, items[2:]
    alone = workers == 1 or (workers is None and seconds * len(rest) < SECONDS_WORTH_SHARING)
    size = 1 if alone and not scheduler else max(1, min(int(SECONDS_A_BATCH / max(seconds, 1e-3)), len(rest) // 16))
    batches = [rest[start : start + size] for start in range(0, len(rest), size)]
    if scheduler:
        finished = _on_cluster(pickle.dumps(job), batches, scheduler)
    elif alone:
        finished = ((number, [_attempt(job, *batch)]) for number, batch in enumerate(batches))
    else:
        finished = _on_local_cores(pickle.dumps(job), batches, workers)
    by_batch, done = {}, len(answers)
    for number, found in finished:
        by_batch[number], done = found, done + len(found)
        progress(stage, done, len(items))
    return answers + [answer for number in range(len(batches)) for answer in by_batch[number]]


def _attempt(job: Callable[[Item], Answer], item: Item) -> Answer | Failure:
    try:
        return job(item)
    except InputError as error:
        # The tables were made for this run, so their cells are not the user's.
        return Failure(summary([problem.message for problem in error.problems if not problem.warning]))
    except Exception as error:  # one run must not cost the others
        return Failure(f"{type(error).__name__}: {error}")


def _do_batch(packed_job: bytes, batch: Sequence[Any], version: str) -> list[Any]:
    if version != __version__:
        return [Failure(f"a worker has xlmodel {__version__}; install {version} on it")] * len(batch)
    job = pickle.loads(packed_job)
    return [_attempt(job, item) for item in batch]


def _on_local_cores(packed_job: bytes, batches: Sequence[Sequence[Any]], workers: int | None) -> Finished:
    # Unlike multiprocessing, joblib starts workers without running the user's script again.
    from joblib import Parallel, delayed

    calls = (delayed(_do_batch)(packed_job, batch, __version__) for batch in batches)
    return enumerate(Parallel(workers or -1, return_as="generator", batch_size=1)(calls))


def _on_cluster(packed_job: bytes, batches: Sequence[Sequence[Any]], address: str) -> Finished:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError('a cluster needs Dask; in xlmodel\'s folder, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=SECONDS_TO_REACH_A_CLUSTER, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}; check the address ({error})") from error
    with client:
        try:
            client.wait_for_workers(1, timeout=SECONDS_TO_REACH_A_CLUSTER)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers; start one") from None
        # As a task, rather than scattered data, the job outlives any worker that holds it.
        shared = client.submit(bytes, packed_job, pure=False)
        numbers = {
            client.submit(_do_batch, shared, batch, __version__, pure=False): number
            for number, batch in enumerate(batches)
        }
        for future in as_completed(numbers, loop=client.loop):
            number = numbers.pop(future)
            try:
                answers = future.result()
            except Exception as error:
                answers = [Failure(f"the cluster lost it ({type(error).__name__}: {error})")] * len(batches[number])
            future.release()  # or the loss of its worker would have it worked out again
            yield number, answers
