"""Times as ticks, rounded as in ``rust/core/src/ticks.rs``."""

import math
from collections.abc import Callable

from gfjsp_fast._instance import HOURS, Instance

_FINEST_TICK = 1e-6


class Clock:
    """A shop's tick grid. `tick` is in its time unit, and `hours` is the same in hours.

    On the finest grid, a completion may be up to `slack` ticks later than in the shop's own times,
    as the last duration and unclamp are each rounded up.
    """

    def __init__(self, shop: Instance) -> None:
        self.tick = shop._shop.tick
        self.hours = self.tick * HOURS[shop.time_unit]
        self.slack = 2 if self.tick <= _FINEST_TICK else 0
        # One of the two is 1. Dividing by 10 gives the float of "0.3", and 3 x 0.1 does not.
        self._units, self._ticks = max(self.tick, 1), max(round(1 / self.tick), 1)

    def ceil(self, time: float) -> int:
        """Return the first tick at or after `time`. Lengths round up, which breaks no rule."""
        return self._rounded(time, math.ceil)

    def floor(self, time: float) -> int:
        """Return the last tick at or before `time`."""
        return self._rounded(time, math.floor)

    def nearest(self, time: float) -> int:
        """Return the tick of a time that lies on the grid."""
        return self._rounded(time, round)

    def time(self, ticks: float) -> float:
        """Return `ticks` in the shop's time unit."""
        return ticks * self._units / self._ticks

    def _rounded(self, time: float, direction: Callable[[float], int]) -> int:
        scaled = time * self._ticks / self._units
        nearest = round(scaled)
        return nearest if abs(scaled - nearest) <= 1e-14 * abs(nearest) else direction(scaled)
