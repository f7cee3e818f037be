"""A schedule: when and where everything runs, and what that is worth."""

from typing import TypeAlias

import msgspec

from gfjsp_fast._records import Record

Figure: TypeAlias = float | tuple[float, float]


def pair(figure: Figure) -> tuple[float, float]:
    """Return a figure's number in the low and in the high scenario."""
    return (figure, figure) if isinstance(figure, int | float) else figure


def midpoint(figure: Figure) -> float:
    """Return the number by which a figure is ranked."""
    return sum(pair(figure)) / 2


class ScheduledOperation(Record, frozen=True, gc=False):
    """One operation's processing. `operation` and `option` count from 0.

    In an interval shop, `start` and `end` are ``(low, high)``.
    """

    job: str
    operation: int
    option: int
    machine: str
    start: Figure
    end: Figure


class Trip(Record, frozen=True, gc=False, kw_only=True):
    """A job's move from `source` to `target`; result files call them ``from`` and ``to``.

    `operation` is the one it delivers to, or the job's number of operations for the trip to the
    destination. `vehicle` counts from 0, and is None without a fleet.
    """

    job: str
    operation: int
    source: str = msgspec.field(name="from")
    target: str = msgspec.field(name="to")
    vehicle: int | None = None
    start: Figure
    end: Figure


class Breakdown(Record, frozen=True):
    """Energy, carbon or cost, divided in three ways that each add up to the total.

    The row ``"shared"`` holds what belongs to no machine, or to no job. In an interval shop each
    part is ``(low scenario, high scenario)``.
    """

    by_source: dict[str, Figure]
    by_machine: dict[str, Figure]
    by_job: dict[str, Figure]


class Schedule(Record, frozen=True, kw_only=True, omit_defaults=True):
    """A timed assignment of all of a shop's operations.

    Attributes
    ----------
    objectives
        Each objective's value; ``(smaller, larger)`` in an interval shop.
    operations, trips
        The rows of one machine, and the trips of one vehicle, are in the order they run.
    breakdown
        The parts of ``"energy"``, ``"carbon"`` and ``"cost"``.
    """

    objectives: dict[str, Figure] = msgspec.field(default_factory=dict)
    operations: tuple[ScheduledOperation, ...]
    trips: tuple[Trip, ...] = ()
    breakdown: dict[str, Breakdown] = msgspec.field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Schedule of {len(self.operations)} operations: {self.objectives}>"

    def midpoints(self) -> dict[str, float]:
        """Return each objective as one number: its value, or the middle of its interval."""
        return {name: midpoint(figure) for name, figure in self.objectives.items()}
