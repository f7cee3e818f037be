"""A result's schedules as tables, for people and for pandas."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias, get_args

from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._instance import Instance, TimeUnit, parse_start_time
from gfjsp_fast._io import units
from gfjsp_fast._io.tables.delimited import Cell, Rows
from gfjsp_fast._schedule import Figure, Schedule, ScheduledOperation, Trip

if TYPE_CHECKING:
    import pandas as pd

Row: TypeAlias = dict[str, Cell]
ResultTable: TypeAlias = Literal["operations", "trips", "objectives", "breakdown"]

TABLES = get_args(ResultTable)


class Timed(Protocol):
    """Schedules with their shop's clock, as a result has them."""

    @property
    def time_unit(self) -> TimeUnit: ...
    @property
    def start_time(self) -> str | None: ...
    @property
    def schedules(self) -> Sequence[Schedule]: ...


def sheets(result: Timed, shop: Instance | None) -> dict[str, Rows]:
    """Return each table that has rows."""
    tables = {name: _rows(result, name, shop) for name in TABLES}
    return {name: _under_header(rows) for name, rows in tables.items() if rows or name == TABLES[0]}


def timeline(result: Timed, shop: Instance | None) -> Rows:
    """Return the operations and any trips in one table, where `kind` tells them apart."""
    operations, trips = _rows(result, "operations", shop), _rows(result, "trips", shop)
    if not trips:
        return _under_header(operations)
    kinds = {"operation": operations, "trip": trips}
    return _under_header([row | {"kind": kind} for kind, rows in kinds.items() for row in rows])


def result_frame(result: Timed, table: str, shop: Instance | None) -> "pd.DataFrame":
    """Return one of the `TABLES` for pandas."""
    import pandas as pd

    if table not in TABLES:
        raise unknown("table", table, TABLES)
    return pd.DataFrame(_rows(result, table, shop))


def _under_header(rows: list[Row]) -> Rows:
    header = list(dict.fromkeys(column for row in rows for column in row)) or ["job"]
    return [header, *([row.get(column) for column in header] for row in rows)]


def _operation_names(shop: Instance | None) -> dict[tuple[str, int], str]:
    if shop is not None and not isinstance(shop, Instance):
        raise InputError(f"shop is a {type(shop).__name__}; it must be an Instance")
    return {
        (job.name, number): step.name
        for job in (shop.jobs if shop else ())
        for number, step in enumerate(job.operations)
        if step.name is not None
    }


def _rows(result: Timed, table: str, shop: Instance | None) -> list[Row]:
    start, unit = parse_start_time(result.start_time), units.seconds_in(result.time_unit)
    names = _operation_names(shop)

    def timed(step: ScheduledOperation | Trip, **place: Cell) -> Row:
        times = _columns("start", step.start) | _columns("end", step.end)
        row: Row = {"job": step.job, "operation": step.operation}
        if names:
            row["operation_name"] = names.get((step.job, step.operation))
        row |= place | times
        if start:
            row |= {f"{name}_clock": _clock(start, time * unit) for name, time in times.items()}
        return row

    def rows_of(schedule: Schedule) -> list[Row]:
        match table:
            case "operations":
                return [timed(o, option=o.option, machine=o.machine) for o in schedule.operations]
            case "trips":
                return [
                    timed(trip, **{"from": trip.source, "to": trip.target, "vehicle": trip.vehicle})
                    for trip in schedule.trips
                ]
            case "objectives":
                values = schedule.objectives.items()
                return [{c: x for name, value in values for c, x in _columns(name, value).items()}]
        return [
            {"objective": objective, "by": by, "part": part, **_columns("value", value)}
            for objective, parts in schedule.breakdown.items()
            for by in ("source", "machine", "job")
            for part, value in getattr(parts, f"by_{by}").items()
        ]

    if len(result.schedules) == 1:
        return rows_of(result.schedules[0])
    return [{"schedule": k, **row} for k, s in enumerate(result.schedules) for row in rows_of(s)]


def _columns(name: str, figure: Figure) -> dict[str, float]:
    if isinstance(figure, tuple):
        return {f"{name}_low": figure[0], f"{name}_high": figure[1]}
    return {name: figure}


def _clock(start: datetime, seconds: float) -> datetime:
    try:
        return start + timedelta(seconds=round(seconds, 3))
    except OverflowError:
        raise InputError("the schedule runs past the year 9999; write it as JSON") from None
