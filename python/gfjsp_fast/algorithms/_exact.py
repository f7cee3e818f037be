"""The parameters of the exact solvers, and of the method that ends with one."""

from gfjsp_fast.algorithms._base import Algorithm
from gfjsp_fast.algorithms._papers import Count, Ga, Share, Size

_GA = Ga()


class Cpsat(Algorithm, frozen=True, kw_only=True, tag="cpsat"):
    """OR-Tools' CP-SAT on the whole shop model. It takes fronts of two objectives.

    Parameters
    ----------
    warm_up
        Without a `start`, let ``auto`` find the first schedule, in at most a tenth of the time
        limit. Switch it off to measure the solver alone, from a constructed schedule.
    log
        Write the solver's log to standard error.
    """

    warm_up: bool = True
    log: bool = False

    _takes_fronts = True


class Milp(Algorithm, frozen=True, kw_only=True, tag="milp"):
    """The disjunctive mixed-integer model, for crisp shops with releases and due dates.

    Parameters
    ----------
    warm_up, log
        As for `Cpsat`.
    export
        An ``.mps`` file to write the model to before it is solved; of a lexicographic goal, the
        model of its first objective.
    """

    warm_up: bool = True
    log: bool = False
    export: str | None = None


class Hea(Algorithm, frozen=True, kw_only=True, tag="hea"):
    """The hybrid of Afşar et al. (2025): `Ga`, all seeded by H2, and then CP-SAT.

    Under a makespan goal, CP-SAT works on the makespan until the goal is met, and on the next
    objective from then on.

    Parameters
    ----------
    population, generations, stall, crossover, mutation
        As for `Ga`.
    cp_share
        The share of the time limit that is kept for CP-SAT. It also gets what `Ga` leaves.
    """

    population: Size = _GA.population
    generations: Count = _GA.generations
    stall: Count = _GA.stall
    crossover: Share = _GA.crossover
    mutation: Share = _GA.mutation
    cp_share: Share = 0.5

    def _genetic(self) -> Ga:
        shared = (name for name in self.__struct_fields__ if name in Ga.__struct_fields__)
        return Ga(**{name: getattr(self, name) for name in shared}, h2=1.0)
