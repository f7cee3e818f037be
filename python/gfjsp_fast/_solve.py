"""The one entry to every algorithm."""

import time
from collections.abc import Callable

import msgspec

from gfjsp_fast import _arguments, _io
from gfjsp_fast._check import require_instance, schedules_of
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import (
    OBJECTIVES,
    Goal,
    Lexicographic,
    objectives_of,
    terms_of,
    total,
)
from gfjsp_fast._instance import Instance
from gfjsp_fast._missing import warn_of_missing_data
from gfjsp_fast._result import Progress, Result, origin
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Outcome, Request, search_in_core, with_scales
from gfjsp_fast.algorithms._base import Algorithm, resolve
from gfjsp_fast.algorithms._exact import Cpsat, Hea, Milp

DEFAULT_TIME_LIMIT = 10.0


def solve(
    shop: Instance,
    goal: Goal = "makespan",
    *,
    algorithm: str | Algorithm = "auto",
    time_limit: float | None = None,
    max_iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    start: Schedule | Result | None = None,
    polish: float = 0,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Schedule a shop.

    Ctrl-C ends the search and returns the best so far, with the status ``"interrupted"``.

    Parameters
    ----------
    shop
        What to schedule.
    goal
        An objective's name, or a `Weighted`, `Lexicographic` or `Pareto` goal.
    algorithm
        A name, or a parameter record from `gfjsp_fast.algorithms`.
    time_limit
        In seconds. The default is 10, or no limit if `max_iterations` is given.
    max_iterations
        Given alone, it makes the result the same for the same `seed` and `threads`.
    threads
        The default is every core.
    seed
        For all random choices.
    start
        Valid schedules to start from. The result is never worse.
    polish
        Seconds, beyond `time_limit`, in which CP-SAT improves and bounds the algorithm's result.
    on_progress
        Called about twenty times a second, in this thread. Raising `KeyboardInterrupt` there acts
        as Ctrl-C does; any other exception ends the search and propagates.

    Returns
    -------
    Result
        Its schedules have passed `check`.
    """
    began = time.perf_counter()
    require_instance(shop)
    objectives = objectives_of(goal)
    if on_progress is not None and not callable(on_progress):
        raise InputError(f"on_progress is {on_progress!r}; it must be a function")
    if max_iterations is not None:
        max_iterations = _arguments.whole_number("max_iterations", max_iterations, 0)
    request = Request(
        shop=shop,
        goal=with_scales(shop, goal),
        algorithm=resolve(algorithm, goal),
        time_limit=time_limit_for(time_limit, max_iterations),
        max_iterations=max_iterations,
        threads=_arguments.thread_count(threads),
        seed=_arguments.whole_number("seed", seed, 0, 2**64 - 1),
        starts=() if start is None else schedules_of(start),
        on_progress=on_progress,
    )
    polish = _arguments.seconds("polish", polish)
    warn_of_missing_data(shop, objectives)
    if not polish:
        return _result(request, _search(request), began)
    from gfjsp_fast._exact import search_and_polish

    result = _result(request, search_and_polish(request, _search, polish), began)
    return msgspec.structs.replace(result, parameters=result.parameters | {"polish": polish})


def time_limit_for(time_limit: float | None, max_iterations: int | None) -> float | None:
    """Return the seconds that a search may take, or None if only its iterations are limited."""
    if time_limit is not None:
        return _arguments.seconds("time_limit", time_limit)
    return DEFAULT_TIME_LIMIT if max_iterations is None else None


def _search(request: Request) -> Outcome:
    if not isinstance(algorithm := request.algorithm, Cpsat | Milp | Hea):
        return search_in_core(request)
    from gfjsp_fast import _exact

    if isinstance(algorithm, Hea):
        return _exact.solve_hea(request, algorithm)
    return _exact.solve_exactly(request, algorithm)


def _result(request: Request, outcome: Outcome, began: float) -> Result:
    shop, values = request.shop, outcome.schedules[0].midpoints()
    bounds = dict(zip(OBJECTIVES, shop._shop.lower_bounds(), strict=True))
    terms = terms_of(request.goal, values)
    goals = request.goal.goals if isinstance(request.goal, Lexicographic) else {}
    # Meeting every goal is optimal, but says nothing of how much lower the value could be.
    is_least = outcome.status == "optimal" and terms.keys().isdisjoint(goals)
    lower_bound = total(terms, values if is_least else bounds)
    if lower_bound is not None and outcome.lower_bound is not None:
        lower_bound = max(lower_bound, outcome.lower_bound)
    _io.warn_if_outrun(shop, outcome.schedules)
    return Result(
        **origin(shop),
        goal=request.goal,
        algorithm=request.algorithm.name,
        parameters=msgspec.to_builtins(msgspec.structs.asdict(request.algorithm)),
        seed=request.seed,
        threads=request.threads,
        status=outcome.status,
        lower_bound=lower_bound,
        bounds=bounds,
        published=_io.published_for(shop),
        horizon=shop._shop.horizon,
        run_time=time.perf_counter() - began,
        iterations=outcome.iterations,
        history=outcome.history,
        schedules=outcome.schedules,
    )
