"""What a new plan changed, as its result records it."""

from typing import Literal

from gfjsp_fast._records import Record
from gfjsp_fast._schedule import Figure, Trip


class Abandoned(Record, frozen=True):
    """An operation that had started, but is no part of the new schedule, with its old times.

    The `reason` is ``"breakdown"`` if it is done again in full, and ``"cancelled"`` if the shop no
    longer has it.
    """

    job: str
    operation: int
    machine: str
    start: Figure
    end: Figure
    reason: Literal["breakdown", "cancelled"]


class Moved(Record, frozen=True):
    """An open operation with another machine or start. `shift` is above 0 if it is now later."""

    job: str
    operation: int
    old_machine: str
    machine: str
    shift: float


class Changes(Record, frozen=True, kw_only=True):
    """How the best schedule of `replan` differs from the old plan.

    Attributes
    ----------
    at, change_weight
        As given to `replan`.
    abandoned, abandoned_trips
        Work that had started and was given up, in this replanning or an earlier one. The
        objectives do not count it.
    moved
        In the order of the new schedule.
    added, cancelled
        The names of the jobs that only the new or only the old plan has.
    """

    at: float
    change_weight: float = 0.0
    abandoned: tuple[Abandoned, ...] = ()
    abandoned_trips: tuple[Trip, ...] = ()
    moved: tuple[Moved, ...] = ()
    added: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
