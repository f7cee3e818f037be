"""The past in the core's terms: numbered steps, in an order in which they can run."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, pairwise

import msgspec

from gfjsp_fast._errors import InputError
from gfjsp_fast._replan.past import Past
from gfjsp_fast._schedule import pair


class _Step(msgspec.Struct):
    step: int
    means: int | None
    start: tuple[float, float]
    started: bool


def resumption(past: Past, *, trips_as_planned: bool) -> dict[str, object]:
    """Return the record from which the core resumes a shop.

    Unless `trips_as_planned`, started trips ran in the order in which their operations started.
    """
    machines = dict.fromkeys((machine.name for machine in past.shop.machines), 0.0)
    for work in past.abandoned:
        if work.reason == "cancelled" and work.machine in machines:
            machines[work.machine] = max(machines[work.machine], *pair(work.end))
    vehicles: dict[int, float] = defaultdict(float)
    for trip in past.abandoned_trips:
        if trip.vehicle is not None:
            vehicles[trip.vehicle] = max(vehicles[trip.vehicle], *pair(trip.end))
    fleet = past.shop.transport.vehicles or 0 if past.shop.transport else 0
    return {
        "now": past.now,
        "steps": _steps(past, trips_as_planned),
        "observed": past.actual is not None,
        "machines": list(machines.values()),
        "vehicles": [vehicles[n] for n in range(min(fleet, 2 * past.shop.operation_count))],
    }


def _steps(past: Past, trips_as_planned: bool) -> list[_Step]:
    jobs, count = past.shop.jobs, past.shop.operation_count
    numbers = {job.name: number for number, job in enumerate(jobs)}
    firsts = list(accumulate((len(job.operations) for job in jobs), initial=0))
    # What must run in turn, each step with its rank: a job's, a machine's and a vehicle's.
    queues: dict[tuple[str, object], list[tuple[object, int]]] = defaultdict(list)
    steps = {}
    ahead = 0.0
    for place, visit in enumerate(past.visits):
        row = visit.row
        step = firsts[numbers[row.job]] + row.operation
        steps[step] = _Step(step, visit.option, visit.start, visit.started)
        seen = visit.start[0] if visit.started and past.actual is not None else 0
        queues["machine", row.machine].append(((not visit.started, seen, place), step))
        queues["job", row.job].append((2 * row.operation + 1, step))
        ahead = max(ahead, pair(row.start)[0] - visit.start[0])
    for place, ride in enumerate(past.rides):
        trip, job = ride.row, numbers[ride.row.job]
        delivers = trip.operation == len(jobs[job].operations)
        step = 2 * count + job if delivers else count + firsts[job] + trip.operation
        low, high = pair(trip.start)
        seen = 0.0
        if ride.started and past.actual is not None:
            # Trips were not observed. They keep up with the operation that is furthest ahead.
            low = high = max(0.0, round(low - ahead, 6))
            if not trips_as_planned:
                low = high = 0
                seen = past.actual.get((trip.job, trip.operation), pair(trip.end)[0])
        steps[step] = _Step(step, trip.vehicle, (low, high), ride.started)
        queues["job", trip.job].append((2 * trip.operation, step))
        if trip.vehicle is not None:
            queues["vehicle", trip.vehicle].append(((not ride.started, seen, place), step))
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(steps, ()))
    for queue in queues.values():
        for (_, before), (_, after) in pairwise(sorted(queue)):
            sorter.add(after, before)
    try:
        ordered = [steps[step] for step in sorter.static_order()]
    except CycleError:
        given = "the old plan" if past.actual is None else "the old plan with the actual starts"
        raise InputError(f"in {given}, the orders of jobs, machines and vehicles clash") from None
    return sorted(ordered, key=lambda step: -1 if step.started else sum(step.start))
