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


class Pso(Algorithm, frozen=True, kw_only=True, tag="pso"):
    """The particle swarm of Fekih and Hajji (2026), Acta Logistica 13(1), 114-126.

    Parameters
    ----------
    swarm
        The number of particles.
    iterations
        When to stop. ``max_iterations`` replaces it.
    stall
        Stop after this many iterations without a better schedule; 0 never does.
    first_inertia, last_inertia
        The inertia goes from one to the other in a straight line.
    cognitive, social
        The pull of a particle's own best position, and of the swarm's.
    sigmoid
        Move each key only with a probability, the sigmoid of its speed.
    perturbation
        The weight of the DPV keys on the order of operations.
    rank_machines
        Map the MEPV keys to options in the order of their efficiency index, not as listed.
    time_weight, energy_weight, factor_weight
        The index's weights on the reciprocals of duration, energy and emission factor.
    """

    swarm: Size = 100
    iterations: Count = 1000
    stall: Count = 20
    first_inertia: Share = 0.9
    last_inertia: Share = 0.4
    cognitive: Factor = 2.0
    social: Factor = 2.0
    sigmoid: bool = False
    perturbation: Share = 0.2
    rank_machines: bool = True
    time_weight: Factor = 1.0
    energy_weight: Factor = 1.0
    factor_weight: Factor = 1.0


class Nsga2(Algorithm, frozen=True, kw_only=True, tag="nsga2"):
    """NSGA-II (Deb et al. 2002) on job sequences and choices of options.

    The defaults are those with which Zhou et al. (2023) run it as their baseline.

    Parameters
    ----------
    population
        The number of individuals.
    generations
        When to stop. ``max_iterations`` replaces it.
    crossover
        The probability that a couple is crossed.
    mutation
        The probability that a child's sequence mutates, and that its choice of options does.
    """

    _takes_fronts = True
    _takes_ranked_goals = False

    population: Size = 250
    generations: Count = 500
    crossover: Share = 0.85
    mutation: Share = 0.1


class Insga2(Algorithm, frozen=True, kw_only=True, tag="insga2"):
    """The improved NSGA-II of Zhou et al. (2023), doi 10.3390/systems11080427.

    Parameters
    ----------
    population
        The number of individuals.
    generations
        When to stop. ``max_iterations`` replaces it.
    min_crossover, max_crossover
        The probability of crossover falls from the greater to the lesser.
    min_mutation, max_mutation
        The probability of mutation rises from the lesser to the greater.
    elite_share
        The first front's quota of the population: the paper's Pareto archiving coefficient.
    quota_decay
        Each later front's quota, relative to the one before.
    duplicate_rounds
        How often in a generation duplicates are replaced, at most.
    """

    _takes_fronts = True
    _takes_ranked_goals = False

    population: Size = 250
    generations: Count = 500
    min_crossover: Share = 0.4
    max_crossover: Share = 0.9
    min_mutation: Share = 0.01
    max_mutation: Share = 0.3
    elite_share: Share = 0.25
    quota_decay: Share = 0.8
    duplicate_rounds: Annotated[int, Meta(ge=0, le=1000)] = 3

    def __post_init__(self) -> None:
        _require_order(self, "min_crossover", "max_crossover")
        _require_order(self, "min_mutation", "max_mutation")


class Indbo(Algorithm, frozen=True, kw_only=True, tag="indbo"):
    """The dung beetle optimizer of Liao and Qian (2025), doi 10.3390/systems13121074.

    Their NDBO baseline is ``Indbo(global_share=0, local_share=0, crossover=0, mutation=0)``.

    Parameters
    ----------
    population
        The number of beetles, and the most schedules in the front.
    iterations
        When to stop. ``max_iterations`` replaces it.
    rolling, breeding, foraging
        The shares of the beetles that move in each way. The rest steal.
    global_share, local_share
        The shares of the first population that balance loads over the shop, and within each job.
        The rest is random.
    crossover
        The probability that a couple is crossed.
    mutation
        The probability that a child's sequence mutates, and that its choice of options does.
    k, b
        A rolling beetle's deflection, and its push from the worst position.
    s
        The spread of a thief's landing.
    """

    _takes_fronts = True
    _takes_ranked_goals = False

    population: Size = 100
    iterations: Count = 200
    rolling: Share = 0.2
    breeding: Share = 0.2
    foraging: Share = 0.2
    global_share: Share = 0.1
    local_share: Share = 0.1
    crossover: Share = 0.9
    mutation: Share = 0.1
    k: Annotated[float, Meta(gt=0, le=0.2)] = 0.1
    b: Annotated[float, Meta(gt=0, lt=1)] = 0.3
    s: Factor = 0.5

    def __post_init__(self) -> None:
        _require_shares(self, "rolling", "breeding", "foraging")
        _require_shares(self, "global_share", "local_share")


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
