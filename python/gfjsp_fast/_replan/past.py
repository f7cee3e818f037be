"""Sorting an old plan's rows into what has started, what was given up and what is still open."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from gfjsp_fast import _arguments
from gfjsp_fast._changes import Abandoned, Changes
from gfjsp_fast._errors import InputError, suggestion
from gfjsp_fast._instance import Instance, Job, Option
from gfjsp_fast._schedule import Schedule, ScheduledOperation, Trip, midpoint, pair

ActualStarts = Mapping[tuple[str, int], float]

_SLACK = 1e-6


@dataclass
class Visit:
    """An operation of the old plan that the shop still has. `option` is None if that is gone."""

    row: ScheduledOperation
    option: int | None
    start: tuple[float, float]
    started: bool


@dataclass
class Ride:
    """A trip of the old plan that the shop still has use for."""

    row: Trip
    started: bool


class Past:
    """The old plan's rows, in their order, as they stand at `now` in the shop as it is now."""

    def __init__(
        self,
        shop: Instance,
        plan: Schedule,
        now: float,
        actual: ActualStarts | None,
        earlier: Changes | None,
    ) -> None:
        self.shop, self.now = shop, now
        if earlier and now < earlier.at:
            raise InputError(
                f"at is {now:g}, but the old plan was itself made at {earlier.at:g}; "
                "to go back, replan from the plan before it"
            )
        self.actual = None if actual is None else _checked(actual, plan, now)
        self.abandoned = list(earlier.abandoned) if earlier else []
        self.abandoned_trips = list(earlier.abandoned_trips) if earlier else []
        self.jobs = {job.name: job for job in shop.jobs}
        self._machines = {machine.name: machine for machine in shop.machines}
        self._lengths = Counter(row.job for row in plan.operations)
        self.removed = self._lengths.keys() - self.jobs.keys()
        self.visits = [visit for row in plan.operations if (visit := self._visit(row))]
        self._by_job: dict[str, dict[int, Visit]] = defaultdict(dict)
        for visit in self.visits:
            if self._by_job[visit.row.job].setdefault(visit.row.operation, visit) is not visit:
                raise _refusal(visit.row, "the old plan lists it twice")
        self.caught = self._undo_caught_work()
        self.rides = [ride for row in plan.trips if (ride := self._ride(row))]

    def _visit(self, row: ScheduledOperation) -> Visit | None:
        start, started = pair(row.start), midpoint(row.start) < self.now
        if self.actual is not None:
            seen = self.actual.get((row.job, row.operation))
            start, started = start if seen is None else (seen, seen), seen is not None
        if started and row.machine not in self._machines:
            raise _refusal(
                row,
                f'it has started on the machine "{row.machine}", which the shop no longer has. '
                "Keep the machine, and give it downtime from now on.",
            )
        job = self.jobs.get(row.job)
        if job is None or not 0 <= row.operation < len(job.operations):
            if started:
                self.abandoned.append(self._given_up(row, "cancelled"))
            return None
        visit = Visit(row, _same_option(job, row), start, started)
        if started and visit.option is None:
            raise _refusal(row, f'it has started on "{row.machine}", which is no longer an option')
        finished = started and self.actual is None and midpoint(row.end) <= self.now
        if finished and not _takes_as_long(self._option(visit), row):
            raise _refusal(
                row,
                f"it ended at {midpoint(row.end):g} in the old plan, but now has another duration. "
                "Keep the old one, or give the actual starts.",
            )
        return visit

    def _given_up(
        self, row: ScheduledOperation, reason: Literal["breakdown", "cancelled"]
    ) -> Abandoned:
        start, end = row.start, row.end
        if self.actual is not None:
            seen = self.actual[row.job, row.operation]
            low, high = (seen + b - a for a, b in zip(pair(start), pair(end), strict=True))
            start, end = ((seen, seen), (low, high)) if self.shop.has_intervals else (seen, high)
        return Abandoned(row.job, row.operation, row.machine, start, end, reason)

    def _option(self, visit: Visit) -> Option:
        return self.jobs[visit.row.job].operations[visit.row.operation].options[visit.option or 0]

    def _undo_caught_work(self) -> dict[str, int]:
        """Reopen what runs into downtime, and return the first such operation of each job."""
        last: dict[str, Visit] = {}
        stays_clamped = set()
        for visit in self.visits:
            row = visit.row
            if (before := last.get(row.machine)) and before.row.job == row.job:
                stays_clamped.add((row.job, row.operation - 1))
            last[row.machine] = visit
        caught: dict[str, int] = {}
        for job, visits in self._by_job.items():
            started = sorted(number for number, visit in visits.items() if visit.started)
            for expected, number in enumerate(started):
                visit = visits[number]
                if number != expected:
                    raise _refusal(visit.row, f"it has started, but operation {expected} has not")
                if job in caught:
                    self._require_unfinished(visits[caught[job]], visit.row)
                elif self._meets_downtime(visit, unclamps=(job, number) not in stays_clamped):
                    caught[job] = number
                if job in caught:
                    visit.started = False
                    self.abandoned.append(self._given_up(visit.row, "breakdown"))
        return caught

    def _ends(self, visit: Visit) -> list[float]:
        durations = pair(self._option(visit).duration)
        return [start + duration for start, duration in zip(visit.start, durations, strict=True)]

    def _meets_downtime(self, visit: Visit, *, unclamps: bool) -> bool:
        unclamp = self._option(visit).unclamp * unclamps
        return any(
            down < end + unclamp - _SLACK and start + _SLACK < up
            for down, up in self._machines[visit.row.machine].downtime
            for start, end in zip(visit.start, self._ends(visit), strict=True)
        )

    def _require_unfinished(self, caught: Visit, follower: ScheduledOperation) -> None:
        # While it may still be running, it is only by the midpoint that its follower has started.
        if max(self._ends(caught)) + self._option(caught).unclamp <= self.now:
            raise _refusal(
                caught.row,
                f'it ran in what is now downtime of "{caught.row.machine}", yet operation '
                f"{follower.operation} has started since. Replan at the time of the breakdown, "
                "or give the actual starts.",
            )

    def _ride(self, row: Trip) -> Ride | None:
        job, visits = self.jobs.get(row.job), self._by_job[row.job]
        delivers = row.operation == self._lengths[row.job]
        started = midpoint(row.start) < self.now
        if self.actual is not None and not delivers:
            started = (row.job, row.operation) in self.actual
        elif self.actual is not None:
            last = visits.get(row.operation - 1)
            started &= bool(last and last.started and max(self._ends(last)) <= self.now)
        count = len(job.operations) if job else -1
        if started and delivers and count > row.operation:
            raise _refusal(row, "it is new, but the job has already left for the destination")
        exists = row.operation == count if delivers else row.operation in visits
        if not exists or row.operation > self.caught.get(row.job, count):
            self.abandoned_trips += [row] * started
            return None
        if started:
            self._require_same_trip(row, None if delivers else visits[row.operation])
        return Ride(row, started) if self.shop.transport else None

    def _require_same_trip(self, row: Trip, visit: Visit | None) -> None:
        transport, before = self.shop.transport, self._by_job[row.job].get(row.operation - 1)
        if transport is None:
            raise _refusal(row, "its trip has started, but the shop no longer has transport")
        if row.operation and not (before and before.started):
            raise _refusal(row, f"its trip has started, but operation {row.operation - 1} has not")
        if visit and visit.option is None:
            raise _refusal(row, f'the job was sent to "{row.target}", which is no longer an option')
        source = before.row.machine if before else transport.origin
        if (source, visit.row.machine if visit else transport.destination) != (
            row.source,
            row.target,
        ):
            route = f'from "{row.source}" to "{row.target}"'
            raise _refusal(row, f"its trip {route} has started, but the shop has no such trip")
        if (row.vehicle or 0) >= (transport.vehicles or math.inf):
            raise _refusal(row, f"its trip has started on vehicle {row.vehicle}, which is gone")


