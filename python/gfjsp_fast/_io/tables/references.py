"""Names that one table lists and another refers to."""

from collections.abc import Collection, Sequence
from typing import Any

from gfjsp_fast._errors import suggestion
from gfjsp_fast._io.messages import quoted
from gfjsp_fast._io.tables.table import Table


def keyed(table: Table, key: str, **columns: Sequence[object]) -> dict[str, dict[str, Any]]:
    """Return the filled cells of each row under the row's name, which must be unique."""
    rows: dict[str, dict[str, Any]] = {}
    for index, name in enumerate(table.full(key, table.names(key))):
        if name in rows:
            raise table.error(index, f"{key} {quoted(name)} is listed a second time")
        rows[name] = {c: cells[index] for c, cells in columns.items() if cells[index] is not None}
    return rows


def references(table: Table, column: str, known: Collection[str]) -> list[str | None]:
    """Read a column of names, each of which must be among the `known`."""
    given = table.names(column)
    for name in dict.fromkeys(given):
        if name is not None and name not in known:
            cause = f"{column} {quoted(name)} is not listed.{suggestion(name, known)}"
            raise table.error(given.index(name), cause)
    return given
