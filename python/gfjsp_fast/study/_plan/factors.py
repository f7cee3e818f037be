"""What can be varied, and how a variation changes the problem."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from gfjsp_fast._arguments import whole_number
from gfjsp_fast._errors import InputError, unknown, within
from gfjsp_fast._goal import OBJECTIVES, Goal, Lexicographic
from gfjsp_fast._instance import Instance
from gfjsp_fast._solve import with_scales
from gfjsp_fast.study._plan.file import Settings, checked, spelled
from gfjsp_fast.study._plan.methods import Entrant
from gfjsp_fast.study._plan.shops import Listed

#: These change what is to be solved. All other factors change how.
OF_THE_PROBLEM = ("weighted", "goal", "slack", "vehicles")
_TAKEN_COLUMNS = (
    *("experiment", "instance", "class", "algorithm", "seed", *OBJECTIVES, "status", "time"),
    *("value", "lower_bound", "iterations_done", "error", "result"),
    *("hypervolume", "igd", "spacing", "quality", "points"),
    *("case", "method", "rank", "goal_met", "bound", "gap", "excess", "failed", "optimal"),
)


def read_factors(vary: Mapping[str, Any], entrants: Sequence[Entrant]) -> dict[str, list[Any]]:
    """Return the levels of each factor, with goals in their command-line spelling."""
    known = [*OF_THE_PROBLEM, *sorted({name for each in entrants for name in each.factors})]
    factors = {}
    for name, levels in vary.items():
        with within(f"vary.{name}"):
            if name not in known and name in Settings.__struct_fields__:
                raise InputError("it cannot be varied here. To set it, move it above [vary]")
            if name not in known:
                raise unknown("factor", name, known)
            if name in _TAKEN_COLUMNS:
                raise InputError("the tables have a column of that name; rename the parameter")
            if not isinstance(levels, list) or not levels:
                raise InputError(f"it is {levels!r}; it must be a list of levels")
            if name in ("weighted", "goal"):
                levels = [spelled(getattr(checked({name: x}, Settings), name)) for x in levels]
            for position, level in enumerate(levels):
                if not isinstance(level, str | int | float):
                    raise InputError(f"{level!r} is not a number, a string, true or false")
                if level in levels[:position]:
                    raise InputError(f"the level {level!r} is there twice")
            factors[name] = levels
    return factors


def varied_goal(settings: Settings, levels: Mapping[str, Any], listed: Listed) -> Goal:
    """Return the goal of a variation. Its scales do not depend on the fleet's size."""
    changes = {name: levels[name] for name in ("weighted", "goal") if name in levels}
    if listed.scale is None or not (settings.weighted or "weighted" in levels):
        goal = replace(settings, **changes).stated_goal()
    else:
        with within(f'instance "{listed.name}"'):
            goal = replace(settings, **changes, scale=listed.scale).stated_goal()
    if "slack" in levels:
        goal = _with_slack(goal, levels["slack"], listed)
    return with_scales(listed.shop, goal)


def _with_slack(goal: Goal, slack: object, listed: Listed) -> Goal:
    if not isinstance(goal, Lexicographic) or "makespan" not in goal.objectives:
        raise InputError('slack needs a goal such as lexicographic = "makespan,energy"')
    if "makespan" in goal.goals:
        raise InputError("slack and goal both set the makespan's goal; give only one")
    if isinstance(slack, bool) or not isinstance(slack, int | float) or not -1 < slack < math.inf:
        raise InputError(f"slack is {slack!r}; it must be a fraction above -1, such as 0.05")
    if listed.best_makespan is None:
        raise InputError(f'slack needs a "best_makespan" for the instance "{listed.name}"')
    limit = round((1 + slack) * listed.best_makespan, 9)
    return Lexicographic(goal.objectives, {**goal.goals, "makespan": limit})


def varied_shop(listed: Listed, vehicles: object) -> Instance:
    """Return a shop with another fleet, or as it is if `vehicles` is None."""
    if vehicles is None:
        return listed.shop
    count = whole_number("vehicles", vehicles, 1, 2**31 - 1)
    if (transport := listed.shop.transport) is None:
        raise InputError(f'vehicles: the instance "{listed.name}" has no travel times')
    return listed.shop.replace(transport=replace(transport, vehicles=count))
