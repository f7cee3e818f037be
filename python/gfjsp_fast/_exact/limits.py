"""Refusing, before any time is spent, what a solver cannot take."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from gfjsp_fast._errors import InputError
from gfjsp_fast._exact.shop.machines import linked_machines
from gfjsp_fast._exact.shop.meters import METERS, levels, may_pay, rate_of
from gfjsp_fast._goal import Goal, Pareto, objectives_of
from gfjsp_fast._instance import Instance, Signal

#: The constraints beyond which building and loading a model take minutes, or gigabytes.
_MAX_SIZE = {"cpsat": 1_500_000, "milp": 300_000}


class TooLargeError(InputError):
    """The model would have too many constraints."""


def require_fit(shop: Instance, goal: Goal, solver: str, horizon: float = 0) -> None:
    """Refuse a goal or shop that is beyond ``"cpsat"`` or ``"milp"``.

    A signal that does not repeat counts only as far as `horizon`.
    """
    names = objectives_of(goal)
    if isinstance(goal, Pareto) and len(names) > 2:
        raise InputError(
            f"{solver} finds the front of two objectives, not {len(names)}. Use auto for more."
        )
    if solver == "milp" and (features := _beyond_milp(shop, names)):
        raise InputError(
            f"milp does not model this shop's {', '.join(features)}. Use cpsat or auto."
        )
    size = _rules(shop, pairs=solver == "milp") + _signals(shop, names, horizon)
    if size > _MAX_SIZE[solver]:
        raise TooLargeError(
            f"the shop is too large for {solver}: its model would have about {size:,} "
            f"constraints, and the limit is {_MAX_SIZE[solver]:,}. Use auto."
        )


def _rates(shop: Instance, names: Collection[str]) -> set[float | Signal]:
    users = (None, *shop.machines)
    return {rate_of(shop, name, user) for name in names if name in METERS for user in users}


def _beyond_milp(shop: Instance, names: Collection[str]) -> list[str]:
    options = [option for job in shop.jobs for step in job.operations for option in step.options]
    rates, machines = _rates(shop, names), shop.machines
    features = {
        "interval durations": shop.has_intervals,
        "setups": any(any(row.values()) for m in machines for row in m.setups.values()),
        "clamping": any(option.clamp or option.unclamp for option in options),
        "downtime": any(machine.downtime for machine in machines),
        "transport": shop.transport is not None,
        "standby (idle_power)": rates and any(machine.idle_power for machine in machines),
        "signals": any(len(levels(rate)) > 1 for rate in rates),
        "auxiliary_power at a negative price": shop.auxiliary_power and may_pay(shop, names),
    }
    return [name for name, present in features.items() if present]


def _rules(shop: Instance, *, pairs: bool) -> int:
    sides = 2 if shop.has_intervals else 1
    routes = [[{o.machine for o in step.options} for step in job.operations] for job in shop.jobs]
    candidates = Counter(machine for route in routes for step in route for machine in step)
    linked = linked_machines(shop)
    size = 2 * sides * candidates.total()
    size += sum(2 * (1 + sides) * count**2 for m, count in candidates.items() if m in linked)
    if pairs or shop.has_intervals:
        shared = sum(count**2 // 2 for m, count in candidates.items() if m not in linked)
        size += shared + 2 * sides * min(shared, shop.operation_count**2 // 2)
    if shop.transport:
        size += 4 * sum(len(a) * len(b) for route in routes for a, b in pairwise(route))
        if shop.transport.vehicles:
            trips = shop.operation_count + len(shop.jobs)
            size += trips * (candidates.total() + (1 + 2 * sides) * trips)
    return size


def _signals(shop: Instance, names: Collection[str], horizon: float) -> int:
    spans = sum(len(step.options) for job in shop.jobs for step in job.operations)
    spans *= (2 if shop.has_intervals else 1) * (3 if shop.transport else 1)
    # A span bends where either end meets an edge, and each piece takes three constraints.
    return sum(
        6 * spans * max(_edges(rate, horizon) for rate in _rates(shop, [name]))
        for name in names
        if name in METERS
    )


def _edges(rate: float | Signal, horizon: float) -> int:
    return sum(0 < time < horizon for time in rate.times) if isinstance(rate, Signal) else 0
