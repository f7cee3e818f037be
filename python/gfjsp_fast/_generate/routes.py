"""What the recipes share: random routes, and ways to change every option of a shop."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple, TypeAlias

from msgspec.structs import replace

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import HOURS, Instance, Job, Machine, Operation, Option

MAX_JOBS = 100_000
MAX_MACHINES = 1_000
MAX_ENTRIES = 5_000_000

Span: TypeAlias = tuple[int, int]


class Size(NamedTuple):
    """The size that was asked for. None leaves a number to the recipe."""

    jobs: int | None
    machines: int | None
    operations: int | None

    def steps(self, usual: Span) -> Span:
        """Return the fewest and the most operations of a job."""
        return (self.operations, self.operations) if self.operations else usual


def require_room(entries: int, what: str) -> None:
    """Refuse a shop that would not fit in memory, before drawing it."""
    if entries > MAX_ENTRIES:
        raise InputError(f"the shop could have {entries:,} {what}; the limit is {MAX_ENTRIES:,}")


def random_routes(
    rng: Random, jobs: int, machines: int, *, steps: Span, options: Span, durations: Span
) -> Instance:
    """Draw a shop whose counts and whole durations are uniform over the given spans."""
    names = [f"M{number + 1}" for number in range(machines)]
    fewest, most = (min(count, machines) for count in options)
    require_room(jobs * steps[1] * most, "options")

    def operation() -> Operation:
        eligible = sorted(rng.sample(range(machines), rng.randint(fewest, most)))
        return Operation([Option(names[m], rng.randint(*durations)) for m in eligible])

    routes = [[operation() for _ in range(rng.randint(*steps))] for _ in range(jobs)]
    return Instance(
        [Machine(name) for name in names],
        [Job(f"J{number}", route) for number, route in enumerate(routes, 1)],
    )


def with_options(job: Job, change: Callable[[Option], Option]) -> Job:
    """Return a job whose every option has gone through `change`."""
    steps = [replace(step, options=list(map(change, step.options))) for step in job.operations]
    return replace(job, operations=steps)


def at_machine_power(option: Option) -> Option:
    """Drop an option's own draw, which would hide the power that a recipe gives its machine."""
    return replace(option, power=None, energy=None)


def draw(rng: Random, span: tuple[float, float], decimals: int) -> float:
    """Draw a uniform number, rounded."""
    return round(rng.uniform(*span), decimals)


def from_seconds(shop: Instance, seconds: float) -> float:
    """Express a time in the shop's unit, to about a second, so that its ticks stay coarse."""
    decimals = {"s": 0, "min": 2, "h": 4}[shop.time_unit]
    return round(seconds / 3600 / HOURS[shop.time_unit], decimals)
