"""What every dialect reads into, before machines and jobs get their names."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import (
    Instance,
    Job,
    Machine,
    Operation,
    Option,
    OwnJobs,
    Table,
    Transport,
)

Options: TypeAlias = list[tuple[int, float]]

DEPOT = "depot"
VEHICLES = 2


class Routes(NamedTuple):
    """Each job's operations, with machines numbered as in the file, and any matrices as they came.

    `setups` has one square matrix for each machine, over the jobs or over all operations.
    `travel` is one square matrix over the machines, with or without a depot first.
    """

    machines: int
    jobs: list[list[Options]]
    setups: Sequence[float] = ()
    travel: Sequence[float] = ()

    def first_machines(self) -> list[int]:
        """Return the numbers, of 1 and 0, that the file's first machine could have."""
        used = {machine for job in self.jobs for options in job for machine, _ in options}
        return [first for first, beyond in ((1, 0), (0, self.machines)) if beyond not in used]

    def shop(self, name: str, first_machine: int) -> Instance:
        """Name the machines M1, M2, ... and the jobs J1, J2, ..."""
        names = [f"M{number + 1}" for number in range(self.machines)]
        by_number = dict(enumerate(names, first_machine))
        families = [f"J{number + 1}" for number in range(len(self.jobs))]
        by_operation = len(self.setups) > self.machines * len(families) ** 2

        def operation(options: Options, job: str, step: int) -> Operation:
            ways = [Option(by_number[machine], duration) for machine, duration in options]
            return Operation(tuple(ways), family=f"{job}.{step}" if by_operation else None)

        jobs = OwnJobs(
            Job(job, tuple(operation(options, job, step) for step, options in enumerate(route, 1)))
            for job, route in zip(families, self.jobs, strict=True)
        )
        if by_operation:
            families = [str(step.family) for job in jobs for step in job.operations]
        size = len(self.setups) // self.machines
        machines = [
            Machine(machine, setups=_square(families, self.setups[k * size : (k + 1) * size]))
            for k, machine in enumerate(names)
        ]
        return Instance(machines, jobs, name, transport=self._transport(names))

    def _transport(self, names: list[str]) -> Transport | None:
        if not self.travel:
            return None
        if len(self.travel) == len(names) ** 2:
            return Transport(_square(names, self.travel), vehicles=VEHICLES)
        return Transport(_square([DEPOT, *names], self.travel), vehicles=VEHICLES, origin=DEPOT)


def _square(names: list[str], cells: Sequence[float]) -> Table:
    width = len(names)
    rows = (cells[start : start + width] for start in range(0, len(cells), width))
    return {a: dict(zip(names, row, strict=True)) for a, row in zip(names, rows, strict=False)}


def chains(operations: Sequence[int], arcs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Split a precedence graph into jobs, each a chain of operation numbers."""
    after: dict[int, int] = {}
    before: dict[int, int] = {}
    for source, target in arcs:
        for links, one, other, word in (
            (after, source, target, "before"),
            (before, target, source, "after"),
        ):
            if links.setdefault(one, other) != other:
                raise InputError(
                    f"precedences: operation {one} comes directly {word} both {links[one]} and "
                    f"{other}, but a job must be a chain"
                )
    jobs = [[first] for first in operations if first not in before]
    for job in jobs:
        while job[-1] in after:
            job.append(after[job[-1]])
    if stranded := set(operations).difference(*jobs):
        raise InputError(f"precedences: operation {min(stranded)} lies on a cycle")
    return jobs
