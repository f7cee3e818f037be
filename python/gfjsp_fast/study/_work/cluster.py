"""Runs on the workers of a Dask scheduler. A task carries all it needs, so no files are shared."""

import time
from collections.abc import Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import lru_cache
from queue import Empty, SimpleQueue
from typing import Any

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.messages import warn
from gfjsp_fast.study._work.perform import perform
from gfjsp_fast.study._work.records import Finished, Task, failure

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 1


def run_on_cluster(tasks: Iterable[Task], address: str) -> Generator[tuple[Task, Finished]]:
    """Yield each run as it ends. The scheduler repeats those of a worker that is lost."""
    client = _connect(address)
    try:
        if not client.nthreads():
            warn(f"the scheduler at {address} has no workers yet; the study waits for them")
        yield from _feed(client, tasks)
    except (CancelledError, OSError, RuntimeError) as error:
        raise InputError(
            f"{address}: the scheduler is lost ({type(error).__name__}). The finished runs are "
            "kept, and the same command goes on from them"
        ) from None
    finally:
        client.close()


def _connect(address: str) -> Any:
    try:
        import distributed
    except ModuleNotFoundError:
        raise InputError('a cluster needs Dask: pip install "gfjsp-fast[cluster]"') from None
    if not address.strip():
        # Given no address, Dask would start a cluster of its own.
        raise InputError("the cluster's address is empty; give one such as tcp://node1:8786")
    connect: Any = distributed.Client
    try:
        return connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: cannot reach a Dask scheduler there: {error}") from None


def _feed(client: Any, tasks: Iterable[Task]) -> Generator[tuple[Task, Finished]]:
    """Keep two runs for each thread on the cluster, which may grow or shrink."""
    # A task's result, unlike scattered data, is made again if its worker dies.
    sent = lru_cache(4)(lambda shop: client.submit(bytes, shop, pure=False))
    queue, ended = iter(tasks), SimpleQueue[Any]()
    under_way: dict[Any, Task] = {}
    task, room, counted = next(queue, None), 0, -float(_RECOUNT_SECONDS)
    while task or under_way:
        if time.monotonic() - counted >= _RECOUNT_SECONDS:
            room, counted = 2 * sum(client.nthreads().values()), time.monotonic()
        while task and len(under_way) < room:
            without_shop = tuple(task._replace(shop=b""))
            future = client.submit(_perform, sent(task.shop), *without_shop, pure=False)
            future.add_done_callback(ended.put)
            under_way[future], task = task, next(queue, None)
        with suppress(Empty):
            future = ended.get(timeout=_RECOUNT_SECONDS)
            yield under_way.pop(future), _outcome(future)


def _perform(shop: bytes, *fields: Any) -> Finished:
    return perform(Task(*fields)._replace(shop=shop))


def _outcome(future: Any) -> Finished:
    if future.status == "error":
        error = future.exception()
        return failure(f"{type(error).__name__}: {' '.join(str(error).split())}")
    finished: Finished = future.result()
    return finished
