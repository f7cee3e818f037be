"""A shop from its tables."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from gfjsp_fast._errors import InputError, suggestion, within
from gfjsp_fast._instance import Instance, Machine, Option, OwnJobs, Transport, parse_start_time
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

# Each is compared with every known name.
_MOST_STRANGERS = 20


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
    settings: dict[str, Any] = {"name": name} | read_settings(tables["settings"])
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
            OwnJobs(map(consumption.added_to, jobs)),
            materials=materials,
            transport=transport,
            **{field: settings[field] for field in SHOP_SETTINGS if field in settings},
        )
    _warn_of_strangers(shop, tables, exported="version" in settings)
    return shop


def _transport(table: Table, settings: dict[str, Any], clock: Clock) -> Transport | None:
    fields = travel_times(table, clock)
    fields |= {field: settings[field] for field in TRANSPORT_SETTINGS if field in settings}
    return Transport(fields.pop("times", {}), **fields) if fields else None


def _warn_of_slips(
    table: Table, machines: Iterable[str], routing: Routing, options: Sequence[Option]
) -> None:
    """Point out what is valid but looks mistyped, where no other table lists the names."""
    families = filter(None, dict.fromkeys(table.names("family")))
    for kind, names in (("machines", machines), ("jobs", routing), ("families", families)):
        spellings: dict[str, str] = {}
        for name in names:
            key = "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
            if (other := spellings.setdefault(key, name)) != name:
                warn(f"{table.sheet.place}: {quoted(other)} and {quoted(name)} are two {kind}")
                break
    for rows in (rows for route in routing.values() for rows in route.values()):
        if len({options[index].machine for index in rows}) < len(rows):
            seen: dict[Option, int] = {}
            for index in rows:
                if (first := seen.setdefault(options[index], index)) != index:
                    warn(str(table.error(index, f"it repeats row {table.row_numbers[first]}")))
                    return


def _warn_of_strangers(shop: Instance, tables: dict[str, Table], *, exported: bool) -> None:
    """Point out a setup or a travel time that can never apply, as a misspelt name leaves it.

    Tables that were `exported` from a shop may have spare entries, so there only near misses count.
    """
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
        pairs = enumerate(zip(table.names("from"), table.names("to"), strict=True))
        strangers: dict[str, int] = {}
        for index, name in ((k, n) for k, pair in pairs for n in pair if n and n not in known):
            strangers.setdefault(name, index)
        for name, index in islice(strangers.items(), _MOST_STRANGERS):
            if (hint := suggestion(name, known)) or not exported:
                warn(str(table.error(index, f"{quoted(name)} is not {what}.{hint}")))
                break
