"""Finding the times and one column of values in a downloaded file."""

import re
from datetime import UTC, datetime
from typing import Literal, TypeAlias

from gfjsp_fast._errors import InputError
from gfjsp_fast._io import dates, encodings, files, units
from gfjsp_fast._io.grid.series import Entry, Series
from gfjsp_fast._io.limits import ROWS_ABOVE_HEADER
from gfjsp_fast._io.messages import quoted, warn
from gfjsp_fast._io.tables import delimited, workbook
from gfjsp_fast._io.tables.sheet import Sheet, is_blank

Kind: TypeAlias = Literal["price", "intensity"]
Rows: TypeAlias = dict[int, list[str]]

_FLAGS = {"price": "--price-column", "intensity": "--carbon-column"}
_EXAMPLES = {"price": "Price (EUR/MWh)", "intensity": "Intensity (gCO2/kWh)"}
_NUMBER = re.compile(r"[-+\u2212]?[\d.,' ]*\d(?:[eE][-+]?\d+)?")
_END = re.compile(r"\b(?:to|end|until|bis|ende)\b")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?", re.IGNORECASE)


def read_series(
    path: files.PathLike, kind: Kind, wanted: str | int | None, encoding: str | None
) -> Series:
    """Read prices per kWh or intensities in kg/kWh. `wanted` is part of a title, or a number."""
    sheet = _sheet(path, encoding)
    texts = ("".join(row).strip() for row in sheet.rows)
    rows = {n: sheet.rows[n - 1] for n, text in enumerate(texts, 1) if text and text[0] != "#"}
    top = list(rows)[:ROWS_ABOVE_HEADER]
    first = next((n for n in top if _is_dated(rows[n])), None)
    if first is None:
        raise InputError(f"{sheet.place}: no row has a date, as 2026-03-02 06:00, and a value")
    if first == top[0]:
        raise InputError(f'{sheet.place}: it needs a header with the unit, as "{_EXAMPLES[kind]}"')
    above = [rows.pop(n) for n in top if n < first]
    titles = _titles(above, len(rows[first]))
    rows = {n: row for n, row in rows.items() if row != above[-1]}
    for number, row in rows.items():
        if any(map(str.strip, row[max(map(len, above)) :])) and sheet.point != "decimal":
            raise InputError(f"{sheet.place}, row {number}: it has more cells than the header")
        row += [""] * (len(titles) - len(row))
    when = _start_column(rows[first], titles)
    column = _choose(sheet, rows, titles, kind, wanted)
    factor = units.factor(titles[column], kind)
    if factor is None:
        raise InputError(
            f"{sheet.place}: {quoted(titles[column])} names no unit of {kind}; "
            f'put one in its title, as "{_EXAMPLES[kind]}"'
        )
    moments = _moments(sheet, rows, when, in_utc=bool(re.search("UTC|GMT", titles[when].upper())))
    entries = [
        Entry(number, moment, _value(sheet, number, row[column], factor, kind))
        for (number, row), moment in zip(rows.items(), moments, strict=True)
    ]
    return Series.of(entries, sheet.place)


def _sheet(path: files.PathLike, encoding: str | None) -> Sheet:
    data = files.read_bytes(path)
    if not workbook.is_workbook(data):
        return delimited.read(encodings.decode(data, path, encoding), path, _is_dated)
    for sheet in workbook.read(data, path):
        if any(map(_is_dated, sheet.rows[:ROWS_ABOVE_HEADER])):
            return sheet
    raise InputError(f"{path}: no sheet has rows with a date and a value")


def _start_of(cell: str) -> str:
    """Take the start of a period written in one cell, as "00:00 - 01:00"."""
    return re.split(" [-\u2013] ", cell.strip())[0]


def _is_dated(row: list[str]) -> bool:
    """Whether a row has both a date and a value, or the mark of a missing one."""
    cells = [cell.strip() for cell in row[:200] if cell]
    rest = [cell for cell in cells if not dates.is_date(_start_of(cell))]
    return len(rest) < len(cells) and any(is_blank(c) or _NUMBER.fullmatch(c) for c in rest)


