"""The makespan bounds that come with a benchmark."""

import csv
from pathlib import Path

import msgspec

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import files
from gfjsp_fast._io.messages import warn
from gfjsp_fast._records import Record

# Kept beside an instance's fields, not among them: a changed copy is another shop, without bounds.
_ATTRIBUTE = "_published"


class Published(Record, frozen=True):
    """Bounds on a benchmark's makespan, and the file they come from.

    No schedule is shorter than `lower`, and the best known one takes `upper`.
    """

    lower: float | None
    upper: float | None
    source: str


class _Bounds(msgspec.Struct):
    lower: float | None = None
    upper: float | None = None


class _Entry(msgspec.Struct):
    path: str
    optimum: float | None = None
    bounds: _Bounds | None = None


def attach(shop: Instance, bounds: Published | None) -> None:
    """Record the bounds of a shop that was read by its name."""
    vars(shop)[_ATTRIBUTE] = bounds


def published_for(shop: Instance) -> Published | None:
    """Return the bounds of a shop that was read by its name."""
    bounds: Published | None = vars(shop).get(_ATTRIBUTE)
    return bounds


def beside(path: Path, root: Path) -> Published | None:
    """Look for a shop's bounds in each folder from its own up to `root`."""
    for folder in (folder for folder in path.parents if folder.is_relative_to(root)):
        inside = path.relative_to(folder)
        table, index = folder / "best-known.csv", folder / "instances.json"
        if found := _in_table(table, inside.with_suffix("").as_posix(), _source(table, root)):
            return found
        if found := in_index(index, inside.as_posix(), _source(index, root)):
            return found
    return None


def _source(file: Path, root: Path) -> str:
    return f"{file.relative_to(root).as_posix()} in GFJSP_DATA"


def _in_table(table: Path, shop: str, source: str) -> Published | None:
    if not table.is_file():
        return None

    def bound(row: dict[str, str], *titles: str) -> float | None:
        return next((float(row[title]) for title in titles if row.get(title)), None)

    try:
        for row in csv.DictReader(files.read_text(table).splitlines()):
            if row["shop"] == shop:
                lower = bound(row, "lower", "makespan_lower_bound")
                return Published(lower, bound(row, "upper", "makespan_best_known"), source)
    except (KeyError, ValueError, csv.Error):
        warn(f"{table}: it gives no bounds; it needs the columns shop, lower and upper")
    return None


def in_index(index: Path, path: str, source: str) -> Published | None:
    """Look a shop's file up in an ``instances.json``."""
    if not index.is_file():
        return None
    try:
        entries = msgspec.json.decode(files.read_bytes(index), type=list[_Entry])
    except (msgspec.DecodeError, InputError, RecursionError, UnicodeError) as error:
        warn(f"{index}: it gives no bounds: {error}")
        return None
    for entry in entries:
        if entry.path == path and entry.optimum is not None:
            return Published(entry.optimum, entry.optimum, source)
        if entry.path == path and entry.bounds:
            return Published(entry.bounds.lower, entry.bounds.upper, source)
    return None
