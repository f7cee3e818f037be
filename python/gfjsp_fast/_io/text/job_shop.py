"""The plain job shop, in which each job visits each machine once: OR-Library and Taillard."""

from gfjsp_fast._io.text.numbers import Numbers
from gfjsp_fast._io.text.routes import Routes

# Taillard's own files add two seeds and two bounds to the size.
TAILLARD_HEADER = 6


def read_or_library(numbers: Numbers, *, revisits: bool) -> Routes:
    """Read one row of machine and duration pairs for each job.

    A job that returns to a machine more likely means another dialect, so it needs `revisits`.
    """
    jobs, machines = numbers.size()
    routes = []
    for _ in range(jobs):
        seen: set[int] = set()
        routes.append(
            [
                [(_machine(numbers, machines, set() if revisits else seen), numbers.time("a time"))]
                for _ in range(machines)
            ]
        )
    numbers.finish()
    return Routes(machines, routes)


def read_taillard(numbers: Numbers) -> Routes:
    """Read a matrix of durations and then a matrix of machines, each with a row for each job."""
    jobs, machines = numbers.size()
    if numbers.widths[0] == TAILLARD_HEADER:
        numbers.position = TAILLARD_HEADER
    durations = [[numbers.time("a duration") for _ in range(machines)] for _ in range(jobs)]
    routes = []
    for row in durations:
        seen: set[int] = set()
        routes.append([[(_machine(numbers, machines, seen), duration)] for duration in row])
    numbers.finish(". If the file holds several shops, keep each in a file of its own")
    return Routes(machines, routes)


def _machine(numbers: Numbers, machines: int, seen: set[int]) -> int:
    machine = numbers.whole("a machine", 0, machines)
    if machine in seen:
        raise numbers.error(
            f"a job visits machine {machine} twice, which only --format or-library allows"
        )
    seen.add(machine)
    return machine
