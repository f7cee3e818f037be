"""Power over time, by source, and the price or carbon signal that it meets."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gfjsp_fast._display import palette, words
from gfjsp_fast._display.floor import HIGH, LOW, Floor, Pair
from gfjsp_fast._errors import unknown
from gfjsp_fast._instance import HOURS, Instance, Signal
from gfjsp_fast._schedule import pair

Array: TypeAlias = NDArray[np.float64]
# A start, an end and the kW drawn between them.
Draw: TypeAlias = tuple[float, float, float]

SIGNALS = {
    "price": f"Energy price ({words.MONEY}/kWh)",
    "carbon": "Emission factor (kg CO₂/kWh)",
}
# More steps than this are finer than a chart can show.
MOST_STEPS = 1200


class Steps(NamedTuple):
    """A step function: each of the `values` holds from its edge to the next."""

    edges: Array
    values: Array

    def area_until(self, times: Array) -> Array:
        """Return the integral from the first edge to each time."""
        areas = np.concatenate([[0], np.cumsum(self.values * np.diff(self.edges))])
        return np.asarray(np.interp(times, self.edges, areas))


class Power(NamedTuple):
    """The kW of each source that draws any, from the bottom of the stack up, on shared `edges`.

    `bursts` are the time and kWh of operations that use energy in no time, and so have no power.
    Where `averaged`, the steps are equal stretches of time, each with its mean power.
    """

    edges: Array
    sources: dict[str, Array]
    bursts: list[Pair]
    averaged: bool

    @property
    def total(self) -> Array:
        """The kW of all sources together."""
        return sum(self.sources.values(), np.zeros(len(self.edges) - 1))


def power_curve(floor: Floor, side: int) -> Power:
    """Return the power of one scenario. Its integral is that scenario's energy."""
    processing, bursts = _processing(floor, side)
    draws = {
        "auxiliary": [(0.0, floor.makespan[side], floor.shop.auxiliary_power)],
        "standby": list(_standby(floor, side)),
        "transport": [(run.start[side], run.end[side], run.power) for run in floor.runs],
        "processing": processing,
    }
    tables = {source: np.array(draws[source], float).reshape(-1, 3) for source in palette.SOURCES}
    times = [table[:, :2].ravel() for table in tables.values()]
    edges = np.unique(np.concatenate([[0, floor.end or 1], *times]))
    sources = {source: _summed(table, edges) for source, table in tables.items()}
    sources = {source: values for source, values in sources.items() if values.any()}
    if len(edges) <= MOST_STEPS:
        return Power(edges, sources, bursts, averaged=False)
    even = np.linspace(0, edges[-1], MOST_STEPS // 2 + 1)
    means = {
        source: np.diff(Steps(edges, values).area_until(even)) / np.diff(even)
        for source, values in sources.items()
    }
    return Power(even, means, bursts, averaged=True)


def varying_signals(shop: Instance) -> list[str]:
    """Return those of `SIGNALS` that change over time."""
    rates = {name: _rate(shop, name) for name in SIGNALS}
    return [k for k, rate in rates.items() if isinstance(rate, Signal) and len({*rate.values}) > 1]


def signal_curve(shop: Instance, name: str, end: float) -> Steps:
    """Return one of `SIGNALS` from 0 to `end`, averaged if it has too many steps to show."""
    rate = _rate(shop, name)
    if not isinstance(rate, Signal):
        rate = Signal([0], [rate])
    period = rate.period or max(end, rate.times[-1]) + 1
    cycle = Steps(np.array([*rate.times, period], float), np.array(rate.values, float))
    whole, rest = divmod(end, period)
    if whole * len(cycle.values) + np.searchsorted(cycle.edges, rest) > MOST_STEPS:
        edges = np.linspace(0, end, MOST_STEPS // 2 + 1)
        cycles, rests = np.divmod(edges, period)
        areas = cycles * cycle.area_until(cycle.edges[-1:]) + cycle.area_until(rests)
        return Steps(edges, np.diff(areas) / np.diff(edges))
    starts = np.add.outer(period * np.arange(whole + 1), cycle.edges[:-1]).ravel()
    values = np.tile(cycle.values, int(whole) + 1)
    return Steps(np.append(starts[starts < end], end), values[starts < end])


def _rate(shop: Instance, name: str) -> float | Signal:
    if name not in SIGNALS:
        raise unknown("signal", name, SIGNALS)
    return shop.energy_price if name == "price" else shop.emission_factor


def _summed(draws: Array, edges: Array) -> Array:
    def running(amounts: Array) -> Array:
        on, off = (np.searchsorted(edges, draws[:, column]) for column in (0, 1))
        changes = np.bincount(on, amounts, len(edges)) - np.bincount(off, amounts, len(edges))
        return np.cumsum(changes, dtype=float)[:-1]

    # Counting the draws keeps the sum's rounding out of the stretches that have none.
    return np.where(running(np.sign(draws[:, 2])) > 0, running(draws[:, 2]), 0)


def _processing(floor: Floor, side: int) -> tuple[list[Draw], list[Pair]]:
    draws, bursts = [], []
    for machine, queue in zip(floor.shop.machines, floor.queues, strict=True):
        for visit in queue:
            start, end, option = visit.start[side], visit.end[side], visit.option
            if option.energy is None:
                draws.append((start, end, machine.power if option.power is None else option.power))
            elif end > start:
                hours = (end - start) * HOURS[floor.shop.time_unit]
                draws.append((start, end, option.energy / hours))
            elif option.energy:
                bursts.append((start, option.energy))
    return draws, bursts


def _standby(floor: Floor, side: int) -> Iterator[Draw]:
    shop = floor.shop
    if shop.standby == "setup_and_transport":
        yield from _setups_and_arrivals(floor, side)
        return
    freed = [queue[-1].end[HIGH] + queue[-1].unclamp if queue else 0.0 for queue in floor.queues]
    for number, (machine, queue) in enumerate(zip(shop.machines, floor.queues, strict=True)):
        on, off = 0.0, freed[number]
        if shop.standby == "always":
            off = floor.makespan[HIGH]
        elif shop.standby == "zero_to_last" and not queue:
            off = max(freed)
        elif shop.standby == "first_to_last" and queue:
            on = queue[0].start[LOW] - queue[0].clamp
        work = ((visit.start[side], visit.end[side]) for visit in queue)
        for start, end in sorted([*work, *floor.downtime[number], (off, off)]):
            if on < min(start, off):
                yield on, min(start, off), machine.idle_power
            on = max(on, end)


def _setups_and_arrivals(floor: Floor, side: int) -> Iterator[Draw]:
    idle_power = {}
    for machine, queue in zip(floor.shop.machines, floor.queues, strict=True):
        for visit in queue:
            taken = visit.start[side] - visit.clamp
            yield taken - visit.setup, taken, machine.idle_power
            idle_power[floor.shop.jobs[visit.job].name, visit.step] = machine.idle_power
    for trip in floor.schedule.trips:
        # A delivery to the destination brings no machine a job.
        if power := idle_power.get((trip.job, trip.operation)):
            yield pair(trip.start)[side], pair(trip.end)[side], power
