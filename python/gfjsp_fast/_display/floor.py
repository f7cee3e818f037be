"""All that a valid schedule implies: setups, clamping, empty runs and completions.

The core's checker is the authority on these rules. Tests hold this account of them against its
objectives and breakdowns.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from msgspec import Struct

from gfjsp_fast._display.clock import Clock
from gfjsp_fast._instance import Instance, Job, Machine, Option, Transport
from gfjsp_fast._schedule import Schedule, ScheduledOperation, Trip, pair

LOW, HIGH = 0, 1
# As in the checker, a job that is over its due date by less than this is on time.
_SLACK = 1e-6

Pair: TypeAlias = tuple[float, float]


class Visit(Struct, frozen=True, gc=False):
    """An operation on its machine. `start` and `end` bound the processing in each scenario."""

    job: int
    step: int
    option: Option
    start: Pair
    end: Pair
    setup: float
    clamp: float
    unclamp: float


class Run(Struct, frozen=True, gc=False):
    """A drive with a `job`, or an empty one, at a draw of `power`."""

    job: int | None
    vehicle: int | None
    source: str
    target: str
    start: Pair
    end: Pair
    power: float


class Floor:
    """A valid schedule, matched to its shop. Jobs and machines go by their numbers."""

    def __init__(self, shop: Instance, schedule: Schedule) -> None:
        self.shop, self.schedule = shop, schedule
        self._jobs = {job.name: number for number, job in enumerate(shop.jobs)}
        rows: dict[str, list[ScheduledOperation]] = {machine.name: [] for machine in shop.machines}
        for row in schedule.operations:
            rows[row.machine].append(row)
        self.queues = [list(self._visits(machine, rows[machine.name])) for machine in shop.machines]
        self.completions = self._completions()
        self.makespan = _latest(self.completions)
        self.clock = Clock(shop.time_unit, shop.start_time, self.makespan[HIGH])
        two = shop.has_intervals or isinstance(schedule.objectives.get("makespan"), tuple)
        self.sides = (LOW, HIGH) if two else (HIGH,)

    def _visits(self, machine: Machine, rows: list[ScheduledOperation]) -> Iterator[Visit]:
        follows = (a.job == b.job and a.operation + 1 == b.operation for a, b in pairwise(rows))
        stays_clamped = [False, *follows, False]
        before = machine.initial_family
        for place, row in enumerate(rows):
            number = self._jobs[row.job]
            job = self.shop.jobs[number]
            operation = job.operations[row.operation]
            option = operation.options[row.option]
            family = next(f for f in (operation.family, job.family, job.name) if f is not None)
            setup = 0.0 if before is None else machine.setups.get(before, {}).get(family, 0.0)
            clamp = 0.0 if stays_clamped[place] else option.clamp
            unclamp = 0.0 if stays_clamped[place + 1] else option.unclamp
            times = pair(row.start), pair(row.end)
            yield Visit(number, row.operation, option, *times, setup, clamp, unclamp)
            before = family

    def _completions(self) -> list[Pair]:
        done = [(0.0, 0.0)] * len(self.shop.jobs)
        for visit in (visit for queue in self.queues for visit in queue):
            if visit.step + 1 == len(self.shop.jobs[visit.job].operations):
                done[visit.job] = shifted(visit.end, visit.unclamp)
        for trip in self.schedule.trips:
            number = self._jobs[trip.job]
            if trip.operation == len(self.shop.jobs[number].operations):
                done[number] = pair(trip.end)
        return done

    @cached_property
    def lateness(self) -> dict[int, Pair]:
        """By how much each late job is late, the latest first; 0 in a scenario where it is not."""
        late = {}
        for number, (job, done) in enumerate(zip(self.shop.jobs, self.completions, strict=True)):
            if job.due is not None and done[HIGH] - job.due > _SLACK:
                low, high = (round(max(0.0, time - job.due), 6) for time in done)
                late[number] = low, high
        return dict(sorted(late.items(), key=lambda item: -item[1][HIGH]))

    def describe_lateness(self, job: int) -> str:
        """Name a late job, and say how late it is."""
        by = self.lateness[job]
        amount = self.clock.length(by) if by[LOW] else f"up to {self.clock.length(by[HIGH])}"
        return f"{self.shop.jobs[job].name} by {amount}"

    @cached_property
    def places(self) -> dict[tuple[int, int], str]:
        """Where each step of each job takes place; a delivery is the step after the last."""
        rows, trips = self.schedule.operations, self.schedule.trips
        places = {(self._jobs[row.job], row.operation): row.machine for row in rows}
        return places | {(self._jobs[trip.job], trip.operation): trip.target for trip in trips}

    @cached_property
    def downtime(self) -> list[list[Pair]]:
        """Each machine's downtime, sorted and with overlapping windows joined."""
        return [_joined(machine) for machine in self.shop.machines]

    @cached_property
    def runs(self) -> list[Run]:
        """Every trip and empty run. Those of one vehicle are in the order they are driven."""
        transport = self.shop.transport
        if transport is None:
            return []
        runs = []
        latest: dict[int, Trip] = {}
        for trip in self.schedule.trips:
            start, number = pair(trip.start), self._jobs[trip.job]
            if (vehicle := trip.vehicle) is not None:
                place = latest[vehicle].target if vehicle in latest else transport.origin
                if place is not None and (time := _empty_time(transport, place, trip.source)):
                    times = shifted(start, -time), start
                    runs.append(
                        Run(None, vehicle, place, trip.source, *times, transport.empty_power)
                    )
                latest[vehicle] = trip
            power = _loaded_power(transport, self.shop.jobs[number], trip.operation)
            runs.append(
                Run(number, vehicle, trip.source, trip.target, start, pair(trip.end), power)
            )
        home = transport.origin
        for vehicle, trip in latest.items():
            if home is not None and (time := _empty_time(transport, trip.target, home)):
                times = pair(trip.end), shifted(pair(trip.end), time)
                runs.append(Run(None, vehicle, trip.target, home, *times, transport.empty_power))
        return runs

    @cached_property
    def end(self) -> float:
        """When the last thing stops, which may be a vehicle on its way back."""
        return max([self.makespan[HIGH], *(run.end[HIGH] for run in self.runs)])


def shifted(times: Pair, by: float) -> Pair:
    """Move a time in both scenarios."""
    return times[LOW] + by, times[HIGH] + by


def _latest(times: list[Pair]) -> Pair:
    return max(time[LOW] for time in times), max(time[HIGH] for time in times)


def _joined(machine: Machine) -> list[Pair]:
    windows: list[Pair] = []
    for start, end in sorted(machine.downtime):
        if windows and start <= windows[-1][1]:
            windows[-1] = windows[-1][0], max(end, windows[-1][1])
        else:
            windows.append((start, end))
    return windows


def _empty_time(transport: Transport, source: str, target: str) -> float:
    table = transport.empty_times or transport.times
    return 0.0 if source == target else table.get(source, {}).get(target, 0.0)


def _loaded_power(transport: Transport, job: Job, steps_done: int) -> float:
    if (own := transport.vehicle_mass) is None:
        return transport.loaded_power
    mass = job.mass - sum(operation.mass_loss for operation in job.operations[:steps_done])
    return transport.empty_power * (own + mass) / (transport.efficiency * own)
