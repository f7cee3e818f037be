"""Which of two schedules is better, as in ``rust/search/src/goal.rs``."""

import math
from collections.abc import Iterable, Mapping
from functools import cmp_to_key

from gfjsp_fast._exact.scaling import ROUNDING
from gfjsp_fast._goal import Goal, Lexicographic, Pareto, terms_of, total
from gfjsp_fast._schedule import Schedule


def within(value: float, limit: float, tolerance: float = ROUNDING) -> bool:
    """Whether `value` is at most `limit`, allowing for rounding."""
    return value <= limit or math.isclose(value, limit, rel_tol=tolerance, abs_tol=1e-13)


def worth(terms: Mapping[str, float], values: Mapping[str, float]) -> float:
    """Return the sum of coefficient x value."""
    return total(terms, values) or 0.0


def preferred(goal: Goal, schedules: Iterable[Schedule]) -> list[Schedule]:
    """Return the best schedule, or a front in the order of its first objective.

    Of two equally good schedules, the shorter wins, and then the one that waits less.
    """

    def compare(first: Schedule, second: Schedule) -> int:
        for one, other in zip(_ranks(goal, first), _ranks(goal, second), strict=True):
            if order := within(other, one) - within(one, other):
                return order
        return 0

    ranked = sorted(schedules, key=cmp_to_key(compare))
    front = ranked[:1]
    if isinstance(goal, Pareto):
        name = goal.objectives[1]
        for schedule in ranked:
            if not within(front[-1].midpoints()[name], schedule.midpoints()[name]):
                front.append(schedule)
    return front


def _ranks(goal: Goal, schedule: Schedule) -> list[float]:
    values = schedule.midpoints()
    if isinstance(goal, Lexicographic):
        own = [max(values[name], goal.goals.get(name, -math.inf)) for name in goal.objectives]
    elif isinstance(goal, Pareto):
        own = [values[name] for name in goal.objectives]
    else:
        own = [worth(terms_of(goal, values), values)]
    return [*own, values["makespan"], values["flow_time"]]
