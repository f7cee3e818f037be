"""Recognizing a header: which column each title names, and in what unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import zip_longest
from typing import NamedTuple, get_args

from gfjsp_fast._io import units
from gfjsp_fast._io.limits import ROWS_ABOVE_HEADER
from gfjsp_fast._io.tables.layouts import LAYOUTS, Column, Layout
from gfjsp_fast._io.tables.sheet import Sheet

_BRACKETED = re.compile(r"([^(\[]*)[(\[](.*)[)\]]\W*", re.DOTALL)
_WORDED = re.compile(r"(?=.{0,97}[^\W\d_]{2}).{2,99}", re.DOTALL)
_TRAILING = re.compile(r"(.*?)(?:[ _]in)?[ _/,-]+([^\W_]+)\.?")


class Match(NamedTuple):
    """A title that names a column. Of two for one column, the lower `rank` is used.

    `factor` is None if the title gives a `unit` that the column cannot have.
    """

    column: str
    position: int
    rank: int
    unit: str
    factor: float | None


def folded(title: str) -> str:
    """Reduce a title to its letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", _plain(title).casefold())


def _plain(title: str) -> str:
    return unicodedata.normalize("NFKC", title).strip()


def matches(titles: Sequence[str], columns: Mapping[str, Column]) -> list[Match]:
    """Return a match for each title that names one of the columns."""
    found = (
        _match(_plain(title), k, columns)
        for k, title in enumerate(titles)
        if _WORDED.fullmatch(title)
    )
    named = [match for match in found if match]
    keys = {match.position: folded(titles[match.position]) for match in named}
    if any(key.startswith("durationmax") for key in keys.values()):
        # Beside "duration_max", "duration_min" is not in minutes.
        named = [
            Match("low", m.position, 0, "", 1) if keys[m.position] == "durationmin" else m
            for m in named
        ]
    return named


def _match(title: str, position: int, columns: Mapping[str, Column]) -> Match | None:
    bracketed = _BRACKETED.fullmatch(title)
    splits = [(bracketed[1], bracketed[2].strip())] if bracketed else [(title, "")]
    if not bracketed and (trailing := _TRAILING.fullmatch(title)):
        splits.append((trailing[1], trailing[2]))
    misfit = None
    for number, (word, unit) in enumerate(splits):
        key = folded(word)
        for name, column in columns.items():
            if (rank := _ranks(name, column.synonyms).get(key)) is None:
                continue
            if column.quantity and unit:
                match = Match(name, position, rank, unit, units.factor(unit, column.quantity))
            elif number == 0 and not (name == "weight" and units.factor(unit, "mass")):
                match = Match(name, position, rank, "", 1)
            else:
                continue
            if match.factor is not None:
                return match
            if bracketed:
                misfit = misfit or match
    return misfit


@cache
def _ranks(name: str, synonyms: str) -> dict[str, int]:
    words = dict.fromkeys([folded(name), *synonyms.split()])
    return {word: rank for rank, word in enumerate(words)}


def with_units(titles: Sequence[str], below: Sequence[str]) -> list[str] | None:
    """Return the titles with the units from the row `below`, if it holds nothing but units."""
    given = [_plain(cell).strip("()[]-\u2013") for cell in below]
    quantities: tuple[units.Quantity, ...] = get_args(units.Quantity)
    if not all(any(units.factor(unit, q) for q in quantities) for unit in given if unit):
        return None
    return [
        f"{title} ({unit})" if unit and not _BRACKETED.fullmatch(_plain(title)) else title
        for title, unit in zip_longest(titles, given, fillvalue="")
    ]


def missing(found: Sequence[Match], layout: Layout) -> list[str]:
    """Return the required columns that a header lacks."""
    present = {match.column for match in found}
    needs = (need.split("|") for need in layout.required.split())
    return [either[0] for either in needs if present.isdisjoint(either)]


def find(sheet: Sheet, layout: Layout) -> tuple[int, list[Match]]:
    """Return the index of the row that is most like the layout's header, and its matches."""
    filled = (index for index, row in enumerate(sheet.rows) if any(row))
    top = [index for _, index in zip(range(ROWS_ABOVE_HEADER), filled, strict=False)]
    rows = [(index, matches(sheet.rows[index][:200], layout.columns)) for index in top]
    return min(rows, key=lambda row: (len(missing(row[1], layout)), -len(row[1])), default=(0, []))


def fit(row: list[str]) -> int:
    """Count the columns that a row names, in the table that it suits best."""
    return max(len(matches(row[:200], layout.columns)) for layout in LAYOUTS.values())
