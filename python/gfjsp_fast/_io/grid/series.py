"""Dated values on a clock that may change for summer time, put on one that does not."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple, Self
from zoneinfo import ZoneInfo

from gfjsp_fast._errors import InputError

# A file in local time does not name its zone. An hour that is repeated or missing counts as a
# change of the clock where one of these zones has such a change, and otherwise as a fault or a gap.
_ZONES = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "Australia/Sydney",
)
_HOUR = 3600.0


class Entry(NamedTuple):
    """A row of the file, which may lack its value."""

    row: int
    written: datetime
    value: float | None


class Step(NamedTuple):
    """A value, and the `seconds` at which it begins on a clock that never changes."""

    row: int
    written: datetime
    seconds: float
    value: float


class Series(NamedTuple):
    """Steps in order of time, and the `interval` in seconds that the last one lasts."""

    place: str
    steps: list[Step]
    interval: float

    @classmethod
    def of(cls, entries: Sequence[Entry], place: str) -> Self:
        """Order a file's rows, of which at least one has a value."""
        zoned = entries[0].written.tzinfo is not None
        for entry in entries:
            if (entry.written.tzinfo is not None) != zoned:
                raise InputError(f"{place}, row {entry.row}: only some times have a UTC offset")
        if zoned:
            timed = sorted((entry.written.timestamp(), entry) for entry in entries)
        else:
            timed = _in_local_time(entries)
        steps: list[Step] = []
        for seconds, (row, written, value) in timed:
            if value is None:
                continue
            if not steps or steps[-1].seconds != seconds:
                steps.append(Step(row, written, seconds, value))
            elif steps[-1].value != value:
                cause = f"{written.isoformat(' ')} has another value in row {steps[-1].row}"
                raise InputError(f"{place}, row {row}: {cause}")
        return cls(place, steps, _usual_interval([seconds for seconds, _ in timed[-25:]]))

    def seconds_at(self, moment: datetime) -> float:
        """Place a moment. Unless both sides have a UTC offset, it is read on the file's clock."""
        if moment.tzinfo and self.steps[0].written.tzinfo:
            return moment.timestamp()
        wall, anchor = _wall(moment), self.steps[0]
        for step in self.steps[1:]:
            if _wall(anchor.written) < _wall(step.written) <= wall:
                anchor = step
        return anchor.seconds + wall - _wall(anchor.written)

    def gaps(self, steps: Sequence[Step]) -> list[Step]:
        """Return the steps that last longer than usual."""
        spans = [b.seconds - a.seconds for a, b in pairwise(steps)]
        usual = _usual_interval([step.seconds for step in self.steps])
        # Comparing with the span before lets a file go from hours to quarters without a warning.
        before = [usual, *spans]
        return [s for s, a, b in zip(steps, spans, before, strict=False) if a > usual and a != b]


def _wall(moment: datetime) -> float:
    return moment.replace(tzinfo=UTC).timestamp()


def _usual_interval(times: Sequence[float]) -> float:
    return median_low([b - a for a, b in pairwise(times) if b > a] or [_HOUR])


def _clock_change(moment: datetime) -> int:
    """Return 1 in an hour that autumn repeats, -1 in one that spring skips, and otherwise 0."""
    if moment.weekday() == 6 and moment.hour < 4:
        for zone in map(ZoneInfo, _ZONES):
            first, second = (moment.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1))
            if first != second:
                return 1 if second > first else -1
    return 0


def _in_local_time(entries: Sequence[Entry]) -> list[tuple[float, Entry]]:
    if entries[0].written > entries[-1].written:
        entries = entries[::-1]
    seen: set[datetime] = set()
    ordered = []
    for entry in entries:
        change = _clock_change(entry.written)
        # Some sources list the hour that does not exist, without a value.
        if entry.value is not None or change >= 0:
            again = change > 0 and entry.written in seen
            ordered.append((_wall(entry.written) // _HOUR, again, entry.written, entry.row, entry))
        seen.add(entry.written)
    ordered.sort()
    interval = _usual_interval([_wall(written) for _, _, written, _, _ in ordered])
    timed, shift = [], 0.0
    was_again, previous = False, ordered[0][2]
    for _, again, written, _, entry in ordered:
        if again and not was_again:
            shift += _HOUR
        elif _skips_an_hour(previous, written, interval):
            shift -= _HOUR
        timed.append((_wall(written) + shift, entry))
        was_again, previous = again, written
    return timed


def _skips_an_hour(previous: datetime, current: datetime, interval: float) -> bool:
    if not interval + _HOUR <= (current - previous).total_seconds() <= 48 * _HOUR:
        return False
    whole = previous.replace(minute=0, second=0, microsecond=0)
    hours = int((current - whole).total_seconds() // _HOUR)
    return any(_clock_change(whole + timedelta(hours=k)) < 0 for k in range(1, hours))
