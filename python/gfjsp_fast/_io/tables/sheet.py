"""Cells as a file holds them, and the numbers that they spell."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gfjsp_fast._errors import InputError
from gfjsp_fast._io import dates
from gfjsp_fast._io.limits import MAX_CELLS

_GROUP = r"[ '’\xa0\u202f\u2009]"  # noqa: RUF001
_EXPONENT = r"(?:[eE][+-]?\d+)?"
_SPELLINGS = {
    point: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:{_GROUP}|[{other}])\d{{3}})+)(?:[{point}]\d*)?"
        rf"|[{point}]\d+){_EXPONENT}",
        re.ASCII,
    )
    for point, other in (".,", ",.")
}
# The minus sign, and the full-width digits and signs of East Asian keyboards.
_ASCII_FORMS = {0x2212: "-"} | {0xFEE0 + ord(sign): sign for sign in "0123456789+-.,"}
_BLANKS = {"", "-", "\u2013", "\u2014", "n/a", "n/e", "na", "nan", "null", "none"}


def is_blank(cell: str) -> bool:
    """Whether a cell says that there is no number."""
    return cell.strip().lower() in _BLANKS


@dataclass
class Sheet:
    """A CSV file or one sheet of a workbook, as text. Row n of the file is ``rows[n - 1]``.

    `point` says what the point of "1.234" is: ``"decimal"`` in a workbook, which stores numbers
    itself; ``"doubtful"`` between semicolons, which go with decimal commas; else ``"likely"``.
    """

    name: str
    place: str
    rows: list[list[str]]
    point: Literal["decimal", "likely", "doubtful"]

    def __post_init__(self) -> None:
        # Rows are padded to the longest, so a small file could fill the memory.
        height, width = sum(map(bool, self.rows)), max(map(len, self.rows), default=0)
        if height * width > MAX_CELLS:
            size = f"{height:,} rows and {width:,} columns"
            raise InputError(f"{self.place}: it has {size}; the limit is {MAX_CELLS:,} cells")

    @cached_property
    def date_order(self) -> dates.Order | None:
        """Whether day or month comes first, if any date on the sheet settles it."""
        return dates.order_of(dict.fromkeys(cell for row in self.rows for cell in row))

    def number(self, cell: str) -> float | None:
        """Read a number with either decimal mark, or return None if the cell is not one.

        Raises
        ------
        InputError
            If the mark could also group thousands, and no other cell settles it.
        """
        cell = cell.strip().translate(_ASCII_FORMS)
        marks = _marks(cell)
        if len(marks) > 1 and ("." in cell or "," in cell):
            marks = self._settled(cell)
        if not marks:
            return None
        other = "," if marks[0] == "." else r"\."
        return float(re.sub(f"{_GROUP}|{other}", "", cell).replace(",", "."))

    def _settled(self, cell: str) -> str:
        if "." in cell and self.point == "decimal":
            return "."
        if len(self._marks_in_use) == 1:
            return self._marks_in_use
        if "." in cell and self.point == "likely":
            return "."
        whole, decimal = re.sub("[.,]", "", cell), cell.replace(",", ".")
        raise InputError(f"could be {whole} or {decimal}; write {whole} or {cell}0")

    @cached_property
    def _marks_in_use(self) -> str:
        found = {_marks(cell.strip()) for cell in {cell for row in self.rows for cell in row}}
        return "".join(mark for mark in ".," if mark in found)


def _marks(cell: str) -> str:
    """Return the decimal marks under which a cell is a number."""
    return "".join(mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(cell))
