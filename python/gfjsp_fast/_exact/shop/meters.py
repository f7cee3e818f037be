"""Energy, carbon and cost: every draw, times the rate that it meets."""

from collections.abc import Collection, Iterator

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.shop.floor import Floor, Mode, Task
from gfjsp_fast._exact.shop.signals import Areas
from gfjsp_fast._exact.shop.standby import Standby
from gfjsp_fast._exact.shop.steps import Steps, parts_of
from gfjsp_fast._instance import HOURS, Amounts, Instance, Job, Machine, Signal, Transport
from gfjsp_fast._schedule import pair

METERS = ("energy", "carbon", "cost")


def rate_of(shop: Instance, meter: str, machine: Machine | None = None) -> float | Signal:
    """Return what one kWh counts on a meter, when a machine or something else draws it."""
    if meter == "carbon":
        own = machine.emission_factor if machine else None
        return shop.emission_factor if own is None else own
    return shop.energy_price if meter == "cost" else 1.0


def levels(rate: float | Signal) -> set[float]:
    """Return the values that a rate takes."""
    return set(rate.values) if isinstance(rate, Signal) else {rate}


def may_pay(shop: Instance, objectives: Collection[str]) -> bool:
    """Whether drawing more can lower one of the objectives."""
    return "cost" in objectives and min(levels(shop.energy_price)) < 0


class Meters:
    """The readings of the meters among some `objectives`."""

    def __init__(self, floor: Floor, objectives: Collection[str]) -> None:
        self._floor, self._shop = floor, floor.shop
        self._areas = Areas(floor)
        self._standby = Standby(floor, self._areas, may_pay=may_pay(floor.shop, objectives))
        self._parts: dict[float | Signal, list[tuple[float, Steps]]] = {}

    def reading(self, meter: str, side: int) -> Linear:
        """Return a meter's total in one scenario."""
        floor, amounts = self._floor, []
        for weight, steps in self._rate(meter, None):
            amounts.append(add_up(self._shared_draws(steps, side)) * weight)
        for machine in self._shop.machines:
            for weight, steps in self._rate(meter, machine):
                amounts.append(add_up(self._machine_draws(machine, steps, side)) * weight)
            for task in floor.candidates[machine.name]:
                for mode in task.modes_on(machine.name):
                    amounts.append(mode.chosen * self._charge(meter, machine, task, mode, side))
        return add_up(amounts)

    def _rate(self, meter: str, machine: Machine | None) -> list[tuple[float, Steps]]:
        if (rate := rate_of(self._shop, meter, machine)) not in self._parts:
            self._parts[rate] = parts_of(rate, self._floor.clock, self._floor.horizon)
        return self._parts[rate]

    def _hours(self, mode: Mode, side: int) -> float:
        return pair(mode.option.duration)[side] * HOURS[self._shop.time_unit]

    def _machine_draws(self, machine: Machine, steps: Steps, side: int) -> Iterator[Linear]:
        floor = self._floor
        for task in floor.candidates[machine.name]:
            for mode in task.modes_on(machine.name):
                option = mode.option
                power = machine.power if option.power is None else option.power
                kwh = power * self._hours(mode, side) if option.energy is None else option.energy
                # An operation of no length is priced at its start: the rate of the tick after it.
                ticks = max(mode.durations[side], 1)
                if kwh:
                    area = self._areas.over(steps, task.start[side], ticks, mode.chosen)
                    yield area * (kwh / ticks)
        if machine.idle_power:
            area = self._standby.area(machine, steps, side)
            yield area * (machine.idle_power * floor.clock.hours)

    def _shared_draws(self, steps: Steps, side: int) -> Iterator[Linear]:
        floor, transport, hours = self._floor, self._shop.transport, self._floor.clock.hours
        if power := self._shop.auxiliary_power:
            yield self._areas.until(steps, floor.makespan(side)) * (power * hours)
        if transport is None:
            return
        for (job, position), move in floor.moves.items():
            loaded = _loaded_power(transport, self._shop.jobs[job], position // 2)
            for power, time, direction, lengths in (
                (loaded, move.start[side], 1, move.lengths),
                (transport.empty_power, move.start[side], -1, move.approach),
                (transport.empty_power, move.end[side], 1, move.retreat),
            ):
                for length, when in lengths.items() if power else ():
                    yield self._areas.over(steps, time, direction * length, when) * (power * hours)

    def _charge(self, meter: str, machine: Machine, task: Task, mode: Mode, side: int) -> float:
        """Return what an option adds to a meter apart from its electricity."""

        def carbon(amounts: Amounts) -> float:
            return sum(amount * self._shop.materials[name] for name, amount in amounts.items())

        if meter == "carbon":
            once = carbon(task.operation.materials) + carbon(mode.option.materials)
            return once + carbon(machine.materials_per_hour) * self._hours(mode, side)
        return machine.cost_per_hour * self._hours(mode, side) if meter == "cost" else 0


def _loaded_power(transport: Transport, job: Job, operations_done: int) -> float:
    if (own := transport.vehicle_mass) is None:
        return transport.loaded_power
    mass = job.mass - sum(operation.mass_loss for operation in job.operations[:operations_done])
    return transport.empty_power * (own + mass) / (transport.efficiency * own)
