"""Jobs, from the operations table, with its row for each option, and the jobs table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat
from typing import Any, TypeAlias

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Job, Operation, Option
from gfjsp_fast._io.messages import quoted, warn
from gfjsp_fast._io.tables.references import keyed, references
from gfjsp_fast._io.tables.sheet import Sheet
from gfjsp_fast._io.tables.table import Clock, Table

# For each job and operation number, the indices of its rows.
Routing: TypeAlias = dict[str, dict[float, list[int]]]
Columns: TypeAlias = dict[str, Sequence[Any]]

_LABELLED = re.compile(r"[^\W\d]*[ .#-]*(\d{1,15})")


def operation_numbers(table: Table) -> list[float | None]:
    """Read the operation column: numbers, or labels that end in one, as "Op 20"."""

    def parse(cell: str, sheet: Sheet = table.sheet) -> float | None:
        if (number := sheet.number(cell)) is not None or not cell.strip():
            return number
        if label := _LABELLED.fullmatch(cell.strip()):
            return float(label[1])
        raise InputError("is not a number, so its place in the job is unknown")

    return table.values("operation", parse)


def routing_of(table: Table) -> Routing:
    """Group the rows by job, in order of appearance, and by operation, in order of number."""
    if not table:
        raise InputError(f"{table.sheet.place}: there are no rows under the header")
    jobs, numbers = table.names("job"), operation_numbers(table)
    if None in jobs or None in numbers:
        _fill_down(table, jobs, numbers)
    routing: Routing = defaultdict(lambda: defaultdict(list))
    steps = zip(table.full("job", jobs), table.full("operation", numbers), strict=True)
    for index, (job, number) in enumerate(steps):
        routing[job][number].append(index)
    return {job: dict(sorted(route.items())) for job, route in routing.items()}


def _fill_down(table: Table, jobs: list[str | None], numbers: list[float | None]) -> None:
    """Read an empty job or operation as the one above it, as merged cells leave them."""
    first = next(k for k, pair in enumerate(zip(jobs, numbers, strict=True)) if None in pair)
    for index in range(1, len(table)):
        jobs[index] = jobs[index] or jobs[index - 1]
        if numbers[index] is None and jobs[index] == jobs[index - 1]:
            numbers[index] = numbers[index - 1]
    if None not in jobs and None not in numbers:
        warn(str(table.error(first, "an empty job or operation is read as the one above it")))


def options_of(table: Table, machines: Sequence[str], clock: Clock) -> list[Option]:
    """Return each row's option."""
    power, energy = table.numbers("power"), table.numbers("energy")
    if "power" in table and "energy" in table:
        for index, pair in enumerate(zip(power, energy, strict=True)):
            if None not in pair:
                cause = f"it has both power {pair[0]:g} and energy {pair[1]:g}; give only one"
                raise table.error(index, cause)
    clamp, unclamp = (
        [time or 0.0 for time in table.times(column, clock)] if column in table else repeat(0.0)
        for column in ("clamp", "unclamp")
    )
    return list(map(Option, machines, _durations(table, clock), power, energy, clamp, unclamp))


def _durations(table: Table, clock: Clock) -> list[float | tuple[float, float]]:
    durations: list[float | tuple[float, float] | None] = [*table.times("duration", clock)]
    if "low" in table or "high" in table:
        spans = zip(table.times("low", clock), table.times("high", clock), strict=True)
        for index, (low, high) in enumerate(spans):
            if low is None and high is None:
                continue
            if low is None or high is None or durations[index] is not None:
                raise table.error(index, "give either a duration, or both low and high")
            if low > high:
                raise table.error(index, f"low {low:g} is above high {high:g}")
            durations[index] = low, high
    return table.full("duration", durations)


def read_jobs(
    table: Table, listing: Table, routing: Routing, options: Sequence[Option], clock: Clock
) -> list[Job]:
    """Build the jobs. Those that the jobs table lists come in its order."""
    references(listing, "job", routing)
    listed = keyed(listing, "job", **_job_columns(listing, clock))
    if listed:
        references(table, "job", listed)
    of_jobs = _job_columns(table, clock)
    of_operations = _filled(
        name=table.names("operation_name"),
        family=table.names("operation_family"),
        mass_loss=table.numbers("mass_loss"),
    )
    jobs = []
    for name in listed or routing:
        route = routing[name]
        rows = [index for indices in route.values() for index in indices]
        job_columns, step_columns = dict(of_jobs), dict(of_operations)
        if "family" in of_jobs and _varies(of_jobs["family"], rows):
            step_columns.setdefault("family", job_columns.pop("family"))
        fields = listed.get(name, {})
        for field, value in _agreed(table, job_columns, rows, f"job {quoted(name)}").items():
            if fields.setdefault(field, value) != value:
                raise table.error(
                    rows[0], f"the jobs table gives job {quoted(name)} another {field}"
                )
        # Numbers such as 10, 20, 30 are what people call the operations; 1, 2, 3 say nothing.
        counted = list(route) in ([*range(len(route))], [*range(1, len(route) + 1)])
        steps = []
        for number, indices in route.items():
            own = _agreed(table, step_columns, indices, "this operation") if step_columns else {}
            if not counted:
                own.setdefault("name", f"{number:.15g}")
            steps.append(Operation(tuple(map(options.__getitem__, indices)), **own))
        jobs.append(Job(name, tuple(steps), **fields))
    return jobs


def _job_columns(table: Table, clock: Clock) -> Columns:
    return _filled(
        release=table.times("release", clock, dated=True),
        due=table.times("due", clock, dated=True),
        weight=table.numbers("weight"),
        family=table.names("family"),
        mass=table.numbers("mass"),
    )


def _filled(**columns: Sequence[Any]) -> Columns:
    return {name: cells for name, cells in columns.items() if cells.count(None) < len(cells)}


def _varies(families: Sequence[str | None], rows: list[int]) -> bool:
    """Whether a job's rows give families to its operations, rather than one to the job."""
    return any(families[index] not in (None, families[rows[0]]) for index in rows)


def _shown(value: str | float) -> str:
    return quoted(value) if isinstance(value, str) else f"{value:.15g}"


def _agreed(table: Table, columns: Columns, rows: list[int], owner: str) -> dict[str, Any]:
    """Return the value that some rows give in each column. It may be repeated or given once."""
    agreed: dict[str, Any] = {}
    for field, cells in columns.items():
        given = {cells[index]: index for index in reversed(rows) if cells[index] is not None}
        if len(given) > 1:
            first, second = sorted(given.values())[:2]
            one, other = (_shown(cells[index]) for index in (first, second))
            cause = f"{owner} has {field} {other} here, but {one} in row {table.row_numbers[first]}"
            raise table.error(second, cause)
        if given:
            agreed[field] = next(iter(given))
    return agreed
