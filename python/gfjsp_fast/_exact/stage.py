"""One minimization, and what a solver must offer to carry it out."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from gfjsp_fast._exact.linear import add_up
from gfjsp_fast._exact.model import Model
from gfjsp_fast._exact.ranking import within, worth
from gfjsp_fast._exact.shop.build import add_rules
from gfjsp_fast._exact.shop.floor import Floor
from gfjsp_fast._exact.shop.meters import METERS
from gfjsp_fast._exact.shop.objectives import add_objectives
from gfjsp_fast._goal import OBJECTIVES
from gfjsp_fast._instance import Instance
from gfjsp_fast._schedule import Schedule, pair
from gfjsp_fast._search import Request

#: Up to this size a proof is likely, and worth a slower search.
_FEW_OPERATIONS = 20


class Cap(NamedTuple):
    """The sum of coefficient x objective must stay within `limit`."""

    terms: Mapping[str, float]
    limit: float


class Stage(NamedTuple):
    """Minimize the sum of coefficient x objective within `caps`, but no further than `enough`.

    With a `leeway`, no operation moves further from where it starts now, and nothing is proved.
    """

    terms: Mapping[str, float]
    caps: Sequence[Cap] = ()
    enough: float = -math.inf
    leeway: float | None = None

    def value(self, schedule: Schedule) -> float:
        """Return what is minimized."""
        return worth(self.terms, schedule.midpoints())

    def admits(self, schedule: Schedule) -> bool:
        """Whether a schedule keeps to the caps."""
        values = schedule.midpoints()
        return all(within(worth(terms, values), limit) for terms, limit in self.caps)

    def covers(self, other: "Stage") -> bool:
        """Whether it minimizes the same, and admits all that `other` does but for rounding."""
        return self.terms == other.terms and all(
            any(own.terms == cap.terms and within(cap.limit, own.limit) for cap in other.caps)
            for own in self.caps
        )

    def horizon(self, shop: Instance, start: Schedule) -> float:
        """Return a time by which some best schedule ends, given one that the stage admits."""
        bounds, horizon = quick_bounds(shop), shop._shop.horizon
        for terms, limit in (*self.caps, Cap(self.terms, self.value(start))):
            room = max(limit - worth(terms, bounds), 0)
            for name in terms.keys() & {"makespan", "flow_time"}:
                most = (bounds[name] + room / terms[name]) * (2 if shop.has_intervals else 1)
                wait = max(job.release for job in shop.jobs) if name == "flow_time" else 0
                horizon = min(horizon, most + wait)
        return max(horizon, pair(start.objectives["makespan"])[1])


def quick_bounds(shop: Instance) -> dict[str, float]:
    """Return the core's lower bound on each objective."""
    return dict(zip(OBJECTIVES, shop._shop.lower_bounds(), strict=True))


class Attempt(ABC):
    """A stage's model in one solver. `solve` runs on its own thread, while another watches.

    Attributes
    ----------
    values
        Each variable's value in the best solution so far.
    bound
        No schedule that the stage admits has a lower value.
    iterations
        The work done.
    failure
        Why the solver could not work on the model, if it could not.
    is_small, needs_relaxation
        Whether a proof is likely, and whether it also depends on waits. Without the linear
        relaxation, those are ruled out tick by tick.
    """

    #: Whether the solver needs the pairwise form of the machine constraints.
    disjunctive: ClassVar[bool]
    #: A value this close to the bound, relative to its size, counts as proved.
    tolerance: ClassVar[float]

    def __init__(
        self, request: Request, stage: Stage, start: Schedule, pulse: Callable[[], None]
    ) -> None:
        self.request, self.stage = request, stage
        self.values: Sequence[float] | None = None
        self.bound = -math.inf
        self.iterations = 0
        self.failure = ""
        self.model = Model(pulse)
        horizon = stage.horizon(request.shop, start)
        self.floor = Floor(self.model, request.shop, start, horizon, stage.leeway)
        sums = [stage.terms, *(cap.terms for cap in stage.caps)]
        names = dict.fromkeys(name for each in sums for name in each)
        self.is_small = request.shop.operation_count <= _FEW_OPERATIONS
        self.needs_relaxation = self.is_small and not names.keys().isdisjoint(METERS)
        add_rules(self.floor, disjunctive=self.disjunctive, pairs=self.needs_relaxation)
        named = add_objectives(self.floor, names)
        self.objective, *capped = (add_up(named[k] * w for k, w in each.items()) for each in sums)
        # Times with more than six decimals are rounded, which must not cut off the start.
        self.caps = [
            (amount, max(cap.limit, amount.at(self.model.hints)))
            for amount, cap in zip(capped, stage.caps, strict=True)
        ]

    @property
    def is_solved(self) -> bool:
        """Whether the best solution meets the bound, in the model's own numbers."""
        values = self.values
        return values is not None and within(self.objective.at(values), self.bound, self.tolerance)

    @abstractmethod
    def solve(self, seconds: float, iterations: float) -> None:
        """Search until the optimum is proved or a limit, which may be infinite, is reached."""

    @abstractmethod
    def stop(self) -> None:
        """Ask `solve` to return soon."""

    @abstractmethod
    def schedules(self, values: Sequence[float]) -> list[Schedule]:
        """Return the checked schedules that a solution gives."""
