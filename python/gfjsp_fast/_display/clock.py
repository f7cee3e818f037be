"""A shop's times as they are shown: on the wall clock where it has a ``start_time``."""

import math
from datetime import datetime, timedelta

from gfjsp_fast._display import words
from gfjsp_fast._instance import HOURS, TimeUnit, parse_start_time
from gfjsp_fast._schedule import Figure, pair

DAY = 86_400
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

    def moment(self, time: float) -> datetime | None:
        """Return the date and time, to the second, if there is a wall clock and it goes so far."""
        try:
            return self.start and self.start + timedelta(0, round(time * self.seconds_per_unit))
        except OverflowError:
            return None

    def cell(self, time: Figure, since: Figure | None = None) -> str:
        """Write a time or a pair of them, leaving out a day that `since` has just named."""
        texts = []
        before = None if since is None else self.moment(pair(since)[1])
        for each in dict.fromkeys(pair(time)):
            moment = self.moment(each)
            if moment is None:
                texts.append(words.number(each, 9) + (f" {self.unit}" if self.start else ""))
            elif before and before.date() == moment.date():
                texts.append(time_of_day(moment))
            else:
                texts.append(f"{day(moment)} {time_of_day(moment)}")
            before = moment
        return " to ".join(texts)

    def text(self, time: Figure) -> str:
        """Write a time so that it can stand by itself."""
        return self.cell(time) if self.start else self.length(time)

    def length(self, duration: Figure) -> str:
        """Write a length of time."""
        return f"{words.figure(duration, 9)} {self.unit}"

    def ticks(self, low: float, high: float, most: int) -> list[float]:
        """Return at most about `most` round clock times from `low` to `high`."""
        assert self.start is not None
        scale = self.seconds_per_unit
        least = (high - low) * scale / most
        step = next((step for step in TICK_STEPS if step >= least), math.ceil(least / DAY) * DAY)
        past_midnight = self.start.hour * 3600 + self.start.minute * 60 + self.start.second
        first, last = ((time * scale + past_midnight) / step for time in (low, high))
        numbers = range(math.ceil(first), math.floor(last) + 1)
        return [(number * step - past_midnight) / scale for number in numbers]


def day(moment: datetime) -> str:
    """Write "Mon 2 Mar"."""
    return f"{moment:%a} {moment.day} {moment:%b}"


def time_of_day(moment: datetime) -> str:
    """Write "06:30", with the seconds only where there are some."""
    seconds = f":{moment.second:02}" if moment.second else ""
    return f"{moment.hour:02}:{moment.minute:02}{seconds}"
