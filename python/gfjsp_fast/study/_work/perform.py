"""Carrying out one run, in a worker."""

import pickle
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from importlib import import_module
from pathlib import Path

from gfjsp_fast import _core
from gfjsp_fast._errors import DataWarning
from gfjsp_fast._goal import OBJECTIVES, Pareto, objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import documents
from gfjsp_fast._result import Result
from gfjsp_fast._solve import solve
from gfjsp_fast.algorithms._base import from_settings
from gfjsp_fast.study._work import functions
from gfjsp_fast.study._work.records import Finished, Run, Task, Work, failure

_MOST_HISTORY = 200
_SOLVER_MODULES = {"cpsat": "cpsat", "hea": "cpsat", "milp": "milp"}


def perform(task: Task) -> Finished:
    """Carry out a run. Whatever goes wrong in it becomes its recorded cause."""
    work, began = task.work, time.perf_counter()
    if work.package_version != _core.VERSION:
        return failure(f"the worker has gfjsp-fast {_core.VERSION}, not {work.package_version}")
    # That was said once, when the study was planned.
    warnings.filterwarnings("ignore", r"\w+ is 0 in every schedule", DataWarning)
    try:
        shop = _unpickled(task.shop)
        with _prepared(work) as search:
            began = time.perf_counter()
            result = search(shop, seed=task.seed)
            seconds = time.perf_counter() - began
        if result.status == "interrupted":
            return failure("it was interrupted in its worker", seconds)
        kept = documents.encode(result, documents.RESULT) if task.keep_schedules else None
        return Finished(_figures(result, seconds), kept)
    except BaseException as error:  # A user's function may even call sys.exit.
        return failure(functions.cause(error, work.method), time.perf_counter() - began)


@lru_cache(4)
def _unpickled(shop: bytes) -> Instance:
    instance: Instance = pickle.loads(shop)
    return instance


@contextmanager
def _prepared(work: Work) -> Iterator[Callable[..., Result]]:
    """Yield the search with its imports done, so that a worker's first run has its full time."""
    method = work.method
    if method.kind == "function":
        yield partial(functions.search, functions.load(method), work)
        return
    if method.kind == "pymoo":
        from gfjsp_fast.study._work import pymoo_methods

        yield partial(pymoo_methods.search, pymoo_methods.build(method, work.goal), work)
        return
    for solver in filter(None, [_SOLVER_MODULES.get(method.name), work.polish and "cpsat"]):
        import_module(f"gfjsp_fast._exact.{solver}")
    with _policy_file(method.attachment) as policy:
        yield partial(
            solve,
            goal=work.goal,
            algorithm=from_settings(method.name, method.parameters | policy),
            time_limit=work.time_limit,
            max_iterations=work.max_iterations,
            threads=work.threads,
            polish=work.polish,
        )


@contextmanager
def _policy_file(content: bytes | None) -> Iterator[dict[str, str]]:
    if content is None:
        yield {}
        return
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "policy.json")).write_bytes(content)
        yield {"policy": str(path)}


def _figures(result: Result, seconds: float) -> Run:
    names, is_front = objectives_of(result.goal), isinstance(result.goal, Pareto)
    points = [schedule.midpoints() for schedule in result.schedules[: None if is_front else 1]]
    # Counted from the end, so that the final value stays.
    history = result.history[:: -(1 + len(result.history) // _MOST_HISTORY)][::-1]
    return Run(
        status=result.status,
        time=round(seconds, 6),
        objectives={name: _rounded(min(point[name] for point in points)) for name in OBJECTIVES},
        value=result.value and _rounded(result.value),
        lower_bound=result.lower_bound and _rounded(result.lower_bound),
        iterations=result.iterations,
        front=[[_rounded(point[name]) for name in names] for point in points if is_front],
        history=[
            [round(step.seconds, 6), *(_rounded(step.objectives[name]) for name in names)]
            for step in history
        ],
    )


def _rounded(value: float) -> float:
    """Drop the digits that depend on the order of a sum, so that equal schedules tie."""
    return float(f"{value:.12g}")
