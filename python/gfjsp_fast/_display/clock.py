"""A shop's times as they are shown: on the wall clock where it has a ``start_time``."""

import math
from datetime import date
from functools import lru_cache

from gfjsp_fast._display import words
from gfjsp_fast._instance import HOURS, TimeUnit, parse_start_time
from gfjsp_fast._schedule import Figure

DAY = 86_400
_LAST_DAY = date.max.toordinal()
# The distances between an axis's ticks, in seconds, that fall on round clock times.
TICK_STEPS = (
    *(1, 2, 5, 10, 15, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30)),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(DAY * days for days in (1, 2, 7, 14, 28)),
)


class Clock:
    """Writes the times from 0 to `end`."""

    def __init__(self, unit: TimeUnit, start_time: str | None, end: float) -> None:
        self.unit = unit
        self.seconds_per_unit = round(HOURS[unit] * 3600)
        self.start = start = parse_start_time(start_time)
        # The calendar ends with the year 9999, and an axis needs room beyond the last bar.
        if start and 2 * end * self.seconds_per_unit > (9998 - start.year) * 365 * DAY:
            self.start = None
        self._first_day = start.toordinal() if start else 0
        self._past_midnight = start.hour * 3600 + start.minute * 60 + start.second if start else 0
        # The work lists of a large shop write the same times over and over.
        self.reading = lru_cache(2**16)(self._reading)

    @property
    def axis_title(self) -> str:
        """The title of a time axis."""
        if self.start is None:
            return f"Time ({self.unit})"
        return f"Clock time ({self.start.tzname() or 'hh:mm'})"

    @property
    def suffix(self) -> str:
        """What the heading of a column of times ends in."""
        return "" if self.start else f" ({self.unit})"

    def _reading(self, time: float) -> tuple[str, str] | None:
        """Return the day and the time of day, if there is a wall clock and it goes so far."""
        if self.start is None:
            return None
        days, seconds = divmod(round(time * self.seconds_per_unit) + self._past_midnight, DAY)
        ordinal = self._first_day + days
        return (_day(ordinal), _time_of_day(seconds)) if 1 <= ordinal <= _LAST_DAY else None

    def cell(self, time: Figure, since: float | None = None) -> str:
        """Write a time or a pair of them, leaving out a day that `since` has just named."""
        if self.start is None:
            return words.figure(time, 9)
        low, high = time if isinstance(time, tuple) else (time, time)
        first = self._dated(low, since)
        return first if low == high else f"{first} to {self._dated(high, low)}"

    def _dated(self, time: float, since: float | None) -> str:
        reading = self.reading(time)
        if reading is None:
            return self.length(time)
        before = None if since is None else self.reading(since)
        return reading[1] if before and before[0] == reading[0] else " ".join(reading)

    def text(self, time: Figure) -> str:
        """Write a time so that it can stand by itself."""
        return self.cell(time) if self.start else self.length(time)

    def length(self, duration: Figure) -> str:
        """Write a length of time."""
        return f"{words.figure(duration, 9)} {self.unit}"

    def next_minute(self, time: float) -> float:
        """Return the first time from `time` on that is a whole minute on the clock."""
        minutes = math.ceil(round(time * self.seconds_per_unit + self._past_midnight, 3) / 60)
        return (60 * minutes - self._past_midnight) / self.seconds_per_unit

    def ticks(self, low: float, high: float, most: int) -> list[float]:
        """Return at most about `most` round clock times from `low` to `high`."""
        scale, past_midnight = self.seconds_per_unit, self._past_midnight
        least = (high - low) * scale / most
        step = next((step for step in TICK_STEPS if step >= least), math.ceil(least / DAY) * DAY)
        first, last = ((time * scale + past_midnight) / step for time in (low, high))
        numbers = range(math.ceil(first), math.floor(last) + 1)
        return [(number * step - past_midnight) / scale for number in numbers]


@lru_cache(1024)
def _day(ordinal: int) -> str:
    day = date.fromordinal(ordinal)
    return f"{day:%a} {day.day} {day:%b}"


def _time_of_day(seconds: int) -> str:
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    return f"{text}:{seconds % 60:02}" if seconds % 60 else text
