"""A shop as tables, from which `reader` builds exactly the same shop."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import msgspec

from gfjsp_fast._instance import Instance, Signal, Table
from gfjsp_fast._io.losses import warn_of_losses
from gfjsp_fast._io.tables import names
from gfjsp_fast._io.tables.delimited import Cell, Rows
from gfjsp_fast._io.tables.layouts import LAYOUTS, SHOP_SETTINGS, TRANSPORT_SETTINGS, VERSION
from gfjsp_fast._records import Record

Row: TypeAlias = dict[str, Any]

_OF_A_JOB = ("release", "due", "weight", "family", "mass")
_IN_ONE_TABLE = {
    "time_unit",
    *(f"job {field}" for field in _OF_A_JOB),
    *(f"operation {field}" for field in ("name", "family", "mass_loss")),
    *(f"option {field}" for field in ("power", "energy", "clamp", "unclamp")),
}


def all_tables(shop: Instance) -> dict[str, Rows]:
    """Return every table. Those that the shop does not need have a header to fill in."""
    machines = shop.machines
    rows: dict[str, Iterable[Row]] = {
        "operations": _operations(shop),
        "machines": ({"machine": m.name} | _stated(m) for m in machines),
        "jobs": ({"job": job.name} | _stated(job) for job in shop.jobs),
        "setups": (
            {"machine": m.name, "from": source, "to": target, "time": time}
            for m in machines
            for (source, target), time in _entries(m.setups).items()
        ),
        "travel": _travel(shop),
        "downtime": (
            {"machine": m.name, "from": a, "to": b} for m in machines for a, b in m.downtime
        ),
        "signals": _signals(shop),
        "materials": ({"material": name, "carbon": kg} for name, kg in shop.materials.items()),
        "consumption": _consumption(shop),
        "settings": _settings(shop),
    }
    return {kind: _laid_out(kind, list(rows[kind])) for kind in LAYOUTS}


def one_table(shop: Instance, place: object) -> Rows:
    """Return the operations with their jobs' columns, and warn of what one table cannot hold."""
    jobs = {job.name: _stated(job) for job in shop.jobs}
    rows = [jobs[row["job"]] | row for row in _operations(shop)]
    unused = len({row["machine"] for row in rows}) < len(shop.machines)
    warn_of_losses(shop, place, _IN_ONE_TABLE, ["unused machines"] if unused else [])
    header, *body = _laid_out("operations", rows)
    columns = LAYOUTS["operations"].columns
    timed = {name for name, column in columns.items() if column.quantity == "time"}
    return [[f"{c} ({shop.time_unit})" if c in timed else c for c in header], *body]


def _laid_out(kind: str, rows: list[Row]) -> Rows:
    columns = list(LAYOUTS[kind].columns)
    if kind == "operations":
        used = {column for row in rows for column, value in row.items() if value is not None}
        columns = sorted((c for c in columns if c in used), key=lambda c: c == "operation_name")
    return [columns, *([_cell(row.get(column)) for column in columns] for row in rows)]


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return names.to_cell(value)
    return value if isinstance(value, int | float) else None


def _stated(record: Record) -> Row:
    """Return the optional fields that differ from their defaults."""
    fields = msgspec.structs.asdict(record)
    defaults = zip(reversed(fields), reversed(record.__struct_defaults__), strict=False)
    return {name: fields[name] for name, default in defaults if fields[name] != default}


def _operations(shop: Instance) -> Iterator[Row]:
    for job in shop.jobs:
        for number, step in enumerate(job.operations, 1):
            shared = {
                "job": job.name,
                "operation": number,
                "operation_name": step.name,
                "operation_family": step.family,
                "mass_loss": step.mass_loss or None,
            }
            for option in step.options:
                row = shared | _stated(option) | {"machine": option.machine}
                if isinstance(option.duration, tuple):
                    row["low"], row["high"] = option.duration
                else:
                    row["duration"] = option.duration
                yield row


def _entries(table: Table) -> dict[tuple[str | None, str | None], float]:
    """Flatten a table of times. A row without entries becomes a time of 0 to nowhere."""
    return {
        (source, target): time
        for source, row in table.items()
        for target, time in (row.items() or [(None, 0.0)])
    }


def _travel(shop: Instance) -> Iterator[Row]:
    if not shop.transport:
        return
    loaded, given = _entries(shop.transport.times), shop.transport.empty_times
    empty = {} if given is None else _entries(given) or {(None, None): 0.0}
    for pair in loaded | empty:
        yield {
            "from": pair[0],
            "to": pair[1],
            "time": loaded.get(pair),
            "empty_time": empty.get(pair),
        }


def _signals(shop: Instance) -> Iterator[Row]:
    for field, machine, signal in (
        ("energy_price", None, shop.energy_price),
        ("emission_factor", None, shop.emission_factor),
        *(("emission_factor", machine.name, machine.emission_factor) for machine in shop.machines),
    ):
        if isinstance(signal, Signal):
            for time, value in zip(signal.times, signal.values, strict=True):
                step = {"time": time, "value": value, "period": None if time else signal.period}
                yield {"signal": field, "machine": machine} | step


def _consumption(shop: Instance) -> Iterator[Row]:
    users: list[tuple[Row, Any]] = [
        ({"machine": m.name}, m.materials_per_hour) for m in shop.machines
    ]
    for job in shop.jobs:
        for number, step in enumerate(job.operations, 1):
            where = {"job": job.name, "operation": number}
            users.append((where, step.materials))
            users += [(where | {"option": k}, o.materials) for k, o in enumerate(step.options, 1)]
    for where, amounts in users:
        yield from (where | {"material": name, "amount": used} for name, used in amounts.items())


def _settings(shop: Instance) -> Iterator[Row]:
    values = {"version": VERSION} | {field: getattr(shop, field) for field in SHOP_SETTINGS}
    values |= {field: getattr(shop.transport, field, None) for field in TRANSPORT_SETTINGS}
    return ({"setting": field, "value": value} for field, value in values.items())
