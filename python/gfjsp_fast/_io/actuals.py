"""Times in a running shop as people give them: the time now, and a table of actual starts."""

import datetime
import re

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance, parse_start_time
from gfjsp_fast._io import files
from gfjsp_fast._io.files import PathLike
from gfjsp_fast._io.tables import delimited, headers
from gfjsp_fast._io.tables.layouts import LAYOUTS, Column, Layout
from gfjsp_fast._io.tables.sheet import Sheet
from gfjsp_fast._io.tables.table import Clock, Table

_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d(:\d\d)?")
# Beside a column of actual starts, one named "start" holds the planned ones.
_START = Column("started start starttime", "time")
_NAMED = {name: LAYOUTS["operations"].columns[name] for name in ("job", "operation")}
_LAYOUT = Layout("", "job operation actual_start", _NAMED | {"actual_start": _START})


def moment(shop: Instance, text: str) -> float:
    """Read a number in the shop's unit, a number with a unit of its own, or a date and time."""
    sheet = Sheet("", "", [[text]], "likely")
    table = Table(sheet, ["start"], {1: [text]}, {"actual_start": _START})
    try:
        [time] = _times(table, shop)
    except InputError as error:
        raise InputError(f'"{text}"' + str(error).partition(text + '"')[2]) from None
    if time is None:
        raise InputError(f'"{text}" is not a time')
    return time


def read_starts(shop: Instance, path: PathLike) -> dict[tuple[str, int], float]:
    """Read a CSV file with the columns job, operation and start. An empty start means not yet."""
    sheet = delimited.read(files.read_text(path), path, _fit)
    table = Table.under_header(sheet, _LAYOUT)
    starts: dict[tuple[str, int], float] = {}
    columns = table.names("job"), table.numbers("operation")
    times = _times(table, shop)
    for row, job, operation, start in zip(table.row_numbers, *columns, times, strict=True):
        if not job or operation is None or not operation.is_integer():
            raise InputError(f"{path}, row {row}: give a job, and its operation's number from 0")
        if start is not None and starts.setdefault((job, int(operation)), start) != start:
            raise InputError(
                f'{path}, row {row}: job "{job}", operation {operation:g} starts twice'
            )
    return starts


def _fit(row: list[str]) -> int:
    return len(headers.matches(row, _LAYOUT.columns))


def _times(table: Table, shop: Instance) -> list[float | None]:
    start = parse_start_time(shop.start_time)

    def require_plain(cell: str) -> None:
        if start and start.time() != datetime.time.min and _TIME_OF_DAY.fullmatch(cell.strip()):
            raise InputError(
                "could be a time of day or a length of time; "
                f'add the date, as in "{start:%Y-%m-%d} {cell.strip()}"'
            )

    table.values("actual_start", require_plain)
    return table.times("actual_start", Clock(shop.time_unit, start), dated=True)
