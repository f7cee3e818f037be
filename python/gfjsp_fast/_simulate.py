"""How a schedule fares when its durations vary."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, TypeAlias

from gfjsp_fast import _core
from gfjsp_fast._arguments import thread_count, whole_number
from gfjsp_fast._check import verified
from gfjsp_fast._errors import DataWarning, InputError
from gfjsp_fast._goal import OBJECTIVES
from gfjsp_fast._html import as_html
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import documents, files
from gfjsp_fast._pick import chosen
from gfjsp_fast._records import FrozenDict, pack
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Column: TypeAlias = "NDArray[np.float64]"

DEFAULT_SAMPLES = 10_000
DEFAULT_SPREAD = 10
# Their values take 880 MB.
MAX_SAMPLES = 10_000_000
FORMAT = documents.Format("gfjsp-simulation", 1)
SUFFIXES = (".json",)
_STORED_QUANTILES = (0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Simulation:
    """The scenarios that `simulate` ran.

    Attributes
    ----------
    values
        For each of the eleven objectives, a read-only array of its value in every scenario.
    chance_late
        For each job that has a due date, the share of scenarios in which it is late.
    shop, schedule
        What was run. The schedule's `objectives` are the planned values.
    samples, spread, early, seed
        How it was run.
    """

    values: Mapping[str, Column]
    chance_late: Mapping[str, float]
    shop: Instance
    schedule: Schedule
    samples: int
    spread: float
    early: bool
    seed: int

    def __repr__(self) -> str:
        mean = self.values["makespan"].mean()
        return (
            f"<Simulation of {self.shop.name!r}: {self.samples} scenarios, mean makespan {mean:g}>"
        )

    def _repr_html_(self) -> str:
        return as_html(self)

    def mean(self) -> dict[str, float]:
        """Return each objective's mean."""
        # Summing rounds, which would move the mean of equal values away from them.
        return {k: float(v[0] + (v - v[0]).mean()) for k, v in self.values.items()}

    def quantile(self, share: float) -> dict[str, float]:
        """Return, for each objective, the least value that `share` of the scenarios stay within.

        Parameters
        ----------
        share
            From 0, for the best scenario, to 1, for the worst; 0.5 gives the median.
        """
        import numpy as np

        share = _within("share", share, 1, "a number")
        return {
            name: float(np.quantile(column, share, method="inverted_cdf"))
            for name, column in self.values.items()
        }

    def write(self, path: files.PathLike) -> None:
        """Write the settings, means, quantiles and chances as JSON, atomically."""
        files.check_output(path, SUFFIXES)
        files.write_bytes(path, document(self))


def simulate(
    shop: Instance,
    result: Result | Schedule,
    *,
    samples: int = DEFAULT_SAMPLES,
    spread: float | None = None,
    early: bool = False,
    pick: int | str | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Simulation:
    """Run a schedule many times with random durations, keeping its machines, vehicles and orders.

    Each duration is drawn evenly from its interval, and independently of all others.

    Parameters
    ----------
    shop, result
        A shop, and a result or one schedule for it.
    samples
        The number of scenarios.
    spread
        The percentage, from 0 to 100, by which a duration that is no interval may be shorter or
        longer. By default 10 in a crisp shop, and 0 in one that has intervals.
    early
        Whether everything starts as early as it can. By default nothing starts before its planned
        (low) start.
    pick
        Which schedule of a front: its number, an objective that it is best in, ``"fastest"``,
        ``"cleanest"``, ``"cheapest"`` or, by default, ``"knee"``.
    seed, threads
        The same seed gives the same values on any number of threads; by default every core works.

    Raises
    ------
    InputError
        If the result does not belong to the shop, or an argument is out of range.
    """
    samples = whole_number("samples", samples, 1, MAX_SAMPLES)
    seed, threads = whole_number("seed", seed, 0, 2**64 - 1), thread_count(threads)
    if early not in (True, False):
        raise InputError(f"early is {early!r}; it must be True or False")
    checked = verified(shop, result)
    schedule = checked.schedules[chosen(checked, pick)]
    if spread is None:
        spread = 0 if shop.has_intervals else DEFAULT_SPREAD
    spread = _within("spread", spread, 100, "a percentage")
    if spread and not _has_crisp_duration(shop, schedule):
        cause = "every duration in the schedule is an interval, and is drawn from that"
        warnings.warn(f"spread changes nothing: {cause}", DataWarning, stacklevel=2)
    return run(shop, schedule, samples, spread, seed, threads, early=bool(early))


def run(
    shop: Instance,
    schedule: Schedule,
    samples: int,
    spread: float,
    seed: int,
    threads: int,
    *,
    early: bool,
    scalar: bool = False,
) -> Simulation:
    """Simulate a checked schedule; if `scalar`, without vector instructions."""
    settings = {"spread": spread / 100, "early": early, "seed": seed, "scalar": scalar}
    numbers, counts = _core.simulate(shop._shop, pack(schedule), pack(settings), samples, threads)
    numbers.flags.writeable = False
    jobs = zip(shop.jobs, counts, strict=True)
    return Simulation(
        values=FrozenDict(zip(OBJECTIVES, numbers.reshape(samples, -1).T, strict=True)),
        chance_late=FrozenDict((j.name, late / samples) for j, late in jobs if j.due is not None),
        shop=shop,
        schedule=schedule,
        samples=samples,
        spread=spread,
        early=early,
        seed=seed,
    )


def document(simulation: Simulation) -> bytes:
    """Return the content of a simulation's file."""
    shop, planned = simulation.shop, simulation.schedule.objectives
    quantiles = {f"{share:g}": simulation.quantile(share) for share in _STORED_QUANTILES}
    objectives = {
        name: {
            "planned": planned[name],
            "mean": mean,
            "quantiles": {share: values[name] for share, values in quantiles.items()},
        }
        for name, mean in simulation.mean().items()
    }
    fields = {
        "instance": shop.name,
        "instance_hash": shop.content_hash,
        "time_unit": shop.time_unit,
        **{name: getattr(simulation, name) for name in ("samples", "spread", "early", "seed")},
        "objectives": objectives,
        "chance_late": dict(simulation.chance_late),
    }
    return documents.encode(fields, FORMAT)


def _within(name: str, value: object, most: int, kind: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{name} is {value!r}; it must be {kind} from 0 to {most}")
    return float(value)


def _has_crisp_duration(shop: Instance, schedule: Schedule) -> bool:
    steps = {job.name: job.operations for job in shop.jobs}
    options = (steps[row.job][row.operation].options[row.option] for row in schedule.operations)
    return any(isinstance(option.duration, Real) for option in options)
