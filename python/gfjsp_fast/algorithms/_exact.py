"""The parameters of the exact solvers, and of the method that ends with one."""

from gfjsp_fast.algorithms._base import Algorithm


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
    """TODO."""
