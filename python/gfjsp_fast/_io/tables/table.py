"""A sheet under its header: whole columns as names, numbers or times, with errors by row."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from itertools import zip_longest
from typing import NamedTuple, Self, TypeVar, cast

from gfjsp_fast._errors import InputError, suggestion
from gfjsp_fast._instance import TimeUnit
from gfjsp_fast._io import dates, units
from gfjsp_fast._io.messages import listed, quoted, warn
from gfjsp_fast._io.tables import headers, names
from gfjsp_fast._io.tables.layouts import Column, Layout
from gfjsp_fast._io.tables.sheet import Sheet, is_blank

T = TypeVar("T")

_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]{1,8})")
_STOPWATCH = re.compile(r"(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_LARGEST = 1e18
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class Clock(NamedTuple):
    """A shop's time unit, and the date of its time 0 if it has one."""

    unit: TimeUnit = "min"
    start: datetime | None = None


class Table:
    """Rows of a sheet, addressed by column name and by index from 0."""

    def __init__(
        self,
        sheet: Sheet,
        titles: Sequence[str],
        rows: Mapping[int, Sequence[str]],
        columns: Mapping[str, Column],
    ) -> None:
        """Put `rows`, keyed by their number in the file, under the `columns` that `titles` name."""
        self.sheet, self.row_numbers = sheet, list(rows)
        self._columns, self._titles = columns, titles
        self._cells = list(zip_longest(*rows.values(), fillvalue=""))
        self._cells += [("",) * len(rows)] * (len(titles) - len(self._cells))
        self._matches: dict[str, headers.Match] = {}
        for match in sorted(headers.matches(titles, columns), key=lambda match: match.rank):
            self._adopt(match)
        self._account_for_the_rest()

    @classmethod
    def under_header(cls, sheet: Sheet, layout: Layout) -> Self:
        """Find the header, and take the rows below it that are not empty, remarks or repeats."""
        top, found = headers.find(sheet, layout)
        if lacking := headers.missing(found, layout):
            seen = ", ".join(quoted(title) for title in sheet.rows[top][:12]) if found else ""
            has = f"; row {top + 1} has {seen}" if seen else ""
            raise InputError(f"{sheet.place}: no column is headed {listed(lacking, 'or')}{has}")
        titles = sheet.rows[top]
        rows = {
            number: row
            for number, row in enumerate(sheet.rows[top + 1 :], top + 2)
            if (text := "".join(row).strip())
            and row != titles
            and not (text[0] == "#" and text == row[0].strip())
        }
        # A machine may well be called "h", so a row of units must leave the first column empty.
        below = rows.get(top + 2)
        if below and is_blank(below[0]) and (joined := headers.with_units(titles, below)):
            titles = joined
            del rows[top + 2]
        return cls(sheet, titles, rows, layout.columns)

    def _adopt(self, match: headers.Match) -> None:
        title = quoted(self._titles[match.position].strip())
        chosen = self._matches.setdefault(match.column, match)
        if chosen is match and match.factor is None:
            raise InputError(
                f"{self.sheet.place}: {title} has the unit {quoted(match.unit)}, which is not a "
                f"known unit of {self._columns[match.column].quantity}"
            )
        if chosen is not match and chosen.rank == match.rank:
            raise InputError(
                f"{self.sheet.place}: two columns, as {title}, give the {match.column}"
            )

    def _account_for_the_rest(self) -> None:
        used = {match.position for match in self._matches.values()}
        last_titled = max((k for k, title in enumerate(self._titles) if title.strip()), default=0)
        unused = []
        for position, cells in enumerate(self._cells):
            filled = (index for index, cell in enumerate(cells) if cell.strip())
            if position in used or (index := next(filled, None)) is None:
                continue
            if position >= len(self._titles) > last_titled and self.sheet.point != "decimal":
                cause = "stands beyond the last column; does a cell before it hold the separator?"
                raise self.error(index, f"{quoted(cells[index])} {cause}")
            unused.append([*self._titles[position:], ""][0].strip() or f"column {position + 1}")
        if unused:
            hint = suggestion(unused[0], self._columns.keys() - self._matches.keys())
            verb = "are" if len(unused) > 1 else "is"
            warn(f"{self.sheet.place}: {listed(map(quoted, unused))} {verb} not used.{hint}")

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, column: str) -> bool:
        return column in self._matches

    def present(self) -> list[str]:
        """Return the columns that the table has."""
        return list(self._matches)

    def error(self, index: int, cause: str) -> InputError:
        """Make an error that names a row as the file numbers it."""
        return InputError(f"{self.sheet.place}, row {self.row_numbers[index]}: {cause}")

    def seconds(self, column: str) -> float | None:
        """Return the length of the time unit that a column's title names."""
        match = self._matches.get(column)
        return match.factor if match and match.unit else None

    def values(self, column: str, parse: Callable[[str], T | None]) -> list[T | None]:
        """Parse a column, each distinct cell once. A column that is absent is all None."""
        if column not in self:
            return [None] * len(self)
        cells = self._cells[self._matches[column].position]
        parsed: dict[str, T | None] = dict.fromkeys(cells)
        for cell in parsed:
            try:
                parsed[cell] = parse(cell)
            except InputError as error:
                cause = f"{column} {quoted(cell.strip())} {error}"
                raise self.error(cells.index(cell), cause) from None
        return list(map(parsed.__getitem__, cells))

    def full(self, column: str, values: list[T | None]) -> list[T]:
        """Refuse a column that has an empty cell."""
        if None in values:
            index = values.index(None)
            cell = self.values(column, str.strip)[index]
            cause = f"{quoted(cell)} is not a number" if cell else "is empty"
            raise self.error(index, f"{column} {cause}")
        return cast("list[T]", values)

    def names(self, column: str) -> list[str | None]:
        """Read a column of names."""
        return self.values(column, names.from_cell)

    def numbers(self, column: str, *, signed: bool = False) -> list[float | None]:
        """Read a column of numbers, in the model's units."""
        return self.values(column, lambda cell: self._number(column, cell, 1, signed=signed))

    def times(self, column: str, clock: Clock, *, dated: bool = False) -> list[float | None]:
        """Read a column of times in the shop's unit. If `dated`, a cell may be a date instead."""
        unit = units.seconds_in(clock.unit)

        def parse(cell: str) -> float | None:
            if dated and dates.is_date(cell):
                if not (moment := dates.parse(cell, self.sheet.date_order)):
                    raise InputError("has day and month in another order than the other dates")
                return round(_seconds_after(clock.start, moment) / unit, 6)
            if watch := _STOPWATCH.fullmatch(cell.strip()):
                hours, minutes, seconds = map(float, watch.groups())
                return units.scaled(3600 * hours + 60 * minutes + seconds, 1, unit)
            return self._number(column, cell, unit, signed=False)

        times = self.values(column, parse)
        if dated and clock.start and column in self and not self._matches[column].unit:
            self._warn_of_serial_dates(column, clock.start)
        return times

    def _warn_of_serial_dates(self, column: str, start: datetime) -> None:
        """Point out a column of day counts, which is how a date looks without its format."""
        cells = {cell.strip() for cell in self._cells[self._matches[column].position]} - {""}
        today = (start.date() - _SPREADSHEET_EPOCH).days
        days = (self.sheet.number(cell) or 0 for cell in cells)
        if cells and all(today <= day < today + 366 for day in days):
            warn(
                f"{self.sheet.place}: {column} {quoted(min(cells))} is read as a time, but looks "
                "like a spreadsheet's number for a date. Format the column as dates, or else put "
                "the time unit in its title"
            )

    def _number(self, column: str, cell: str, unit: float, *, signed: bool) -> float | None:
        match, quantity = self._matches[column], self._columns[column].quantity
        factor = match.factor if match.unit else unit
        if (value := self.sheet.number(cell)) is None:
            if is_blank(cell):
                return None
            if quantity and (own := _WITH_UNIT.fullmatch(cell.strip())):
                value, factor = self.sheet.number(own[1]), units.factor(own[2], quantity)
        if value is None or factor is None:
            raise InputError("is not a number")
        if abs(value) > _LARGEST:
            raise InputError(f"is beyond the limit of {_LARGEST:g}")
        if value < 0 and not signed:
            raise InputError("is negative")
        return units.scaled(value, factor, unit)


def _seconds_after(start: datetime | None, moment: datetime) -> float:
    if start is None:
        raise InputError("is a date, so the shop needs a start: give --start-time")
    if start.tzinfo is None or moment.tzinfo is None:
        start, moment = start.replace(tzinfo=None), moment.replace(tzinfo=None)
    if moment < start:
        raise InputError(f"is before the shop's start, {start:%Y-%m-%d %H:%M}; write 0 instead")
    return (moment - start).total_seconds()
