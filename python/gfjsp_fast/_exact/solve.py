"""``cpsat`` and ``milp``, from request to outcome."""

from concurrent.futures import Future

from msgspec.structs import replace

from gfjsp_fast._check import assess
from gfjsp_fast._exact import ranked
from gfjsp_fast._exact.front import trace_front
from gfjsp_fast._exact.limits import require_fit
from gfjsp_fast._exact.prover import Prover
from gfjsp_fast._exact.run import OutOfTimeError, Run, in_background, is_done
from gfjsp_fast._exact.stage import Attempt, Cap, Stage
from gfjsp_fast._goal import Lexicographic, Pareto, is_met
from gfjsp_fast._io import files
from gfjsp_fast._result import Status
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Outcome, Request, search_in_core
from gfjsp_fast.algorithms._base import Auto
from gfjsp_fast.algorithms._exact import Cpsat, Milp

#: The warm-up takes this many seconds for each operation, but no more than a share of the limit.
_WARM_UP_SECONDS, _WARM_UP_SHARE = 0.002, 0.1
#: A smaller shop gets as long as one of this size.
_LEAST_OPERATIONS = 50


def solve_exactly(request: Request, algorithm: Cpsat | Milp) -> Outcome:
    """Run an exact solver from the request's start, or from a quick schedule of the core's."""
    run, export = Run(request), algorithm.export if isinstance(algorithm, Milp) else None
    require_fit(request.shop, request.goal, algorithm.name)
    if export is not None:
        files.check_output(export, (".mps",))
    solver = load(algorithm.name)
    run.adopt(search_in_core(_warm_up(request, wanted=algorithm.warm_up)))
    if export is not None:
        _export(run, export)
    return improve(run, solver)


def load(name: str) -> "Future[type[Attempt]]":
    """Begin to import a solver. That takes a second or more, in which the core can search."""

    def imported() -> type[Attempt]:
        if name == "milp":
            from gfjsp_fast._exact.milp import MilpAttempt

            return MilpAttempt
        from gfjsp_fast._exact.cpsat import CpsatAttempt

        return CpsatAttempt

    return in_background(imported)


def _warm_up(request: Request, *, wanted: bool) -> Request:
    quick = replace(request, algorithm=Auto(), max_iterations=0)
    if not wanted or request.starts or request.time_limit is None:
        return quick
    seconds = _WARM_UP_SECONDS * max(request.shop.operation_count, _LEAST_OPERATIONS)
    limit = min(seconds, _WARM_UP_SHARE * request.time_limit)
    return replace(quick, time_limit=limit, max_iterations=None)


def _export(run: Run, path: str) -> None:
    from gfjsp_fast._exact.milp import MilpAttempt

    first = ranked.levels(run.request.goal)[0]
    files.write_bytes(
        path, MilpAttempt(run.request, first, run.schedules[0], run.show).mps().encode()
    )


def improve(run: Run, solver: "Future[type[Attempt]]") -> Outcome:
    """Spend the rest of a run on an exact solver. Whatever happens, its schedules are kept."""
    request, goal = run.request, run.request.goal
    require_fit(request.shop, goal, request.algorithm.name, _horizon(run))
    prover, proved = None, False
    try:
        while not run.is_over and not is_done(solver):
            run.show()
        if solver.done():
            prover = Prover(run, solver.result())
            if isinstance(goal, Pareto):
                proved = trace_front(prover, *goal.objectives)
            else:
                ranked.minimize_in_order(prover)
    except OutOfTimeError:
        pass
    except KeyboardInterrupt:
        run.interrupted = True
    bound = None
    if prover and not isinstance(goal, Pareto):
        proved, bound = ranked.is_proved(prover), ranked.lower_bound(prover)
    # The core moves a start onto the tick grid, which can make it worse than it was given.
    rows = (Schedule(operations=start.operations, trips=start.trips) for start in request.starts)
    run.offer(assess(request.shop, start) for start in rows)
    return Outcome(
        schedules=tuple(run.schedules),
        status=_status(run, proved=proved),
        iterations=run.iterations,
        history=tuple(run.history),
        lower_bound=bound,
    )


def _horizon(run: Run) -> float:
    """Return a time that no stage of the run looks beyond."""
    shop, goal, best = run.request.shop, run.request.goal, run.schedules[0]
    if isinstance(goal, Pareto):
        return shop._shop.horizon
    first = ranked.levels(goal)[0]
    cap = Cap(first.terms, max(first.value(best), first.enough))
    return Stage({}, [cap]).horizon(shop, best)


def _status(run: Run, *, proved: bool) -> Status:
    goal, values = run.request.goal, run.schedules[0].midpoints()
    if run.interrupted:
        return "interrupted"
    if isinstance(goal, Lexicographic) and not all(is_met(goal, n, values[n]) for n in goal.goals):
        return "goal_missed"
    return "optimal" if proved else "feasible"
