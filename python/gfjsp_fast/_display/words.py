"""Numbers, units and verdicts as people read them."""

import math
from functools import lru_cache

from gfjsp_fast._goal import Goal, Lexicographic, Pareto, Weighted, is_met, terms_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Figure, pair

SCENARIOS = ("low", "high")
# The model does not name its currency.
MONEY = "currency units"
_UNITS = {"tardy_jobs": "jobs", "energy": "kWh", "carbon": "kg CO2", "cost": MONEY}
_TITLES = {"tardiness": "Weighted tardiness", "tardy_jobs": "Late jobs"}


@lru_cache(4096)
def number(value: float, digits: int = 6) -> str:
    """Write a number to `digits` significant digits, or all its whole ones, with no exponent."""
    if abs(value) < 1e-12 or not math.isfinite(value):
        return "0" if math.isfinite(value) else str(value)
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:{',' if abs(value) >= 10_000 else ''}.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def figure(value: Figure, digits: int = 6) -> str:
    """Write a number, or both ends of an interval where they differ."""
    low, high = pair(value)
    first, last = number(low, digits), number(high, digits)
    return first if first == last else f"{first} to {last}"


def count(amount: int, noun: str) -> str:
    """Write "1 job" or "2 jobs"."""
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def unit(objective: str, time_unit: str) -> str:
    """Return an objective's unit."""
    return _UNITS.get(objective, time_unit)


def title(objective: str) -> str:
    """Return an objective's name as a heading."""
    return _TITLES.get(objective, objective.replace("_", " ").capitalize())


def heading(objective: str, time_unit: str) -> str:
    """Return an objective's name and unit, for an axis or a column."""
    return f"{title(objective)} ({typeset(unit(objective, time_unit))})"


def typeset(plain_unit: str) -> str:
    """Return a unit for a picture, which unlike a terminal is not held to ASCII."""
    return plain_unit.replace("CO2", "CO₂")


def size(shop: Instance) -> str:
    """Say how large a shop is."""
    parts = [
        count(len(shop.jobs), "job"),
        count(shop.operation_count, "operation"),
        count(len(shop.machines), "machine"),
    ]
    if shop.transport and shop.transport.vehicles:
        parts.append(count(shop.transport.vehicles, "vehicle"))
    return ", ".join(parts)


def introduction(shop: Instance) -> str:
    """Name a shop, and say how large it is."""
    return f"{shop.name}: {size(shop)}" if shop.name else size(shop)


def aim(goal: Goal) -> str:
    """Say what was minimized."""
    match goal:
        case Weighted():
            scales = {name: f" / {number(scale, 4)}" for name, scale in goal.scales.items()}
            terms = (f"{number(goal.weights[o])} x {o}{scales.get(o, '')}" for o in goal.objectives)
            return " + ".join(terms)
        case Lexicographic():
            limits = {name: f" within {number(limit)}" for name, limit in goal.goals.items()}
            return ", then ".join(name + limits.get(name, "") for name in goal.objectives)
        case Pareto():
            return f"the front of {', '.join(goal.objectives[:-1])} and {goal.objectives[-1]}"
    return goal


def deciding_objective(result: Result) -> str | None:
    """Return the objective that `Result.value` is a value of, unless it is a sum or a front."""
    if result.value is None or isinstance(result.goal, Weighted):
        return None
    return next(iter(terms_of(result.goal, result.best.midpoints())))


def bound(result: Result) -> str | None:
    """Say what no schedule can beat, if that is known."""
    if result.lower_bound is None or result.value is None:
        return None
    if name := deciding_objective(result):
        return f"{number(result.lower_bound)} {unit(name, result.time_unit)} on {name}"
    return (
        f"{number(result.lower_bound, 4)} on the weighted sum, which is {number(result.value, 4)}"
    )


def percent(share: float) -> str:
    """Write a share, never rounding one that is above 0 down to it."""
    return "under 0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def status(result: Result) -> str:
    """Say how the search ended, with any goal that it missed."""
    goal, values = result.goal, result.best.midpoints()
    if not isinstance(goal, Lexicographic):
        return result.status
    missed = [
        f"{name} is {number(values[name] - limit)} {unit(name, result.time_unit)} over its goal"
        for name, limit in goal.goals.items()
        if name in values and not is_met(goal, name, values[name])
    ]
    return f"{result.status} ({', '.join(missed)})" if missed else result.status


def verdict(result: Result) -> list[tuple[str, str]]:
    """Return the goal, the status, the gap and the effort, each under its heading."""
    lines = [("Goal", aim(result.goal)), ("Status", status(result))]
    if result.gap is not None:
        lines.append(("Gap", f"{percent(result.gap)} to the lower bound of {bound(result)}"))
    effort = [
        result.algorithm,
        None if result.run_time is None else f"{number(result.run_time, 2)} s",
        count(result.iterations, "iteration") if result.iterations else None,
        count(result.threads, "thread") if result.threads else None,
        None if result.seed is None else f"seed {result.seed}",
    ]
    if any(effort):
        lines.append(("Search", ", ".join(filter(None, effort))))
    return lines
