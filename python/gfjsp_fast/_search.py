"""A search request, its outcome, and running one in the core."""

from collections.abc import Callable, Mapping

import msgspec

from gfjsp_fast._goal import (
    OBJECTIVES,
    Goal,
    Lexicographic,
    Pareto,
    Weighted,
    objectives_of,
    terms_of,
    total,
)
from gfjsp_fast._instance import Instance
from gfjsp_fast._records import pack, unpack
from gfjsp_fast._result import Progress, Status
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.algorithms._base import Algorithm


class Request(msgspec.Struct, frozen=True, kw_only=True):
    """The checked arguments of a search. A weighted goal has all its scales."""

    shop: Instance
    goal: Goal
    algorithm: Algorithm
    time_limit: float | None
    max_iterations: int | None
    threads: int
    seed: int
    starts: tuple[Schedule, ...]
    on_progress: Callable[[Progress], object] | None

    def progress(self, seconds: float, iteration: int, values: Mapping[str, float]) -> Progress:
        """Describe a moment of the search from the objectives of its best schedule."""
        own = {name: values[name] for name in objectives_of(self.goal)}
        return Progress(seconds, iteration, own, total(terms_of(self.goal, own), own))


class Outcome(msgspec.Struct, frozen=True, kw_only=True):
    """What any solver returns: checked schedules, best first, and what is known of them.

    `lower_bound` is a solver's own bound on `Result.value`, where it has one.
    """

    schedules: tuple[Schedule, ...]
    status: Status
    iterations: int
    history: tuple[Progress, ...]
    lower_bound: float | None = None


class _Improvement(msgspec.Struct):
    seconds: float
    iteration: int
    values: list[float]


class _CoreOutcome(msgspec.Struct):
    schedules: tuple[Schedule, ...]
    status: Status
    iterations: int
    history: list[_Improvement]


def search_in_core(request: Request) -> Outcome:
    """Run one of the algorithms that are written in Rust."""
    names, on_progress = objectives_of(request.goal), request.on_progress

    def progress(seconds: float, iteration: int, values: list[float]) -> Progress:
        return request.progress(seconds, iteration, dict(zip(names, values, strict=True)))

    message = {
        "goal": core_goal(request.goal),
        "algorithm": request.algorithm._for_core(),
        "budget": {"time_limit": request.time_limit, "max_iterations": request.max_iterations},
        "threads": request.threads,
        "seed": request.seed,
        "starts": [Schedule(operations=s.operations, trips=s.trips) for s in request.starts],
    }
    callback = (lambda *state: on_progress(progress(*state))) if on_progress else None
    found = unpack(request.shop._shop.solve(pack(message), callback), _CoreOutcome)
    return Outcome(
        schedules=found.schedules,
        status=found.status,
        iterations=found.iterations,
        history=tuple(progress(e.seconds, e.iteration, e.values) for e in found.history),
    )


def with_scales(shop: Instance, goal: Goal) -> Goal:
    """Return `goal`, with the scales that a weighted one lacks."""
    if not isinstance(goal, Weighted) or goal.scales.keys() >= goal.weights.keys():
        return goal
    quick = dict(zip(OBJECTIVES, shop._shop.quick_values(), strict=True))
    scales = {name: goal.scales.get(name) or abs(quick[name]) or 1.0 for name in goal.weights}
    return Weighted(goal.weights, scales)


def core_goal(goal: Goal) -> dict[str, object]:
    """Return a goal in the form that the core reads."""
    if isinstance(goal, Pareto):
        return {"pareto": goal.objectives}
    if isinstance(goal, Lexicographic):
        levels = [{"objective": name, "goal": goal.goals.get(name)} for name in goal.objectives]
        return {"lexicographic": levels}
    return {"weighted": [{"objective": k, "weight": w} for k, w in terms_of(goal, {}).items()]}
