"""Making sure that what is to be shown belongs to the shop, and choosing a schedule of it."""

from numbers import Integral

from msgspec.structs import replace

from gfjsp_fast._check import assess_all, require_instance
from gfjsp_fast._display import front
from gfjsp_fast._errors import InputError, ScheduleError, unknown
from gfjsp_fast._goal import OBJECTIVES, Pareto
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule


def verified(shop: Instance, given: Schedule | Result) -> Result:
    """Return a result whose schedules are valid for `shop`, with all their values filled in."""
    require_instance(shop)
    if isinstance(given, Result) and given.instance_hash not in (None, shop.content_hash):
        origin = f'"{given.instance}"' if given.instance != shop.name else "another version of it"
        raise InputError(
            f'the result does not belong to the shop "{shop.name}": it was made for {origin}. '
            "Give the shop that was solved, or solve this one"
        )
    try:
        schedules = assess_all(shop, given)
    except ScheduleError as error:
        raise InputError(f'the result does not belong to the shop "{shop.name}": {error}') from None
    result = given if isinstance(given, Result) else Result(schedules=schedules)
    return replace(
        result, schedules=schedules, time_unit=shop.time_unit, start_time=shop.start_time
    )


def chosen(result: Result, pick: int | str | None) -> int:
    """Return the number of the schedule to show: by default the best, or a front's knee."""
    if pick is None:
        pick = "knee" if isinstance(result.goal, Pareto) else 0
    if isinstance(pick, int | Integral):
        if not 0 <= int(pick) < len(result.schedules):
            last = len(result.schedules) - 1
            raise InputError(f"there is no schedule {pick}; the result has schedules 0 to {last}")
        return int(pick)
    if pick in front.MARKS:
        # A mark that nobody holds is one that every schedule deserves.
        return next((number for number, names in front.marks(result).items() if pick in names), 0)
    if pick not in ("knee", *OBJECTIVES):
        raise unknown("schedule", pick, ["knee", *front.MARKS, *OBJECTIVES])
    return front.number_of(result, result.pick(pick))