def _checked(actual: ActualStarts, plan: Schedule, now: float) -> ActualStarts:
    if not isinstance(actual, Mapping):
        raise InputError("actual_starts must map (job, operation) to a time, as in {('A', 0): 5}")
    known = {(row.job, row.operation) for row in plan.operations}
    for key, start in actual.items():
        if key not in known:
            jobs = {job for job, _ in known}
            name = key[0] if isinstance(key, tuple) and key else key
            hint = " Operations count from 0." if name in jobs else suggestion(str(name), jobs)
            raise InputError(f"actual starts: the old plan has no (job, operation) {key!r}.{hint}")
        if _arguments.amount(f"the actual start of {key!r}", start) > now:
            raise InputError(f"the actual start of {key!r} is {start:g}, which is after {now:g}")
    return actual


def _same_option(job: Job, row: ScheduledOperation) -> int | None:
    """Find the old option on its machine: by its duration, or else by its number."""
    options = job.operations[row.operation].options
    there = [number for number, option in enumerate(options) if option.machine == row.machine]
    return max(
        there, key=lambda n: (_takes_as_long(options[n], row), n == row.option), default=None
    )


def _takes_as_long(option: Option, row: ScheduledOperation) -> bool:
    sides = zip(pair(option.duration), pair(row.start), pair(row.end), strict=True)
    return all(abs(start + duration - end) <= 2 * _SLACK for duration, start, end in sides)


def _refusal(row: ScheduledOperation | Trip, cause: str) -> InputError:
    return InputError(f'job "{row.job}", operation {row.operation}: {cause}')
