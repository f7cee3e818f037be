"""Times in a running shop as people give them: the time now, and a table of actual starts."""

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance, parse_start_time
from gfjsp_fast._io import files
from gfjsp_fast._io.files import PathLike
from gfjsp_fast._io.tables import delimited, headers
from gfjsp_fast._io.tables.layouts import LAYOUTS, Column, Layout
from gfjsp_fast._io.tables.sheet import Sheet
from gfjsp_fast._io.tables.table import Clock, Table

_START = Column("actualstart started starttime", "time")
_NAMED = {name: LAYOUTS["operations"].columns[name] for name in ("job", "operation")}
_LAYOUT = Layout("", "job operation start", _NAMED | {"start": _START})


def moment(shop: Instance, text: str) -> float:
    """Read a number in the shop's unit, a number with a unit of its own, or a date and time."""
    table = Table(Sheet("", "", [[text]], "likely"), ["start"], {1: [text]}, {"start": _START})
    try:
        [time] = table.times("start", _clock(shop), dated=True)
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
    times = table.times("start", _clock(shop), dated=True)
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


def _clock(shop: Instance) -> Clock:
    return Clock(shop.time_unit, parse_start_time(shop.start_time))