def _start_column(row: list[str], titles: list[str]) -> int:
    """Find the first column of dates whose title does not call it the end of a period."""
    dated = [k for k, cell in enumerate(row) if dates.is_date(_start_of(cell))]
    return min(dated, key=lambda k: bool(_END.search(titles[k].lower().replace("_", " "))))


def _titles(above: list[list[str]], width: int) -> list[str]:
    """Return the last row above the data, joined to the one before if units have their own row."""
    has_two = len(above) > 1 and not above[-1][0].strip() and sum(map(bool, above[-2])) > 1
    header = above[-2:] if has_two else above[-1:]
    width = max(width, *map(len, header))
    return [
        " ".join("".join(row[k : k + 1]).strip() for row in header).strip() for k in range(width)
    ]


def _choose(
    sheet: Sheet, rows: Rows, titles: list[str], kind: Kind, wanted: str | int | None
) -> int:
    def holds_numbers(column: int) -> bool:
        cells = (row[column].strip() for row in rows.values())
        return any(_NUMBER.fullmatch(cell) and not dates.is_date(cell) for cell in cells)

    numeric = [column for column in range(len(titles)) if holds_numbers(column)]
    if not numeric:
        raise InputError(f"{sheet.place}: no column holds numbers")
    if wanted is None:
        found = [column for column in numeric if units.factor(titles[column], kind)] or numeric[:1]
        if len(found) > 1:
            warn(
                f"{sheet.place}: using {quoted(titles[found[0]])}, the first of {len(found)} "
                f"columns; {_FLAGS[kind]} chooses another"
            )
        return found[0]
    found = _named(titles, str(wanted).strip().casefold())
    if len(found) == 1 and found[0] in numeric:
        return found[0]
    problem = "has no values" if len(found) == 1 else f"fits {len(found) or 'no'} columns"
    choices = ", ".join(f"{k + 1} {quoted(titles[k])}" for k in (found if found[1:] else numeric))
    raise InputError(f'{sheet.place}: {_FLAGS[kind]} "{wanted}" {problem}. Choose from: {choices}')


def _named(titles: list[str], wanted: str) -> list[int]:
    folded = dict(enumerate(title.casefold() for title in titles))
    return (
        [k for k, title in folded.items() if wanted in (title, str(k + 1))]
        or [k for k, title in folded.items() if title.startswith(wanted)]
        or [k for k, title in folded.items() if wanted in title]
    )


def _moments(sheet: Sheet, rows: Rows, when: int, *, in_utc: bool) -> list[datetime]:
    texts = {}
    for number, row in rows.items():
        day, time = _start_of(row[when]), _start_of("".join(row[when + 1 : when + 2]))
        whole_day = day.removesuffix("T00:00:00")
        is_split = ":" not in whole_day and _TIME_OF_DAY.fullmatch(time)
        texts[number] = f"{whole_day} {time}" if is_split else day
    order = dates.order_of(texts.values()) or _order_by_span(list(texts.values()))
    moments = []
    for number, text in texts.items():
        try:
            if not (moment := dates.parse(text, order)) or not 1900 < moment.year < 3000:
                raise InputError("is not a date and time")
        except InputError as error:
            raise InputError(f"{sheet.place}, row {number}: {quoted(text)} {error}") from None
        moments.append(moment.replace(tzinfo=UTC) if in_utc and not moment.tzinfo else moment)
    return moments


def _order_by_span(texts: list[str]) -> dates.Order | None:
    """Settle 01/02 to 07/02 as a week rather than half a year, if a day has several rows."""
    orders: tuple[dates.Order, ...] = ("day", "month")
    spans = {}
    for order in orders:
        first, last = (dates.parse(text, order) for text in (texts[0], texts[-1]))
        if first and last and (days := abs(last.date() - first.date()).days) < len(texts):
            spans[order] = days
    return next(iter(spans)) if len(spans) == 1 else None


def _value(sheet: Sheet, row: int, cell: str, factor: float, kind: Kind) -> float | None:
    try:
        if (value := sheet.number(cell)) is None:
            if is_blank(cell):
                return None
            raise InputError("is not a number")
        if abs(value) > 1e12 or (value < 0 and kind == "intensity"):
            raise InputError(f"is not a possible {kind}")
    except InputError as error:
        raise InputError(f"{sheet.place}, row {row}: {quoted(cell.strip())} {error}") from None
    return units.scaled(value, factor)
