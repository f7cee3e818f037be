"""The area under a step function, between times that are variables."""

from collections.abc import Callable, Hashable, Iterable
from itertools import pairwise

from gfjsp_fast._exact.linear import TRUE, ZERO, Linear, add_up
from gfjsp_fast._exact.shop.floor import Floor
from gfjsp_fast._exact.shop.steps import FLAT, Steps


class Areas:
    """Makes each area once. A repeating signal costs one period's pieces, whatever the horizon."""

    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self._areas: dict[Hashable, Linear] = {}
        self._phases: dict[Hashable, tuple[Linear, Linear]] = {}

    def over(self, steps: Steps, time: Linear, length: int, when: Linear) -> Linear:
        """Return the area over `length` after `time` if `when` holds; before it, if negative."""
        if steps is FLAT or not length:
            return when * abs(length)
        key = steps, time.key, length, when.key
        if key not in self._areas:
            bends = [edge - shift for edge in steps.edges for shift in (0, length)]
            self._areas[key] = self._piecewise(
                self._phase(time, steps.period)[1],
                [bend % steps.period for bend in bends] if steps.period else bends,
                lambda at: abs(steps.until(at + length) - steps.until(at)),
                when,
            )
        return self._areas[key]

    def until(self, steps: Steps, time: Linear) -> Linear:
        """Return the area from 0 to `time`."""
        if steps is FLAT:
            return time
        if (key := (steps, time.key)) not in self._areas:
            cycles, rest = self._phase(time, steps.period)
            partial = self._piecewise(rest, steps.edges, steps.until, TRUE)
            self._areas[key] = cycles * steps.area_per_period + partial
        return self._areas[key]

    def _phase(self, time: Linear, period: int | None) -> tuple[Linear, Linear]:
        """Return the whole periods before a time, and the ticks left over."""
        model, horizon = self._floor.model, self._floor.horizon
        if not time.terms and period:
            return Linear(time.constant // period), Linear(time.constant % period)
        if not period:
            return ZERO, self._floor.time(time)
        if (key := (time.key, period)) not in self._phases:
            whole, left = divmod(model.hint(time), period)
            cycles = model.integer(0, horizon // period, whole)
            rest = model.integer(0, min(period - 1, horizon), left)
            model.equal(cycles * period + rest, time)
            self._phases[key] = cycles, rest
        return self._phases[key]

    def _piecewise(
        self, time: Linear, bends: Iterable[int], function: Callable[[int], int], when: Linear
    ) -> Linear:
        """Return a function that is linear between its `bends` if `when` holds, and else 0."""
        model = self._floor.model
        low, high = model.bounds(time)
        cuts = sorted({low, high + 1, *(bend for bend in bends if low < bend <= high)})
        pieces = [(a, b - 1, function(a), function(b - 1)) for a, b in pairwise(cuts)]
        least = min(min(piece[2:]) for piece in pieces)
        most = max(max(piece[2:]) for piece in pieces)
        if least == most:
            return when * least
        now, active = model.hint(time), model.hint(when)
        excess = model.integer(0, most - least, active * (function(now) - least))
        model.equal(excess, 0, ~when)
        inside = [model.boolean(bool(active) and a <= now <= b) for a, b, _, _ in pieces]
        model.equal(add_up(inside), when)
        floors, firsts, lasts = [], [~when * low], [~when * high]
        for literal, (first, last, at_first, at_last) in zip(inside, pieces, strict=True):
            slope = (at_last - at_first) // max(last - first, 1)
            model.at_least(time, first, literal)
            model.at_least(Linear(last), time, literal)
            model.equal(excess + least, (time - first) * slope + at_first, literal)
            floors.append(literal * (min(at_first, at_last) - least))
            firsts.append(literal * first)
            lasts.append(literal * last)
        # Implied, but they rule out dear pieces before any is tried, and tighten the relaxation.
        model.at_least(excess, add_up(floors))
        model.at_least(time, add_up(firsts))
        model.at_least(add_up(lasts), time)
        return excess + when * least
