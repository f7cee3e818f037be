"""Machines with their setups and downtime, travel between them, and signals."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, TypeAlias

from gfjsp_fast._errors import InputError, suggestion
from gfjsp_fast._instance import Signal
from gfjsp_fast._io.messages import quoted
from gfjsp_fast._io.tables import headers
from gfjsp_fast._io.tables.layouts import SHOP_SETTINGS
from gfjsp_fast._io.tables.references import keyed, references
from gfjsp_fast._io.tables.table import Clock, Table

Fields: TypeAlias = dict[str, Any]
Times: TypeAlias = dict[str, dict[str, float]]

_SIGNALS = {name: SHOP_SETTINGS[name] for name in ("energy_price", "emission_factor")}


def listed_machines(table: Table) -> dict[str, Fields]:
    """Read the machines table."""
    numeric = ("power", "idle_power", "emission_factor", "cost_per_hour")
    columns = {column: table.numbers(column) for column in numeric}
    return keyed(table, "machine", initial_family=table.names("initial_family"), **columns)


def add_downtime(table: Table, machines: dict[str, Fields], clock: Clock) -> None:
    """Give the machines their downtime. A row without a machine is for all of them."""
    starts, ends = (table.full(c, table.times(c, clock, dated=True)) for c in ("from", "to"))
    for index, name in enumerate(references(table, "machine", machines)):
        if starts[index] > ends[index]:
            raise table.error(index, f"from {starts[index]:g} is after to {ends[index]:g}")
        for fields in [machines[name]] if name else machines.values():
            fields.setdefault("downtime", []).append((starts[index], ends[index]))


def add_setups(table: Table, machines: dict[str, Fields], clock: Clock) -> None:
    """Give the machines their setups. A machine's own rows replace those without a machine."""
    owners = references(table, "machine", machines)
    by_owner: dict[str | None, Times] = {}
    table.full("time", times := table.times("time", clock))
    for index, source, target, time in _entries(table, times):
        _enter(table, index, by_owner.setdefault(owners[index], {}), source, target, time)
    shared = by_owner.get(None, {})
    for name, fields in machines.items():
        own = by_owner.get(name, {})
        fields["setups"] = {a: shared.get(a, {}) | own.get(a, {}) for a in shared | own}


def travel_times(table: Table, clock: Clock) -> Fields:
    """Return the `times` and `empty_times` that the travel table has entries for."""
    columns = {"times": table.times("time", clock), "empty_times": table.times("empty_time", clock)}
    fields: Fields = {}
    for field, times in columns.items():
        for index, source, target, time in _entries(table, times):
            _enter(table, index, fields.setdefault(field, {}), source, target, time)
    return fields


def _entries(
    table: Table, times: Sequence[float | None]
) -> Iterator[tuple[int, str | None, str | None, float]]:
    rows = zip(table.names("from"), table.names("to"), times, strict=True)
    for index, (source, target, time) in enumerate(rows):
        if time is not None:
            yield index, source, target, time


def _enter(
    table: Table, index: int, times: Times, source: str | None, target: str | None, time: float
) -> None:
    if source is None or target is None:
        # A time of 0 to nowhere stands for a row, or a whole table, without entries.
        if time or target is not None:
            raise table.error(index, f"{'from' if source is None else 'to'} is empty")
        if source is not None:
            times.setdefault(source, {})
    elif times.setdefault(source, {}).setdefault(target, time) != time:
        raise table.error(
            index, f"from {quoted(source)} to {quoted(target)} has another time above"
        )


def read_signals(
    table: Table, machines: Collection[str], clock: Clock
) -> dict[tuple[str, str | None], Signal]:
    """Return each signal under its field and its machine, which is None for the whole shop."""
    fields = table.full("signal", table.values("signal", _signal_field))
    times = table.full("time", table.times("time", clock, dated=True))
    values = table.full("value", table.numbers("value", signed=True))
    periods = table.times("period", clock)
    steps: dict[tuple[str, str | None], dict[float, int]] = {}
    for index, machine in enumerate(references(table, "machine", machines)):
        if machine and fields[index] == "energy_price":
            raise table.error(index, f"machine {quoted(machine)} cannot have a price of its own")
        if steps.setdefault((fields[index], machine), {}).setdefault(times[index], index) != index:
            raise table.error(index, f"{fields[index]} already has a value at {times[index]:g}")
    signals = {}
    for key, by_time in steps.items():
        rows = [by_time[time] for time in sorted(by_time)]
        given = {periods[index] for index in rows} - {None}
        if len(given) > 1:
            raise table.error(rows[0], f"{key[0]} is given {len(given)} different periods")
        signals[key] = Signal(sorted(by_time), [values[k] for k in rows], next(iter(given), None))
    return signals


def _signal_field(cell: str) -> str | None:
    found = headers.matches([cell], _SIGNALS)
    if found and found[0].factor != 1:
        raise InputError("names a unit that is not the model's; values here are per kWh, and in kg")
    if cell.strip() and not found:
        raise InputError(f"is not {' or '.join(_SIGNALS)}.{suggestion(cell, _SIGNALS)}")
    return found[0].column if found else None
