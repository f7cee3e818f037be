"""The parameters of the published methods. `docs/algorithms.md` lists their departures."""

from typing import Annotated

from msgspec import Meta

from gfjsp_fast._errors import InputError
from gfjsp_fast.algorithms._base import Algorithm

Size = Annotated[int, Meta(ge=2, le=10_000)]
Count = Annotated[int, Meta(ge=0, le=2**63 - 1)]
Share = Annotated[float, Meta(ge=0, le=1)]
Factor = Annotated[float, Meta(ge=0, le=1000)]


def _require_shares(record: Algorithm, *names: str) -> None:
    shares = [getattr(record, name) for name in names]
    if all(isinstance(share, int | float) for share in shares) and sum(shares) > 1 + 1e-9:
        raise InputError(f"{' + '.join(names)} is {sum(shares):g}; it must be at most 1")


def _require_order(record: Algorithm, lower: str, upper: str) -> None:
    low, high = getattr(record, lower), getattr(record, upper)
    if isinstance(low, int | float) and isinstance(high, int | float) and low > high:
        raise InputError(f"{lower} is {low:g}; it must be at most {upper}, which is {high:g}")


class Ga(Algorithm, frozen=True, kw_only=True, tag="ga"):
    """The genetic algorithm of Afşar et al. (2025), Natural Computing.

    Parameters
    ----------
    population
        The number of individuals.
    generations
        When to stop. ``max_iterations`` replaces it.
    stall
        Stop after this many generations without a better schedule; 0 never does.
    crossover
        The probability that a couple is crossed.
    mutation
        The probability that a child's sequence mutates, and that its choice of options does.
    h1, h2
        The shares of the first population that are seeded for makespan and for active energy.
        The rest is random.
    """

    population: Size = 100
    generations: Count = 10_000
    stall: Count = 0
    crossover: Share = 0.9
    mutation: Share = 0.1
    h1: Share = 0.0
    h2: Share = 0.0

    def __post_init__(self) -> None:
        _require_shares(self, "h1", "h2")


class Lns(Algorithm, frozen=True, kw_only=True, tag="lns"):
    """The large neighbourhood search of Singh and Gupta (2026), doi 10.3390/computers15050314.

    It improves the best start schedule, or else a constructed one.

    Parameters
    ----------
    min_removal, max_removal
        The least and the greatest share of the operations that one iteration takes out.
    noise
        From 0, which takes out the operations of greatest impact, to 1, which takes any.
    stall_factor
        Stop after this many iterations per operation without a better schedule; 0 never does.
    """

    min_removal: Share = 0.01
    max_removal: Share = 0.15
    noise: Share = 0.5
    stall_factor: Factor = 10.0

    def __post_init__(self) -> None:
        _require_order(self, "min_removal", "max_removal")
