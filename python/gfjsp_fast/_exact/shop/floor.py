"""The variables that all features share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from gfjsp_fast._exact.linear import ZERO, Linear, add_up
from gfjsp_fast._exact.model import Model
from gfjsp_fast._exact.shop.clock import Clock
from gfjsp_fast._exact.shop.hint import Hint, StepId
from gfjsp_fast._instance import Instance, Operation, Option
from gfjsp_fast._schedule import Schedule

#: Scenarios, as indices of a list that has one entry in a crisp shop and two with intervals.
LOW, HIGH = 0, -1

#: None stands for an origin or destination that the shop does not have.
Place: TypeAlias = str | None
#: For each length that something may have, the literal that it does. It may have none of them.
Lengths: TypeAlias = dict[int, Linear]


class Mode(NamedTuple):
    """An option, its ticks in each scenario, and whether it is chosen."""

    option: Option
    durations: list[int]
    chosen: Linear


@dataclass(eq=False, kw_only=True)
class Step:
    """Something that a job goes through. It is `instant` if it may take no time at all."""

    id: StepId
    instant: bool
    start: list[Linear] = field(default_factory=list)
    end: list[Linear] = field(default_factory=list)


@dataclass(eq=False, kw_only=True)
class Task(Step):
    """An operation. `start` and `end` bound its processing, and `on` has its machines."""

    operation: Operation
    family: str
    modes: list[Mode]
    on: dict[str, Linear]
    #: The least time that passes before it, and that its job needs after it.
    head: int = 0
    tail: int = 0
    clamp: Linear = ZERO
    unclamp: Linear = ZERO
    #: By machine, each setup that it may need and the literal that it does.
    setups: dict[str, list[tuple[int, Linear]]] = field(default_factory=dict)

    def modes_on(self, machine: str) -> list[Mode]:
        """Return the ways to run it on one machine."""
        return [mode for mode in self.modes if mode.option.machine == machine]

    def setup_on(self, machine: str) -> Linear:
        """Return its setup on one machine, which is 0 if it runs on another."""
        return add_up(literal * length for length, literal in self.setups.get(machine, ()))

    def taken(self, side: int) -> Linear:
        """Return when the clamp begins."""
        return self.start[side] - self.clamp

    def freed(self, side: int) -> Linear:
        """Return when the unclamp ends."""
        return self.end[side] + self.unclamp


@dataclass(eq=False, kw_only=True)
class Move(Step):
    """A trip, which is not `present` if the job stays put.

    `legs` has the changes of place that it may be. `approach` is the empty run before it, and
    `retreat` the one back to the origin after it.
    """

    sources: dict[Place, Linear]
    targets: dict[Place, Linear]
    legs: dict[tuple[str, str], Linear]
    present: Linear
    lengths: Lengths
    approach: Lengths = field(default_factory=dict)
    retreat: Lengths = field(default_factory=dict)


#: For each pair of steps, the literal that one directly follows the other. None is either end.
Links: TypeAlias = dict[tuple[StepId | None, StepId | None], Linear]


class Floor:
    """A shop's model as it is being built. All times are in ticks, from 0 to `horizon`."""

    def __init__(
        self,
        model: Model,
        shop: Instance,
        start: Schedule,
        horizon: float,
        leeway: float | None = None,
    ) -> None:
        self.model = model
        self.shop = shop
        self.clock = Clock(shop)
        self.hint = Hint(shop, start, self.clock)
        self.horizon = max(self.clock.ceil(horizon), self.hint.makespan) + self.clock.slack
        #: How far an operation may move from where the hint has it.
        self.leeway = self.horizon if leeway is None else self.clock.ceil(leeway)
        self.sides = range(2 if shop.has_intervals else 1)
        self.jobs: list[list[Task]] = []
        self.candidates: dict[str, list[Task]] = {machine.name: [] for machine in shop.machines}
        self.moves: dict[StepId, Move] = {}
        self.machine_links: dict[str, Links] = {}
        #: For a machine with links, the least time within the makespan that it is not processing.
        self.pauses: dict[str, Linear] = {}
        self.vehicle_links: Links = {}
        self.ranks: dict[StepId, Linear] = {}
        #: By job, and then by scenario.
        self.completions: list[list[Linear]] = []
        self._makespans: dict[int, Linear] = {}

    def tasks(self) -> Iterator[Task]:
        """Yield every operation, in job order."""
        return (task for job in self.jobs for task in job)

    def time(self, expression: Linear, name: str = "") -> Linear:
        """Return a time as an expression of at most one variable."""
        return self.model.variable(expression, (0, self.horizon), name)

    def load(self, machine: str, side: int) -> Linear:
        """Return a machine's processing time."""
        modes = (mode for task in self.candidates[machine] for mode in task.modes_on(machine))
        return add_up(mode.chosen * mode.durations[side] for mode in modes)

    def makespan(self, side: int) -> Linear:
        """Return the latest completion."""
        side = self.sides[side]
        if side not in self._makespans:
            latest = self.model.maximum((job[side] for job in self.completions), "makespan")
            self._makespans[side] = latest
            # Implied, but solvers do not see it while the machines are undecided.
            for machine in self.candidates:
                needed = self.load(machine, side) + self.pauses.get(machine, ZERO)
                self.model.at_least(latest, needed)
        return self._makespans[side]


def length_of(lengths: Lengths) -> Linear:
    """Return the length that holds, or 0."""
    return add_up(literal * length for length, literal in lengths.items())
