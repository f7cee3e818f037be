"""Where energy, carbon, money and the machines' time go."""

from collections.abc import Mapping

from gfjsp_fast._display import palette
from gfjsp_fast._display.floor import HIGH, LOW, Floor, Pair
from gfjsp_fast._errors import unknown
from gfjsp_fast._instance import HOURS
from gfjsp_fast._schedule import Figure, Schedule, midpoint, pair

METERS = ("energy", "carbon", "cost")
WAYS = ("source", "machine", "job")


def parts(schedule: Schedule, meter: str, by: str, most: int) -> list[tuple[str, Pair]]:
    """Return the parts of a total that are not 0, largest first, in at most `most` rows."""
    if meter not in METERS:
        raise unknown("total", meter, METERS)
    if by not in WAYS:
        raise unknown("breakdown", by, WAYS)
    given: Mapping[str, Figure] = getattr(schedule.breakdown[meter], f"by_{by}")
    rows = [(name, pair(part)) for name, part in given.items() if any(pair(part))]
    rows.sort(key=lambda row: -abs(sum(row[1])))
    if len(rows) > most:
        rest = [part for _, part in rows[most - 1 :]]
        sums = sum(part[LOW] for part in rest), sum(part[HIGH] for part in rest)
        rows[most - 1 :] = [(f"{len(rest)} others", sums)]
    return rows


def has_shared(schedule: Schedule, by: str) -> bool:
    """Whether anything is booked to no machine, or to no job: that row comes last."""
    rows = (getattr(breakdown, f"by_{by}") for breakdown in schedule.breakdown.values())
    return any(any(pair([*row.values()][-1])) for row in rows)


def machine_time_cost(floor: Floor) -> float:
    """Return the part of the cost that is charged by the hour; with intervals, its midpoint."""
    return HOURS[floor.shop.time_unit] * sum(
        machine.cost_per_hour * midpoint(visit.option.duration)
        for machine, queue in zip(floor.shop.machines, floor.queues, strict=True)
        for visit in queue
    )


def part_colour(name: str, by: str) -> str:
    """Return a part's colour: a source keeps the one that it has in the power curve."""
    return palette.SOURCES.get(name, palette.SERIES[3]) if by == "source" else palette.BLUE


def utilization(floor: Floor) -> dict[str, list[float]]:
    """Return, for each activity that occurs, the percentage of the makespan on each machine.

    In an interval shop these are of the high scenario.
    """
    span = floor.makespan[HIGH]
    shares: dict[str, list[float]] = {activity: [] for activity in palette.ACTIVITIES}
    for queue, downtime in zip(floor.queues, floor.downtime, strict=True):
        times = {
            "processing": sum(visit.end[HIGH] - visit.start[HIGH] for visit in queue),
            "clamping": sum(visit.clamp + visit.unclamp for visit in queue),
            "setup": sum(visit.setup for visit in queue),
            "downtime": sum(min(end, span) - min(start, span) for start, end in downtime),
        }
        times["idle"] = max(0.0, span - sum(times.values()))
        for activity, time in times.items():
            shares[activity].append(100 * time / (span or 1))
    return {k: column for k, column in shares.items() if any(column) or k == "processing"}


def utilization_title(floor: Floor) -> str:
    """Return the title of the axis that `utilization` is drawn along."""
    return f"Share of the makespan{' in the high scenario' if LOW in floor.sides else ''} (%)"
