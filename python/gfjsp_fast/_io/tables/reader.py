"""A shop from its tables."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from gfjsp_fast._errors import InputError, suggestion, within
from gfjsp_fast._instance import Instance, Machine, Option, Transport, parse_start_time
from gfjsp_fast._io import files
from gfjsp_fast._io.messages import quoted, warn
from gfjsp_fast._io.tables import delimited, headers
from gfjsp_fast._io.tables.discover import tables_in
from gfjsp_fast._io.tables.jobs import Routing, options_of, read_jobs, routing_of
from gfjsp_fast._io.tables.layouts import SHOP_SETTINGS, TRANSPORT_SETTINGS
from gfjsp_fast._io.tables.machines import (
    add_downtime,
    add_setups,
    listed_machines,
    read_signals,
    travel_times,
)
from gfjsp_fast._io.tables.materials import Consumption, read_materials
from gfjsp_fast._io.tables.references import references
from gfjsp_fast._io.tables.settings import TIME_UNITS, read_settings
from gfjsp_fast._io.tables.sheet import Sheet
from gfjsp_fast._io.tables.table import Clock, Table


def sheets_in_folder(folder: files.PathLike, encoding: str | None) -> list[Sheet]:
    """Read the CSV and TSV files of a folder, but not those that editors and systems hide there."""
    try:
        paths = sorted(Path(folder).iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot read it: {error.strerror}") from None
    return [
        delimited.read(files.read_text(path, encoding), path, headers.fit)
        for path in paths
        if path.suffix.lower() in delimited.SEPARATORS and not path.name.startswith((".", "~$"))
    ]


def read(sheets: Sequence[Sheet], name: str, place: object, start_time: str | None) -> Instance:
    """Build the shop. A `start_time` replaces the one among the settings."""
    tables = tables_in(sheets, place)
    operations = tables["operations"]
    settings = {"name": name} | read_settings(tables["settings"])
    if start_time:
        settings["start_time"] = start_time
    stated = operations.seconds("duration") or operations.seconds("low")
    unit = settings.setdefault("time_unit", TIME_UNITS.get(stated, "h") if stated else "min")
    clock = Clock(unit, parse_start_time(settings.get("start_time")))

    routing = routing_of(operations)
    used = operations.full("machine", operations.names("machine"))
    options = options_of(operations, used, clock)
    if machines := listed_machines(tables["machines"]):
        references(operations, "machine", machines)
    else:
        machines = {machine: {} for machine in dict.fromkeys(used)}
        _warn_of_slips(operations, machines, routing, options)
    add_setups(tables["setups"], machines, clock)
    add_downtime(tables["downtime"], machines, clock)
    for (field, owner), signal in read_signals(tables["signals"], machines, clock).items():
        fields = machines[owner] if owner else settings
        if fields.setdefault(field, signal) is not signal:
            raise InputError(f"{tables['signals'].sheet.place}: {field} is also set to a constant")
    materials = read_materials(tables["materials"])
    consumption = Consumption(tables["consumption"], materials, machines, routing, options)
    jobs = read_jobs(operations, tables["jobs"], routing, options, clock)
    transport = _transport(tables["travel"], settings, clock)
    with within(place):
        shop = Instance(
            [Machine(machine, **fields) for machine, fields in machines.items()],
            [consumption.added_to(job) for job in jobs],
            materials=materials,
            transport=transport,
            **{field: settings[field] for field in SHOP_SETTINGS if field in settings},
        )
    # A version marks tables that were written from a shop, whose spare entries are no slips.
    if "version" not in settings:
        _warn_of_strangers(shop, tables)
    return shop


def _transport(table: Table, settings: dict[str, Any], clock: Clock) -> Transport | None:
    fields = travel_times(table, clock)
    fields |= {field: settings[field] for field in TRANSPORT_SETTINGS if field in settings}
    return Transport(fields.pop("times", {}), **fields) if fields else None


def _warn_of_slips(
    table: Table, machines: Iterable[str], routing: Routing, options: Sequence[Option]
) -> None:
    """Point out what is valid but looks mistyped, where no other table lists the names."""
    for kind, names in (("machines", machines), ("jobs", routing)):
        spellings: dict[str, str] = {}
        for name in names:
            if (other := spellings.setdefault("".join(name.casefold().split()), name)) != name:
                warn(f"{table.sheet.place}: {quoted(other)} and {quoted(name)} are two {kind}")
                break
    for rows in (rows for route in routing.values() for rows in route.values()):
        if len({options[index].machine for index in rows}) < len(rows):
            seen: dict[Option, int] = {}
            for index in rows:
                if (first := seen.setdefault(options[index], index)) != index:
                    warn(str(table.error(index, f"it repeats row {table.row_numbers[first]}")))
                    return


def _warn_of_strangers(shop: Instance, tables: dict[str, Table]) -> None:
    """Point out a setup or a travel time that can never apply, as a misspelt name leaves it."""
    if not tables["setups"] and not tables["travel"]:
        return
    families = {
        step.family or job.family or job.name for job in shop.jobs for step in job.operations
    } | {machine.initial_family for machine in shop.machines if machine.initial_family}
    ends = (shop.transport.origin, shop.transport.destination) if shop.transport else ()
    places = {machine.name for machine in shop.machines} | set(filter(None, ends))
    for table, known, what in (
        (tables["setups"], families, "the family of any operation"),
        (tables["travel"], places, "a machine, or the origin or destination of the settings"),
    ):
        for index, pair in enumerate(zip(table.names("from"), table.names("to"), strict=True)):
            if name := next((name for name in pair if name and name not in known), None):
                cause = f"{quoted(name)} is not {what}.{suggestion(name, known)}"
                warn(str(table.error(index, cause)))
                break
