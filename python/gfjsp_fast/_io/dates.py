"""Dates and times, as people and programs spell them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone
from typing import Literal, TypeAlias

from gfjsp_fast._errors import InputError

Order: TypeAlias = Literal["day", "month"]

_MONTHS = "jan feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_MOMENT = re.compile(
    r"(?P<a>\d{1,4}|[a-zä]{3,9})(?:st|nd|rd|th)?(?P<mark>\. ?|[-/ 年])"
    r"(?P<b>\d{1,2}|[a-zä]{3,9})(?:st|nd|rd|th)?(?:[.,] ?|[-/ 月])(?P<c>\d{1,4})日?"
    r"(?:(?:t|,? (?:at )?)(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?)?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<utc>z|utc|gmt)?(?P<offset>[+-]\d\d(?::?\d\d)?)?)?"
)
_COMPACT = re.compile(r"\d{8}t\d{4}.*")


def parse(text: str, order: Order | None = None) -> datetime | None:
    """Read a date with or without a time, or return None if the text is not one.

    Raises
    ------
    InputError
        If day and month could be swapped, and no `order` says which comes first.
    """
    readings = _readings(text)
    if order:
        return readings.get(order)
    if len(set(readings.values())) > 1:
        first, second = (f"{moment:%Y-%m-%d}" for moment in readings.values())
        raise InputError(f"could be {first} or {second}; write it in that form")
    return next(iter(readings.values()), None)


def iso(text: str) -> str:
    """Return a date and time in ISO form; one that is in that form already stays as it is."""
    try:
        datetime.fromisoformat(text)
    except ValueError:
        if moment := parse(text):
            return moment.isoformat()
        raise InputError("is not a date and time, as 2026-03-02T06:00") from None
    return text


def is_date(text: str) -> bool:
    """Whether the text is a date in either order."""
    return bool(_readings(text))


def order_of(texts: Iterable[str]) -> Order | None:
    """Return what comes first in these dates, if one of them, such as 25/03/2026, settles it."""
    for text in texts:
        if "/" in text or "-" in text[:3]:
            readings = _readings(text)
            if len(readings) == 1:
                return next(iter(readings))
    return None


def _readings(text: str) -> dict[Order, datetime]:
    text = _WEEKDAY.sub("", " ".join(text.lower().split()))
    if _COMPACT.fullmatch(text):
        try:
            return dict.fromkeys(("day", "month"), datetime.fromisoformat(text.upper()))
        except ValueError:
            return {}
    if not (found := _MOMENT.fullmatch(text)):
        return {}
    a, b, c = found.group("a", "b", "c")
    if len(a) == 4 and a.isdigit():
        day_first = month_first = a, b, c
    elif a.isalpha():
        day_first = month_first = c, a, b
    elif b.isalpha() or "." in found["mark"]:
        day_first = month_first = c, b, a
    else:
        day_first, month_first = (c, b, a), (c, a, b)
    day = _moment(*day_first, found)
    month = day if month_first == day_first else _moment(*month_first, found)
    both: dict[Order, datetime | None] = {"day": day, "month": month}
    return {order: moment for order, moment in both.items() if moment}


def _moment(year: str, month: str, day: str, found: re.Match[str]) -> datetime | None:
    hour, minute = int(found["hour"] or 0), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if half := found["half"]:
        hour = hour % 12 + 12 * (half[0] == "p") if hour <= 12 else 99
    if len(year) not in (2, 4) or minute > 59 or second >= 60 or hour * 60 + minute > 24 * 60:
        return None
    if month.isalpha():
        month = next((str(n) for n, names in enumerate(_MONTHS, 1) if re.match(names, month)), "")
    try:
        zone = None
        if found["utc"] or found["offset"]:
            offset = found["offset"] or "+00"
            east = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
            zone = timezone(-east if offset[0] == "-" else east)
        midnight = datetime(int(year) + 2000 * (len(year) == 2), int(month), int(day), tzinfo=zone)
        return midnight + timedelta(hours=hour, minutes=minute, seconds=second)
    except (ValueError, OverflowError):
        return None
