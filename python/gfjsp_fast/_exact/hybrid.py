"""Any search followed by CP-SAT: ``polish``, and the ``hea`` of Afşar et al. (2025)."""

import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future

from msgspec.structs import replace

from gfjsp_fast._errors import DataWarning, within
from gfjsp_fast._exact.limits import TooLargeError, require_fit
from gfjsp_fast._exact.run import Run
from gfjsp_fast._exact.solve import improve, load
from gfjsp_fast._exact.stage import Attempt
from gfjsp_fast._goal import terms_of
from gfjsp_fast._result import Progress
from gfjsp_fast._search import Outcome, Request, search_in_core
from gfjsp_fast.algorithms._base import Auto
from gfjsp_fast.algorithms._exact import Cpsat, Hea


def search_and_polish(
    request: Request, search: Callable[[Request], Outcome], seconds: float
) -> Outcome:
    """Run a search, and then give its schedules to CP-SAT for some more `seconds`."""
    began = time.perf_counter()
    with within("polish"):
        require_fit(request.shop, request.goal, "cpsat")
    solver, first = load("cpsat"), search(request)
    rest = replace(request, time_limit=seconds, max_iterations=None)
    return _carry_on(rest, first, time.perf_counter() - began, solver)


def solve_hea(request: Request, algorithm: Hea) -> Outcome:
    """Run the genetic algorithm, and then CP-SAT for the rest of the time limit."""
    began, limit = time.perf_counter(), request.time_limit
    evolving = replace(request, algorithm=algorithm._genetic())
    try:
        require_fit(request.shop, request.goal, "cpsat")
    except TooLargeError as error:
        _warn_of_skipping(error)
        return search_in_core(evolving)
    share = None if limit is None else limit * (1 - algorithm.cp_share)
    solver, first = load("cpsat"), search_in_core(replace(evolving, time_limit=share))
    spent = time.perf_counter() - began
    rest = replace(request, time_limit=None if limit is None else max(limit - spent, 0))
    return _carry_on(rest, first, spent, solver)


def _carry_on(
    rest: Request, first: Outcome, spent: float, solver: "Future[type[Attempt]]"
) -> Outcome:
    """Improve on a `first` outcome, counting seconds and iterations on from where it ended."""
    if first.status in ("optimal", "interrupted"):
        return first

    def shifted(progress: Progress) -> Progress:
        iteration = progress.iteration + first.iterations
        return replace(progress, seconds=progress.seconds + spent, iteration=iteration)

    watcher = rest.on_progress
    watch = (lambda progress: watcher(shifted(progress))) if watcher else None
    run = Run(replace(rest, algorithm=Cpsat(), starts=first.schedules, on_progress=watch))
    if isinstance(rest.algorithm, Hea):
        # A published method must owe nothing to the schedules that ``auto`` constructs.
        run.offer(first.schedules)
    else:
        run.adopt(search_in_core(replace(run.request, algorithm=Auto(), max_iterations=0)))
    try:
        second = improve(run, solver)
    except TooLargeError as error:
        _warn_of_skipping(error)
        return first
    known = [progress.objectives for progress in first.history[-1:]]
    gains = (shifted(progress) for progress in second.history if progress.objectives not in known)
    bound = second.lower_bound
    before, after = (terms_of(rest.goal, each.schedules[0].midpoints()) for each in (first, second))
    if first.lower_bound is not None and before == after:
        bound = first.lower_bound if bound is None else max(bound, first.lower_bound)
    return replace(
        second,
        iterations=first.iterations + second.iterations,
        history=(*first.history, *gains),
        lower_bound=bound,
    )


def _warn_of_skipping(error: TooLargeError) -> None:
    warnings.warn(f"CP-SAT is left out, as {error}", DataWarning, stacklevel=2)
