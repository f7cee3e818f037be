"""Choosing one of a result's schedules: by its number, an objective or a mark."""

from numbers import Integral

from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._goal import OBJECTIVES, Pareto, objectives_of
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule

# Each name goes by the first of its objectives that the goal has, or else the first that varies.
_MARKS = {
    "fastest": ("makespan", "flow_time"),
    "cleanest": ("carbon", "energy"),
    "cheapest": ("cost",),
}


def marks(result: Result) -> dict[int, list[str]]:
    """Return the names of the fastest, cleanest, cheapest and knee schedules, by their numbers.

    A name is not given where all the schedules would deserve it.
    """
    points = [schedule.midpoints() for schedule in result.schedules]
    own = objectives_of(result.goal)
    held = set(OBJECTIVES).intersection(*points)
    varying = {name for name in held if len({f"{point[name]:.9g}" for point in points}) > 1}
    named: dict[int, list[str]] = {}
    for mark, objectives in _MARKS.items():
        if choices := sorted(filter(varying.__contains__, objectives), key=lambda o: o not in own):
            named.setdefault(_number_of(result, result.pick(choices[0])), []).append(mark)
    if len(points) > 1 and held >= set(own):
        named.setdefault(_number_of(result, result.pick("knee")), []).append("knee")
    return named


def chosen(result: Result, pick: int | str | None) -> int:
    """Return the picked schedule's number: by default the best, or a front's knee."""
    if pick is None:
        pick = "knee" if isinstance(result.goal, Pareto) else 0
    if isinstance(pick, int | Integral):
        if not 0 <= int(pick) < len(result.schedules):
            last = len(result.schedules) - 1
            raise InputError(f"there is no schedule {pick}; the result has schedules 0 to {last}")
        return int(pick)
    if pick in _MARKS:
        # A mark that nobody holds is one that every schedule deserves.
        return next((number for number, names in marks(result).items() if pick in names), 0)
    if pick not in ("knee", *OBJECTIVES):
        raise unknown("schedule", pick, ["knee", *_MARKS, *OBJECTIVES])
    return _number_of(result, result.pick(pick))


def _number_of(result: Result, schedule: Schedule) -> int:
    """Return the place of one of a result's own schedules."""
    return next(number for number, each in enumerate(result.schedules) if each is schedule)
