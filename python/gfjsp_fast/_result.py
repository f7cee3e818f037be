"""What a search returns, and the file it is kept in."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, TypedDict

import msgspec

from gfjsp_fast import _core, _io
from gfjsp_fast._changes import Changes
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import Goal, Weighted, objective_names, objectives_of, terms_of, total
from gfjsp_fast._html import as_html
from gfjsp_fast._instance import Instance, TimeUnit
from gfjsp_fast._records import Record
from gfjsp_fast._schedule import Schedule

if TYPE_CHECKING:
    import pandas as pd

Status: TypeAlias = Literal["optimal", "feasible", "goal_missed", "interrupted"]


class Progress(Record, frozen=True):
    """How a search stood after some `seconds` and iterations.

    `objectives` holds the goal's objectives in the best schedule so far, as midpoints in an
    interval shop; for a front, the best of each. `value` is as in `Result.value`.
    """

    seconds: float
    iteration: int
    objectives: dict[str, float]
    value: float | None = None


class Result(Record, frozen=True, kw_only=True):
    """Checked schedules, and how they were found.

    Attributes
    ----------
    instance, instance_hash, time_unit, start_time
        The shop's name, `Instance.content_hash` and clock.
    goal, algorithm, parameters, seed, threads, package_version
        What was run.
    status
        ``"optimal"`` if proved on the tick grid and within `horizon`; otherwise ``"feasible"``,
        ``"goal_missed"`` or ``"interrupted"``.
    lower_bound
        No schedule has a lower `value`. None for a front.
    bounds
        A lower bound on each objective by itself.
    published
        For a benchmark that was read by its name: the `lower` bound and the best known `upper`
        value of its makespan, and their `source`.
    horizon
        The latest completion that the search considered.
    run_time, iterations, history
        The seconds and iterations it took, and each `Progress` it made.
    changes
        For a result of `replan`: what moved, and what was given up.
    schedules
        Best first. A front has several, ordered by its first objective.
    """

    instance: str = ""
    instance_hash: str | None = None
    time_unit: TimeUnit = "min"
    start_time: str | None = None
    goal: Goal = "makespan"
    algorithm: str | None = None
    parameters: dict[str, Any] = msgspec.field(default_factory=dict)
    seed: int | None = None
    threads: int | None = None
    package_version: str | None = None
    status: Status = "feasible"
    lower_bound: float | None = None
    bounds: dict[str, float] = msgspec.field(default_factory=dict)
    published: _io.Published | None = None
    horizon: float | None = None
    run_time: float | None = None
    iterations: int | None = None
    history: tuple[Progress, ...] = ()
    changes: Changes | None = None
    schedules: tuple[Schedule, ...]

    def __post_init__(self) -> None:
        if not self.schedules:
            raise InputError("there are no schedules; a result needs at least one")
        objectives_of(self.goal)

    def __repr__(self) -> str:
        found = (
            f"{len(self.schedules)} schedules" if self.value is None else f"value {self.value:g}"
        )
        return f"<Result for {self.instance!r}: {self.status}, {found}>"

    def _repr_html_(self) -> str:
        return as_html(self)

    @property
    def best(self) -> Schedule:
        """The best schedule; of a front, the best in its first objective."""
        return self.schedules[0]

    @property
    def value(self) -> float | None:
        """The best schedule's objective or weighted sum; None for a front.

        Under a lexicographic goal it is the first objective that is not within a goal, or else
        the last. It is also None if a result file left out an objective of the goal.
        """
        values = self.best.midpoints()
        complete = values.keys() >= set(objectives_of(self.goal))
        return total(terms_of(self.goal, values), values) if complete else None

    @property
    def gap(self) -> float | None:
        """How much of `value` could at most be saved, as a fraction: (value - bound) / value."""
        value, bound = self.value, self.lower_bound
        if value is None or bound is None:
            return None
        if value <= bound or math.isclose(value, bound, rel_tol=1e-9):
            return 0.0
        return (value - bound) / max(abs(value), abs(bound))

    @property
    def published_gap(self) -> float | None:
        """By what fraction the shortest makespan exceeds the best known one in `published`."""
        makespans = [schedule.midpoints().get("makespan", math.inf) for schedule in self.schedules]
        if not self.published or not self.published.upper or math.isinf(min(makespans)):
            return None
        return min(makespans) / self.published.upper - 1

    def pick(self, by: str | Mapping[str, float] = "knee") -> Schedule:
        """Choose one schedule of a front.

        Parameters
        ----------
        by
            An objective's name, for the best in it. Or weights, which apply after each objective
            is scaled from 0 at the front's best to 1 at its worst. Or ``"knee"``: the schedule
            nearest, on those scales, to being best in all of the goal's objectives.
        """
        own = objectives_of(self.goal)
        if by == "knee":
            scores = [math.hypot(*row) for row in self._scaled(own)]
        else:
            weights = Weighted({by: 1} if isinstance(by, str) else by).weights
            rows = self._scaled(objective_names(weights))
            scores = [
                sum(w * x for w, x in zip(weights.values(), row, strict=True)) for row in rows
            ]
        return self.schedules[scores.index(min(scores))]

    def _scaled(self, names: tuple[str, ...]) -> list[tuple[float, ...]]:
        points = [schedule.midpoints() for schedule in self.schedules]
        columns = []
        for name in names:
            if any(name not in point for point in points):
                raise InputError(f"the result does not hold the {name} of every schedule")
            values = [point[name] for point in points]
            low, high = min(values), max(values)
            columns.append([(value - low) / (high - low or 1) for value in values])
        return list(zip(*columns, strict=True))

    def to_frame(
        self, table: _io.ResultTable = "operations", *, shop: Instance | None = None
    ) -> "pd.DataFrame":
        """Return the operations, trips, objectives or breakdown as a pandas table.

        A front has a column ``schedule``, an interval has a low and a high column, and a shop with
        a `start_time` also has each time on the clock. Given the `shop`, operations have names.
        """
        return _io.result_frame(self, table, shop)

    def write(self, path: _io.PathLike, *, shop: Instance | None = None) -> None:
        """Write the result, atomically, in the format that the name ends in.

        Only ``.json`` can be read back. ``.xlsx`` has a sheet for each table of `to_frame`, and
        ``.csv`` and ``.tsv`` list the operations and trips; `shop` is as there.
        """
        _io.write_result(self, path, shop)

    @classmethod
    def read(cls, path: _io.PathLike) -> Self:
        """Read a result file. Nothing in it is trusted until it passes `check`."""
        return _io.read_result(path, cls)


class Origin(TypedDict):
    """The fields of a result that say for which shop it was made, and by which release."""

    instance: str
    instance_hash: str
    time_unit: TimeUnit
    start_time: str | None
    package_version: str


def origin(shop: Instance) -> Origin:
    """Return the `Origin` of a result that is made now for `shop`."""
    return Origin(
        instance=shop.name,
        instance_hash=shop.content_hash,
        time_unit=shop.time_unit,
        start_time=shop.start_time,
        package_version=_core.VERSION,
    )
