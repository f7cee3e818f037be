"""A start schedule, indexed by step."""

from collections import defaultdict
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import TypeAlias

from gfjsp_fast._exact.shop.clock import Clock
from gfjsp_fast._instance import Instance
from gfjsp_fast._schedule import Schedule, pair

#: A job's number and a position in it: trips are even, and operations lie between them.
StepId: TypeAlias = tuple[int, int]


def operation_id(job: int, index: int) -> StepId:
    """Identify a job's operation."""
    return job, 2 * index + 1


def trip_id(job: int, index: int) -> StepId:
    """Identify the trip to a job's operation, or its delivery after the last."""
    return job, 2 * index


class Hint:
    """The options, times and orders of a valid schedule on the tick grid."""

    def __init__(self, shop: Instance, schedule: Schedule, clock: Clock) -> None:
        self._shop = shop
        jobs = {job.name: number for number, job in enumerate(shop.jobs)}
        self.options: dict[StepId, int] = {}
        self.starts: dict[StepId, list[int]] = {}
        self.queues: dict[str, list[StepId]] = defaultdict(list)
        self.routes: dict[int, list[StepId]] = defaultdict(list)
        for row in schedule.operations:
            step = operation_id(jobs[row.job], row.operation)
            self.options[step] = row.option
            self.starts[step] = [clock.nearest(time) for time in pair(row.start)]
            self.queues[row.machine].append(step)
        for trip in schedule.trips:
            step = trip_id(jobs[trip.job], trip.operation)
            self.starts[step] = [clock.nearest(time) for time in pair(trip.start)]
            if trip.vehicle is not None:
                self.routes[trip.vehicle].append(step)
        self.makespan = clock.nearest(pair(schedule.objectives["makespan"])[1])

    @cached_property
    def ranks(self) -> dict[StepId, int]:
        """Every step's place in an order that agrees with all jobs, machines and vehicles."""
        jobs = [
            [(number, position) for position in range(2 * len(job.operations) + 1)]
            for number, job in enumerate(self._shop.jobs)
        ]
        sorter: TopologicalSorter[StepId] = TopologicalSorter()
        for chain in (*jobs, *self.queues.values(), *self.routes.values()):
            for before, after in pairwise(chain):
                sorter.add(after, before)
        return {step: rank for rank, step in enumerate(sorter.static_order())}
