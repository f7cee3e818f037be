"""Checking schedules against a shop."""

from msgspec.structs import replace

from gfjsp_fast._errors import InputError, ScheduleError, suggestion
from gfjsp_fast._goal import OBJECTIVES
from gfjsp_fast._instance import Instance
from gfjsp_fast._records import pack, unpack
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule


def check(shop: Instance, schedule: Schedule | Result) -> None:
    """Check a schedule, or each of a result's, against every rule, and recompute its values.

    Raises
    ------
    ScheduleError
        Naming the first rule that is broken, or the value that is wrong.
    """
    assess_all(shop, schedule)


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


def assess_all(shop: Instance, given: Schedule | Result) -> tuple[Schedule, ...]:
    """Return the checked schedules with all their objectives and breakdowns."""
    require_instance(shop)
    schedules = schedules_of(given)
    assessed = []
    for number, schedule in enumerate(schedules):
        try:
            assessed.append(assess(shop, schedule))
        except ScheduleError as error:
            raise ScheduleError(f"schedule {number}: {error}" if schedules[1:] else error) from None
    return tuple(assessed)


def assess(shop: Instance, schedule: Schedule) -> Schedule:
    """Return the checked schedule with all its objectives and breakdowns."""
    for name in (*schedule.objectives, *schedule.breakdown):
        if name not in OBJECTIVES:
            raise ScheduleError(f'"{name}" is not an objective.{suggestion(name, OBJECTIVES)}')
    return unpack(shop._shop.check(pack(schedule)), Schedule)


def schedules_of(given: Schedule | Result) -> tuple[Schedule, ...]:
    """Return the schedules of an argument that may be one schedule or a result."""
    if isinstance(given, Result):
        return given.schedules
    if isinstance(given, Schedule):
        return (given,)
    raise InputError(f"expected a Schedule or a Result, not {type(given).__name__}")


def require_instance(shop: object) -> None:
    """Refuse anything but an instance, such as the name of its file."""
    if not isinstance(shop, Instance):
        raise InputError(f"expected an Instance, not {type(shop).__name__}; gf.read opens a file")
