"""The settings table: one row for each value that belongs to the whole shop."""

from typing import Any, get_args

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._instance import Standby, TimeUnit
from gfjsp_fast._io import dates, documents, units
from gfjsp_fast._io.messages import listed
from gfjsp_fast._io.tables import headers, names
from gfjsp_fast._io.tables.layouts import SETTINGS, VERSION
from gfjsp_fast._io.tables.table import Table

TIME_UNITS: dict[float | None, TimeUnit] = {units.seconds_in(u): u for u in get_args(TimeUnit)}


def read_settings(table: Table) -> dict[str, Any]:
    """Return the settings that have a value."""
    settings: dict[str, Any] = {}
    keys, cells = table.full("setting", table.names("setting")), table.values("value", str)
    for index, (key, cell) in enumerate(zip(keys, cells, strict=True)):
        # A setting is a column of one cell, which gives it a column's synonyms and units.
        single = Table(table.sheet, [key], {table.row_numbers[index]: [cell or ""]}, SETTINGS)
        for name in single.present():
            if name in settings:
                raise table.error(index, f"{name} is set a second time")
            settings[name] = _value(single, name)
            # At once, since a newer file may go on with values that are unknown here.
            if name == "version" and settings[name]:
                with within(table.sheet.place):
                    documents.check_version(settings[name], VERSION)
    return {name: value for name, value in settings.items() if value is not None}


def _value(single: Table, name: str) -> object:
    if name in ("name", "origin", "destination"):
        return single.names(name)[0]
    if parse := {"time_unit": _time_unit, "start_time": _start, "standby": _standby}.get(name):
        return single.values(name, lambda cell: parse(cell) if cell.strip() else None)[0]
    number = single.numbers(name, signed=name == "energy_price")[0]
    if number is None or name not in ("version", "vehicles"):
        return number
    if not number.is_integer() or number < 1:
        raise single.error(0, f"{name} is {number:g}; it must be a whole number of at least 1")
    return int(number)


def _time_unit(cell: str) -> str:
    if unit := TIME_UNITS.get(units.factor(cell, "time")):
        return unit
    raise InputError(f"is not {listed(TIME_UNITS.values(), 'or')}")


def _standby(cell: str) -> str:
    policies: dict[str, str] = {headers.folded(policy): policy for policy in get_args(Standby)}
    if policy := policies.get(headers.folded(cell)):
        return policy
    raise InputError(f"is not {listed(policies.values(), 'or')}")


def _start(cell: str) -> str:
    return dates.iso(names.from_cell(cell) or "")
