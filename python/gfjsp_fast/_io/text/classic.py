"""The classic format: a header, each job's operations, and perhaps setup or travel matrices."""

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.text.numbers import Numbers
from gfjsp_fast._io.text.routes import Options, Routes


def read(numbers: Numbers, header: int, matrices: str | None) -> Routes:
    """Read a shop whose header has 2 or 3 numbers. The third says nothing that the jobs do not.

    `matrices` is ``"setups"`` or ``"travel"`` if the user has said what follows the jobs.
    """
    jobs, machines = numbers.size()
    if header == 3:
        numbers.take("the header's third number")
    routes = [_job(numbers, machines, number + 1) for number in range(jobs)]
    if not numbers.left and not matrices:
        return Routes(machines, routes)
    if not matrices and (further := _further_jobs(numbers.fork(), machines)):
        numbers.finish(f". They read as {further} more than the header's {jobs} jobs")
    setups, travel = _matrix_sizes(numbers, machines, routes, matrices)
    return Routes(
        machines,
        routes,
        [numbers.time("a setup time") for _ in range(setups)],
        [numbers.time("a travel time") for _ in range(travel)],
    )


def _job(numbers: Numbers, machines: int, number: int) -> list[Options]:
    count = numbers.whole(f"the number of operations of job {number}", 1)
    return [numbers.options(machines) for _ in range(count)]


def _further_jobs(numbers: Numbers, machines: int) -> int:
    """Count the jobs that the rest of the file holds, if it holds nothing else."""
    count = 0
    try:
        while numbers.left:
            count += 1
            _job(numbers, machines, count)
    except InputError:
        return 0
    return count


def _matrix_sizes(
    numbers: Numbers, machines: int, routes: list[list[Options]], matrices: str | None
) -> tuple[int, int]:
    """Tell from their count how many of the remaining numbers are setups and how many travel."""
    by_job, by_operation = (machines * n**2 for n in (len(routes), sum(map(len, routes))))
    with_depot = (machines + 1) ** 2
    setups = {(by_job, 0), (by_operation, 0), (by_job, with_depot)}
    travel = {(0, with_depot), (0, machines**2 if machines > 1 else with_depot)}
    allowed = {"setups": setups, "travel": travel, None: setups | travel}[matrices]
    fitting = [sizes for sizes in allowed if sum(sizes) == numbers.left]
    if len(fitting) > 1:
        raise numbers.error(
            f"the last {numbers.left} numbers could be setup times or travel times; "
            "say which with --format classic-setups or --format classic-travel",
            back=0,
        )
    if not fitting:
        numbers.finish(f". Setup matrices would have {by_job}, and a travel matrix {with_depot}")
        raise numbers.error(f"no {matrices} matrix follows the last job")
    return fitting[0]
