"""Prices and emission factors as sums of step functions with whole values."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from gfjsp_fast._exact.scaling import whole_factor
from gfjsp_fast._exact.shop.clock import Clock
from gfjsp_fast._instance import Signal

#: The largest value of a step function. More would leave its weight too few digits.
_MAX_VALUE = 10**6
#: The largest area under it, which keeps sums of many areas far from overflow.
_MAX_AREA = 2**44


class Steps:
    """A function of ticks that takes each of `values` from its edge on, and may repeat."""

    def __init__(self, edges: Sequence[int], values: Sequence[int], period: int | None) -> None:
        self.edges, self.values, self.period = edges, values, period
        areas = (value * (b - a) for (a, b), value in zip(pairwise(edges), values, strict=False))
        self._areas = [0, *accumulate(areas)]
        self.area_per_period = self._within_period(period) if period else 0

    def until(self, time: int) -> int:
        """Return the area from 0 to `time`."""
        cycles, rest = divmod(time, self.period) if self.period else (0, time)
        return cycles * self.area_per_period + self._within_period(rest)

    def _within_period(self, time: int) -> int:
        step = max(bisect_right(self.edges, time) - 1, 0)
        return self._areas[step] + self.values[step] * (time - self.edges[step])

    def during(self, windows: Sequence[tuple[int, int]]) -> "Steps":
        """Return the same function inside some sorted windows, and 0 outside them."""
        values = {0: 0}
        for begin, end in windows:
            cycles = range(begin - begin % self.period, end, self.period) if self.period else [0]
            inside = (t for cycle in cycles for e in self.edges if begin < (t := cycle + e) < end)
            values |= {time: self.until(time + 1) - self.until(time) for time in (begin, *inside)}
            values[end] = 0
        return Steps(list(values), list(values.values()), None)


FLAT = Steps([0], [1], None)


def parts_of(signal: float | Signal, clock: Clock, horizon: int) -> list[tuple[float, Steps]]:
    """Return weights and step functions that add up to a signal, with no rounding.

    Only the weight of `FLAT`, which is the signal's lowest value, can be negative.
    """
    if not isinstance(signal, Signal):
        return [(signal, FLAT)] if signal else []
    edges = [clock.ceil(time) for time in signal.times]
    period = None if signal.period is None else clock.ceil(signal.period)
    lowest = min(signal.values)
    rises = [value - lowest for value in signal.values]
    parts = parts_of(lowest, clock, horizon)
    if not any(rises):
        return parts
    if factor := whole_factor(rises, min(_MAX_VALUE, _MAX_AREA / (horizon + 1)) / max(rises)):
        return [*parts, (1 / factor, Steps(edges, [round(r * factor) for r in rises], period))]
    for level in sorted(set(rises) - {0}):
        parts.append((level, Steps(edges, [int(rise == level) for rise in rises], period)))
    return parts
