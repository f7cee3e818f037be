"""When machines draw their idle power."""

from collections.abc import Hashable, Iterator

from gfjsp_fast._exact.linear import ZERO, Linear, add_up
from gfjsp_fast._exact.shop.floor import HIGH, LOW, Floor
from gfjsp_fast._exact.shop.machines import downtime
from gfjsp_fast._exact.shop.signals import Areas
from gfjsp_fast._exact.shop.steps import Steps
from gfjsp_fast._exact.shop.transport import travel
from gfjsp_fast._instance import Machine

#: A downtime that outlasts this many periods of a signal is not cut into the signal's steps.
_FEW_PERIODS = 2


class Standby:
    """Each machine's standby. Unless it `may_pay`, minimizing alone switches machines off."""

    def __init__(self, floor: Floor, areas: Areas, *, may_pay: bool) -> None:
        self._floor, self._areas, self._may_pay = floor, areas, may_pay
        self._switches: dict[str, tuple[Linear, Linear]] = {}
        self._open: dict[Hashable, Linear] = {}

    def area(self, machine: Machine, steps: Steps, side: int) -> Linear:
        """Return the area under `steps` while a machine stands by."""
        floor, areas, name = self._floor, self._areas, machine.name
        if floor.shop.standby == "setup_and_transport":
            return add_up(self._setups_and_trips(name, steps, side))
        if name not in self._switches:
            self._switches[name] = self._switch(name)
        on, off = self._switches[name]
        area = self._open_until(machine, steps, off) - self._open_until(machine, steps, on)
        area -= add_up(
            areas.over(steps, task.start[side], mode.durations[side], mode.chosen)
            for task in floor.candidates[name]
            for mode in task.modes_on(name)
        )
        return floor.model.variable(area, (0, steps.until(floor.horizon)))

    def _open_until(self, machine: Machine, steps: Steps, time: Linear) -> Linear:
        """Return the area from 0 to `time` outside a machine's downtime, plus a constant."""
        if (key := (machine.name, steps, time.key)) not in self._open:
            floor, areas = self._floor, self._areas
            area, short = areas.until(steps, time), []
            for begin, end in downtime(floor, machine):
                if steps.period and end - begin > _FEW_PERIODS * steps.period:
                    last = min(end, floor.horizon)
                    begun, ended = (floor.model.maximum([time - edge]) for edge in (begin, last))
                    area -= areas.until(steps, floor.time(begun - ended + begin))
                else:
                    short.append((begin, end))
            self._open[key] = area - areas.until(steps.during(short), time) if short else area
        return self._open[key]

    def _switch(self, machine: str) -> tuple[Linear, Linear]:
        """Return when a machine is switched on, and off."""
        floor, horizon = self._floor, Linear(self._floor.horizon)
        if floor.shop.standby == "always":
            return ZERO, floor.makespan(HIGH)
        tasks = [(task.on[machine], task) for task in floor.candidates[machine]]
        unused = ~floor.model.maximum(here for here, _ in tasks)
        ends = [(here, task.freed(HIGH)) for here, task in tasks]
        if floor.shop.standby == "zero_to_last":
            return ZERO, self._largest(ends + [(unused, job[-1].freed(HIGH)) for job in floor.jobs])
        leads = [(here, horizon - task.taken(LOW)) for here, task in tasks]
        return horizon - self._largest([*leads, (unused, horizon)]), self._largest(ends)

    def _largest(self, cases: list[tuple[Linear, Linear]]) -> Linear:
        """Return the largest time whose literal holds, or 0."""
        floor, model = self._floor, self._floor.model
        if self._may_pay:
            return model.maximum(model.gated(when, floor.time(time)) for when, time in cases)
        hint = max((model.hint(time) for when, time in cases if model.hint(when)), default=0)
        largest = model.integer(0, floor.horizon if cases else 0, hint)
        for when, time in cases:
            model.at_least(largest, time, when)
        return largest

    def _setups_and_trips(self, machine: str, steps: Steps, side: int) -> Iterator[Linear]:
        floor = self._floor
        for task in floor.candidates[machine]:
            for length, when in floor.model.grouped(task.setups.get(machine, ())).items():
                yield self._areas.over(steps, task.taken(side), -length, when)
            move = floor.moves.get((task.id[0], task.id[1] - 1))
            if move and floor.shop.transport:
                for leg, when in move.legs.items():
                    if leg[1] == machine:
                        length = travel(floor, floor.shop.transport.times, *leg)
                        yield self._areas.over(steps, move.start[side], length, when)
