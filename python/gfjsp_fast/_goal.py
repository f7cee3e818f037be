"""What to minimize: one objective, a weighted sum, an order of priority, or a front."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import TypeAlias

import msgspec
from msgspec.structs import force_setattr

from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._records import FrozenDict, Record

#: The names of the objectives, which are all minimized. A later release may add to them.
OBJECTIVES = (
    "makespan",
    "flow_time",
    "tardiness",
    "max_tardiness",
    "tardy_jobs",
    "energy",
    "carbon",
    "cost",
    "total_load",
    "max_load",
    "setup_time",
)


class _Compound(Record, frozen=True, tag_field="kind", tag=str.lower):
    pass


class Weighted(_Compound, frozen=True):
    """Minimize the sum of weight x value / scale.

    A scale that is not given is the objective's value in a quickly constructed schedule, or 1
    where that is 0. The result's goal holds the scales that were used.
    """

    weights: Mapping[str, float]
    scales: Mapping[str, float] = msgspec.field(default_factory=dict)

    def __post_init__(self) -> None:
        weights = _numbers("weight", self.weights, None)
        scales = _numbers("scale", self.scales or {}, objective_names(weights))
        for name, weight in weights.items():
            if weight < 0:
                raise InputError(f"the weight of {name} is {weight:g}; a weight is 0 or more")
        for name, scale in scales.items():
            if scale <= 0:
                raise InputError(f"the scale of {name} is {scale:g}; a scale is above 0")
        if not any(weights.values()):
            raise InputError("all weights are 0; give at least one objective a weight above 0")
        force_setattr(self, "weights", weights)
        force_setattr(self, "scales", scales)

    @property
    def objectives(self) -> tuple[str, ...]:
        """The objectives that have a weight above 0."""
        return tuple(name for name, weight in self.weights.items() if weight)


class Lexicographic(_Compound, frozen=True):
    """Compare each objective's excess over its goal, in order; its value, where it has no goal."""

    objectives: Sequence[str]
    goals: Mapping[str, float] = msgspec.field(default_factory=dict)

    def __post_init__(self) -> None:
        force_setattr(self, "objectives", objective_names(self.objectives))
        force_setattr(self, "goals", _numbers("goal", self.goals or {}, self.objectives))


class Pareto(_Compound, frozen=True):
    """Find schedules that no other beats in all of two to four objectives."""

    objectives: Sequence[str]

    def __post_init__(self) -> None:
        force_setattr(self, "objectives", objective_names(self.objectives))
        if not 2 <= len(self.objectives) <= 4:
            raise InputError(f"a front takes two to four objectives, not {len(self.objectives)}")


Goal: TypeAlias = str | Weighted | Lexicographic | Pareto


def objective_names(names: Iterable[str]) -> tuple[str, ...]:
    """Check that there is at least one name, and that each is an objective's and appears once."""
    listed = (
        tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (names,)
    )
    choices = f"Choose from: {', '.join(OBJECTIVES)}."
    if not listed:
        raise InputError(f"no objective is named. {choices}")
    for position, name in enumerate(listed):
        if name not in OBJECTIVES:
            raise unknown("objective", name, OBJECTIVES)
        if name in listed[:position]:
            raise InputError(f'the objective "{name}" is named twice. {choices}')
    return listed


def objectives_of(goal: Goal) -> tuple[str, ...]:
    """Return the objectives that a goal depends on, in its order."""
    if isinstance(goal, str):
        return objective_names([goal])
    if not isinstance(goal, _Compound):
        kinds = "an objective's name, Weighted, Lexicographic or Pareto"
        raise InputError(f"the goal {goal!r} is none of: {kinds}")
    return tuple(goal.objectives)


def terms_of(goal: Goal, values: Mapping[str, float]) -> dict[str, float]:
    """Return the coefficients of the one number that says how good `values` are for `goal`.

    For a lexicographic goal that number is the objective that now decides: the first that is not
    within a goal, or else the last. A front has no such number.
    """
    match goal:
        case str():
            return {goal: 1.0}
        case Weighted():
            return {name: goal.weights[name] / goal.scales.get(name, 1) for name in goal.objectives}
        case Lexicographic():
            unmet = (name for name in goal.objectives if not is_met(goal, name, values[name]))
            return {next(unmet, goal.objectives[-1]): 1.0}
    return {}


def is_met(goal: Lexicographic, name: str, value: float) -> bool:
    """Whether an objective has a goal and `value` is within it, allowing for rounding."""
    limit = goal.goals.get(name)
    return limit is not None and (value <= limit or math.isclose(value, limit, rel_tol=1e-11))


def total(terms: Mapping[str, float], values: Mapping[str, float]) -> float | None:
    """Return the sum of coefficient x value, or None where there are no terms."""
    return sum(factor * values[name] for name, factor in terms.items()) if terms else None


def _numbers(kind: str, given: object, allowed: Sequence[str] | None) -> Mapping[str, float]:
    if not isinstance(given, Mapping):
        raise InputError(f"{kind}s must map objectives to numbers, as in {{'makespan': 1}}")
    for name, number in given.items():
        if name not in OBJECTIVES:
            raise unknown("objective", name, OBJECTIVES)
        if allowed is not None and name not in allowed:
            raise InputError(f"{name} has a {kind}, but is not among: {', '.join(allowed)}")
        if not isinstance(number, Real) or not math.isfinite(number):
            raise InputError(f"the {kind} of {name} is {number!r}, which is not a finite number")
    return FrozenDict({name: float(number) for name, number in given.items()})
