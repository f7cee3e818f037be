"""The table behind a Gantt chart: lanes, bars and due dates."""

import re
from collections.abc import Iterator

from msgspec import Struct

from gfjsp_fast._display.floor import HIGH, LOW, Floor

# The kinds of bar from back to front, each with its height as a share of its track's.
KINDS = {
    "downtime": 1.0,
    "setup": 0.74,
    "clamping": 0.4,
    "empty run": 0.2,
    "trip": 0.56,
    "processing": 0.74,
    "overdue": 0.09,
}
DUE_LANE = "Due dates"
TWO_TRACKS = "In each lane, the low scenario is above and the high one below."
_MOST_IDLE_VEHICLES = 12
_SHORT_NAME = 5


class Bar(Struct, frozen=True, gc=False, array_like=True):
    """A stretch of time in a lane. `side` is None for one that is the same in every scenario."""

    kind: str
    lane: int
    side: int | None
    start: float
    end: float
    job: int | None = None
    note: str = ""

    @property
    def edges(self) -> tuple[float, float]:
        """Its top and bottom, with lanes one unit apart and counted downwards."""
        middle, height = placement(self.kind, self.side)
        return self.lane + middle - height / 2, self.lane + middle + height / 2


def placement(kind: str, side: int | None) -> tuple[float, float]:
    """Return how far below the middle of its lane a bar's own middle lies, and its height."""
    track, scale = {None: (0, 1), LOW: (-0.22, 0.5), HIGH: (0.22, 0.5)}[side]
    # Overdue work is underlined.
    below = (KINDS["processing"] + KINDS["overdue"]) / 2 if kind == "overdue" else 0
    return track + below * scale, KINDS[kind] * scale


class Lanes:
    """A schedule laid out for a Gantt chart.

    Attributes
    ----------
    names
        The machines and then the vehicles, from lane 0 down. Due dates go in lane -1.
    bars
        Everything that takes time, operations and trips that take none, and a line under the
        work that is done after its job's due date.
    dues
        The due date of each job that has one.
    tags
        For each job, what a bar shows that is too short for its name.
    end
        The right edge of the chart, which takes in due dates that lie a little beyond the work.
    """

    def __init__(self, floor: Floor) -> None:
        shop = floor.shop
        fleet = (shop.transport and shop.transport.vehicles) or 0
        working = {run.vehicle for run in floor.runs if run.vehicle is not None}
        vehicles = sorted(working.union(range(min(fleet, _MOST_IDLE_VEHICLES))))
        self.names = [machine.name for machine in shop.machines] + list(map(vehicle_name, vehicles))
        self.dues = {number: job.due for number, job in enumerate(shop.jobs) if job.due is not None}
        near = (due for due in self.dues.values() if due <= 1.1 * floor.end)
        self.end = 1.02 * max([floor.end, *near]) or 1.0
        self.tags = job_tags(floor)
        lanes = {vehicle: len(shop.machines) + place for place, vehicle in enumerate(vehicles)}
        self.bars = [
            Bar("downtime", lane, None, start, min(end, self.end))
            for lane, windows in enumerate(floor.downtime)
            for start, end in windows
            if start < self.end
        ]
        for side in floor.sides:
            self.bars += _machine_bars(floor, side)
            self.bars += _vehicle_bars(floor, side, lanes)
        self.bars += [
            Bar("overdue", bar.lane, bar.side, max(bar.start, due), bar.end, bar.job)
            for bar in self.bars
            if bar.kind in ("processing", "trip")
            and bar.job in floor.lateness
            and bar.end > (due := self.dues[bar.job])
        ]

    def due_position(self, job: int) -> float:
        """Where a job's due date is marked: just inside the edge, if it lies beyond the chart."""
        return 0.993 * self.end if self.dues[job] > self.end else max(self.dues[job], 0)


def vehicle_name(vehicle: int) -> str:
    """Name a vehicle by the number that it has in result files."""
    return f"Vehicle {vehicle}"


def job_tags(floor: Floor) -> list[str]:
    """Return the short form of each job's name: "12" for "Order 12", "H2" for "Hub 2", or "#7".

    Numbering is the last resort, as beside names that hold numbers of their own it misleads.
    """
    names = [job.name for job in floor.shop.jobs]
    endings = [
        found[0] for name in names if (found := re.search(r"\d+$", name[-_SHORT_NAME - 1 :]))
    ]
    initialled = [name[0] + ending for name, ending in zip(names, endings, strict=False)]
    for tags in (names, endings, initialled):
        if len(set(tags)) == len(names) and max(map(len, tags)) <= _SHORT_NAME:
            return tags
    return [f"#{number + 1}" for number in range(len(names))]


def are_numbers(floor: Floor, tags: list[str]) -> bool:
    """Whether the tags are not taken from the names, and so need a key."""
    return tags[0] == "#1" != floor.shop.jobs[0].name


def label_forms(name: str, tag: str) -> list[str]:
    """Return what a job's bars may show, best first: its name, that on two lines, or its tag."""
    spaces = [place for place, character in enumerate(name) if character == " "]
    if not spaces:
        return [name, tag]
    cut = min(spaces, key=lambda place: abs(2 * place - len(name)))
    return [name, f"{name[:cut]}\n{name[cut + 1 :]}", tag]


def step_name(floor: Floor, job: int, step: int) -> str:
    """Write "2/5 Turning" for the second of a job's five operations."""
    operations = floor.shop.jobs[job].operations
    return f"{step + 1}/{len(operations)} {operations[step].name or ''}".rstrip()


def _track(floor: Floor, side: int) -> int | None:
    return None if floor.sides == (HIGH,) else side


def _machine_bars(floor: Floor, side: int) -> Iterator[Bar]:
    track = _track(floor, side)
    for lane, queue in enumerate(floor.queues):
        for visit in queue:
            start, end, job = visit.start[side], visit.end[side], visit.job
            taken = start - visit.clamp
            if visit.setup:
                yield Bar("setup", lane, track, taken - visit.setup, taken, job)
            if visit.clamp:
                yield Bar("clamping", lane, track, taken, start, job, "clamp")
            yield Bar("processing", lane, track, start, end, job, step_name(floor, job, visit.step))
            if visit.unclamp:
                yield Bar("clamping", lane, track, end, end + visit.unclamp, job, "unclamp")


def _vehicle_bars(floor: Floor, side: int, lanes: dict[int, int]) -> Iterator[Bar]:
    track = _track(floor, side)
    for run in floor.runs:
        if run.vehicle is not None:
            kind, route = "empty run" if run.job is None else "trip", f"{run.source} → {run.target}"
            yield Bar(
                kind, lanes[run.vehicle], track, run.start[side], run.end[side], run.job, route
            )
