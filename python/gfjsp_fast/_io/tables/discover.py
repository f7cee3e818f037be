"""Telling which sheet or file holds which table."""

import re
from collections.abc import Sequence

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.messages import listed, quoted, warn
from gfjsp_fast._io.tables import headers
from gfjsp_fast._io.tables.layouts import LAYOUTS
from gfjsp_fast._io.tables.sheet import Sheet
from gfjsp_fast._io.tables.table import Table


def tables_in(sheets: Sequence[Sheet], place: object) -> dict[str, Table]:
    """Return every table, empty where there is none.

    The operations are known by their columns, and the other tables by a word in their name.
    """
    filled = [sheet for sheet in sheets if any(any(map(str.strip, row)) for row in sheet.rows)]
    chosen = {"operations": _operations(filled, place)}
    for sheet in filled:
        if sheet is chosen["operations"]:
            continue
        kinds = [kind for kind in _kinds(sheet) if kind != "operations"]
        if not kinds:
            warn(f"{sheet.place} is not used. The tables are called {listed(LAYOUTS)}")
        elif (other := chosen.setdefault(kinds[0], sheet)) is not sheet:
            both = f"{quoted(other.name)} and {quoted(sheet.name)}"
            raise InputError(f"{place}: both {both} are named as the {kinds[0]} table")
    nothing = Sheet("", str(place), [], "decimal")
    return {
        kind: _table(chosen[kind], kind) if kind in chosen else Table(nothing, [], {}, {})
        for kind in LAYOUTS
    }


def _kinds(sheet: Sheet) -> list[str]:
    """Return the tables that a name suggests, by its last word first: "machine downtime"."""
    words = re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", sheet.name).casefold())
    return [k for word in reversed(words) for k in LAYOUTS if word in LAYOUTS[k].titles.split()]


def _operations(sheets: Sequence[Sheet], place: object) -> Sheet:
    if not sheets:
        raise InputError(f"{place}: it holds no table")
    layout = LAYOUTS["operations"]
    lacking = [len(headers.missing(headers.find(sheet, layout)[1], layout)) for sheet in sheets]
    nearest = [sheet for sheet, n in zip(sheets, lacking, strict=True) if n == min(lacking)]
    nearest = [sheet for sheet in nearest if "operations" in _kinds(sheet)] or nearest
    if len(nearest) > 1 and not min(lacking):
        both = listed(quoted(sheet.name) for sheet in nearest)
        raise InputError(f'{place}: {both} each list operations; call only one "operations"')
    return nearest[0]


def _table(sheet: Sheet, kind: str) -> Table:
    layout = LAYOUTS[kind]
    is_listed = not headers.missing(headers.find(sheet, layout)[1], layout)
    if kind in ("setups", "travel") and not is_listed and (matrix := _matrix(sheet, kind)):
        return matrix
    return Table.under_header(sheet, layout)


def _matrix(sheet: Sheet, kind: str) -> Table | None:
    """Read a matrix whose rows are "from" and whose columns are "to", if the sheet is one."""
    rows = {n: row for n, row in enumerate(sheet.rows, 1) if any(map(str.strip, row[1:]))}
    if not rows:
        return None
    corner, *targets = rows.pop(min(rows))
    if {row[0].strip() for row in rows.values()}.isdisjoint(map(str.strip, targets)):
        return None
    cells = [
        (number, [row[0], [*targets[position:], ""][0], cell])
        for number, row in rows.items()
        for position, cell in enumerate(row[1:])
        if cell.strip(" -")
    ]
    unit = re.search(r"[(\[].*[)\]]", corner)
    titles = ["from", "to", f"time {unit[0] if unit else ''}"]
    table = Table(sheet, titles, dict(enumerate(row for _, row in cells)), LAYOUTS[kind].columns)
    table.row_numbers = [number for number, _ in cells]
    return table
