"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from gfjsp_fast._errors import InputError
from gfjsp_fast._io import limits
from gfjsp_fast._io.messages import quoted
from gfjsp_fast._io.tables.delimited import Cell, Rows
from gfjsp_fast._io.tables.names import FORMULA_SIGNS
from gfjsp_fast._io.tables.sheet import Sheet

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# A formula that no spreadsheet has calculated: it has no value, or an empty one that is not text.
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def is_workbook(data: bytes) -> bool:
    """Whether a file begins as spreadsheets do."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def read(data: bytes, place: object) -> list[Sheet]:
    """Return every sheet, with each formula's last value."""
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{place}: it is an .xls file or has a password; save it as plain .xlsx")
    try:
        _inspect(data, place)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it would not save again.
            warnings.simplefilter("ignore")
            return list(_sheets(data, place))
    except InputError:
        raise
    except Exception as error:  # A damaged file fails anywhere in zipfile, expat or openpyxl.
        cause = quoted(str(error).partition("\n")[0])
        raise InputError(f"{place}: it is not a sound .xlsx workbook: {cause}") from None


def _inspect(data: bytes, place: object) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member declares.
        size = sum(member.file_size for member in archive.infolist())
        if size > limits.MAX_UNPACKED_BYTES:
            limit = f"the limit is {limits.MAX_UNPACKED_BYTES >> 20} MiB"
            raise InputError(f"{place}: it unpacks to {size >> 20} MiB; {limit}")
        for name in archive.namelist():
            if "worksheets/" in name and (formula := _UNCALCULATED.search(archive.read(name))):
                raise InputError(
                    f"{place}, cell {formula[1].decode()} of {name.rpartition('/')[2]}: its "
                    "formula has no value yet; open the workbook in a spreadsheet and save it"
                )


def _sheets(data: bytes, place: object) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    cells = 0
    for sheet in book.worksheets:
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
        rows: list[list[str]] = []
        for row in sheet.iter_rows(values_only=True):
            cells += len(row)
            if cells > limits.MAX_CELLS or len(rows) == limits.MAX_SHEET_ROWS:
                limit = f"{limits.MAX_CELLS:,} cells, or {limits.MAX_SHEET_ROWS:,} rows in a sheet"
                raise InputError(f"{place}: it is beyond the limit of {limit}")
            rows.append(texts := list(map(_text, row)))
            while texts and not texts[-1]:
                texts.pop()
        yield Sheet(sheet.title, f"{place}, sheet {quoted(sheet.title)}", rows, "decimal")


def _text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def write(tables: Mapping[str, Rows], place: object) -> bytes:
    """Write each table as a sheet, under its header."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    _require_room(tables, place)
    book = Workbook(write_only=True)
    for name, (header, *rows) in tables.items():
        sheet: Any = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for column, cells in enumerate(zip(header, *rows[:100], strict=True), 1):
            width = max(len(str(cell)) for cell in cells) + 3
            sheet.column_dimensions[get_column_letter(column)].width = min(width, 40)
        titles = [_typed(sheet, str(title), "s") for title in header]
        for title in titles:
            title.font = Font(bold=True)
        sheet.append(titles)
        for row in rows:
            sheet.append([_stored(sheet, cell) for cell in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _require_room(tables: Mapping[str, Rows], place: object) -> None:
    for name, rows in tables.items():
        longest = max(len(cell) for row in rows for cell in row if isinstance(cell, str))
        if len(rows) > limits.MAX_SHEET_ROWS or longest > limits.MAX_CELL_CHARACTERS:
            raise InputError(
                f"{place}: the {name} table does not fit Excel's {limits.MAX_SHEET_ROWS:,} rows "
                f"and {limits.MAX_CELL_CHARACTERS:,} characters in a cell; write CSV or JSON"
            )


def _stored(sheet: Any, cell: Cell) -> object:
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    if isinstance(cell, float) and float(f"{cell:.16g}") != cell:
        # openpyxl writes 16 digits, and this number needs 17.
        return _typed(sheet, repr(cell), "n")
    if not isinstance(cell, str):
        return cell
    text = _CONTROL.sub("\ufffd", cell)
    if not text.startswith((*FORMULA_SIGNS, "#")):
        return text
    guarded = _typed(sheet, text, "s")
    guarded.quotePrefix = True
    return guarded


def _typed(sheet: Any, text: str, data_type: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell: Any = WriteOnlyCell(sheet, text)
    cell.data_type = data_type
    return cell
