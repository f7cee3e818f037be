"""CSV and TSV files."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.files import PathLike
from gfjsp_fast._io.limits import ROWS_ABOVE_HEADER
from gfjsp_fast._io.tables.names import FORMULA_SIGNS
from gfjsp_fast._io.tables.sheet import Sheet

Cell: TypeAlias = str | float | datetime | None
Rows: TypeAlias = Sequence[Sequence[Cell]]

SEPARATORS = {".csv": ",", ".tsv": "\t"}
# The comma comes last, since the others go with decimal commas.
_CANDIDATES = "\t;|,"


def separator_of(text: str, fit: Callable[[list[str]], int]) -> tuple[str, int]:
    """Return the separator under which one of the first rows has the best `fit`, and that fit."""
    head = text[:65536]

    def best_fit(separator: str) -> int:
        rows = islice(filter(None, _reader(head, separator, strict=False)), ROWS_ABOVE_HEADER)
        try:
            return max((fit(row) for row in rows if len(row) > 1), default=0)
        except csv.Error:
            return 0

    stated = re.match(r'"?sep=([\t;|,])', head, re.IGNORECASE)
    fits = {separator: best_fit(separator) for separator in (stated[1] if stated else _CANDIDATES)}
    # A matrix has no known titles, so nothing fits it.
    separator = max(fits, key=lambda each: (fits[each], each in head))
    return separator, fits[separator]


def read(text: str, path: PathLike, fit: Callable[[list[str]], int]) -> Sheet:
    """Split a file into cells. `fit` scores a row by how much of it is what the caller expects."""
    separator, _ = separator_of(text, fit)
    rows: list[list[str]] = []
    try:
        # Spaces after a closing quote are harmless, but a quote left open swallows rows.
        closed = re.sub(f'" +(?=[{separator}\n]|$)', '"', text) if '" ' in text else text
        try:
            rows.extend(_reader(text, separator, strict=True))
        except csv.Error:
            rows.clear()
            rows.extend(_reader(closed, separator, strict=True))
    except csv.Error as error:
        raise InputError(f"{path}, row {len(rows) + 1}: a quote is out of place: {error}") from None
    return Sheet(Path(path).stem, str(path), rows, "doubtful" if separator == ";" else "likely")


def _reader(text: str, separator: str, *, strict: bool) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def write(rows: Rows, separator: str = ",") -> bytes:
    """Write rows as UTF-8, with the byte-order mark that Excel needs if they are not ASCII."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows([_text(cell) for cell in row] for row in rows)
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _text(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip().startswith(FORMULA_SIGNS) else cell
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    return "" if cell is None else repr(cell).removesuffix(".0")
