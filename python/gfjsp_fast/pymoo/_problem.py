"""A shop as a pymoo problem."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pymoo.core.problem import Problem

from gfjsp_fast._arrays import halves, numbers
from gfjsp_fast._check import require_instance
from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._evaluator import Decoder, Evaluator
from gfjsp_fast._goal import (
    OBJECTIVES,
    Goal,
    Lexicographic,
    Pareto,
    Weighted,
    objective_names,
    terms_of,
    total,
)
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result, origin
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import with_scales
from gfjsp_fast.pymoo._limits import Limits
from gfjsp_fast.pymoo._outcome import best_rows

_ENCODINGS = ("keys", "integers")


class ShopProblem(Problem):
    """A shop whose whole population is evaluated in one call.

    Parameters
    ----------
    shop
        What to schedule.
    objectives
        Their names, or a `Weighted` goal, which is one objective to pymoo. With intervals they
        are midpoints.
    limits
        Upper bounds on any objectives, such as ``{"carbon": 120}``. Each is a constraint, whose
        value is the excess as a fraction of the bound.
    encoding
        With ``"keys"``, the variables are random keys in [0, 1], which suit pymoo's own operators.
        With ``"integers"``, they are a sequence and then a choice, which need `operators`.
    decoder, threads
        As for `Evaluator`.

    Attributes
    ----------
    evaluator
        It has the objectives, and then any others that have a limit.
    encoding
        As given.
    """

    def __init__(
        self,
        shop: Instance,
        objectives: Sequence[str] | Weighted | Pareto = ("makespan",),
        *,
        limits: Mapping[str, float] | None = None,
        encoding: Literal["keys", "integers"] = "keys",
        decoder: Decoder = "append",
        threads: int | None = None,
    ) -> None:
        require_instance(shop)
        if encoding not in _ENCODINGS:
            raise unknown("encoding", encoding, _ENCODINGS)
        if isinstance(objectives, Lexicographic):
            raise InputError("pymoo has no lexicographic goals; give the first ones as limits")
        names = objective_names(
            objectives.objectives if isinstance(objectives, Weighted | Pareto) else objectives
        )
        self.encoding, self._limits = encoding, Limits({} if limits is None else limits, names)
        self.evaluator = Evaluator(shop, self._limits.columns, decoder=decoder, threads=threads)
        self._names, self._weights = names, None
        self._goal: Goal
        if isinstance(objectives, Weighted):
            self._goal = with_scales(shop, objectives)
            self._weights = np.array([list(terms_of(self._goal, {}).values())]).T
        elif len(names) == 1:
            self._goal = names[0]
        else:
            # A `Pareto` goal holds at most four. This one at least states the schedules' order.
            self._goal = Pareto(names) if len(names) <= 4 else Lexicographic(names)
        super().__init__(
            n_var=2 * shop.operation_count,
            n_obj=len(names) if self._weights is None else 1,
            n_ieq_constr=len(self._limits.bounds),
            xl=0,
            xu=1 if encoding == "keys" else _highest_genes(shop),
            vtype=float if encoding == "keys" else int,
        )

    def genomes(self, variables: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
        """Return the sequence and the choice of one row of variables, or of several."""
        if self.encoding == "keys":
            return self.evaluator.from_keys(variables)
        return halves(self._rows(variables))

    def variables(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[Any]:
        """Return the variables of genomes, such as those of `Evaluator.encode`, to start from."""
        keys = self.evaluator.to_keys(sequence, choice)
        if self.encoding == "keys":
            return keys
        return np.concatenate(self.evaluator.from_keys(keys), axis=-1)

    def decode(self, variables: ArrayLike) -> Schedule:
        """Return the checked schedule of one row of variables."""
        return self.evaluator.decode(*self.genomes(variables))

    def to_result(self, outcome: Any) -> Result:
        """Convert what ``pymoo.optimize.minimize`` returns.

        The schedules are checked, and no two have the same values. If none is within the limits,
        the result holds the nearest and has the status ``"goal_missed"``.
        """
        rows, missed = best_rows(self, outcome)
        schedules = tuple(map(self.decode, rows))
        evaluator, algorithm, goal = self.evaluator, outcome.algorithm, self._goal
        shop, seed = evaluator.shop, getattr(algorithm, "seed", None)
        bounds = dict(zip(OBJECTIVES, shop._shop.lower_bounds(), strict=True))
        parameters: dict[str, Any] = {"encoding": self.encoding, "decoder": evaluator.decoder}
        if self._limits.bounds:
            parameters["limits"] = dict(self._limits.bounds)
        return Result(
            **origin(shop),
            goal=goal,
            algorithm="pymoo" if algorithm is None else f"pymoo.{type(algorithm).__name__}",
            parameters=parameters,
            seed=int(seed) if isinstance(seed, int | np.integer) else None,
            threads=evaluator._threads,
            status="goal_missed" if missed else "feasible",
            lower_bound=total(terms_of(goal, schedules[0].midpoints()), bounds),
            bounds=bounds,
            horizon=shop._shop.horizon,
            run_time=outcome.exec_time,
            # pymoo's counter stands at the generation that would have come next.
            iterations=None if algorithm is None else algorithm.n_iter - 1,
            schedules=schedules,
        )

    def evaluate(self, X: Any, *args: Any, **kwargs: Any) -> Any:  # noqa: N803
        """Evaluate one row of variables or several, as for any pymoo problem.

        In a dictionary of results, a kind of constraint that the problem lacks is None.
        """
        found = super().evaluate(self._rows(X), *args, **kwargs)
        if not isinstance(found, dict):
            return found
        # pymoo would store an empty row in each individual, which takes a twelfth of a run.
        return {name: values if values.shape[-1] else None for name, values in found.items()}

    def _rows(self, variables: ArrayLike) -> NDArray[Any]:
        rows = numbers("X", variables, self.n_var)
        if rows.ndim not in (1, 2) or rows.shape[-1] != self.n_var:
            needed = f"{self.n_var} columns, two for each operation"
            raise InputError(f"X has the shape {rows.shape}, but this shop needs {needed}")
        return rows

    def _evaluate(self, x: NDArray[Any], out: dict[str, Any], *_: Any, **__: Any) -> None:
        if self.encoding == "keys":
            values = self.evaluator.evaluate_keys(x)
        else:
            try:
                values = self.evaluator.evaluate(*halves(x))
            except InputError as error:
                advice = "pymoo's own operators break genomes; gfjsp_fast.pymoo.operators() do not"
                raise InputError(f"{error}. Note that {advice}") from None
        own = values[:, : len(self._names)]
        out["F"] = own if self._weights is None else own @ self._weights
        if self.n_ieq_constr:
            out["G"] = self._limits.excess(values)


def _highest_genes(shop: Instance) -> NDArray[np.int64]:
    options = [len(operation.options) for job in shop.jobs for operation in job.operations]
    return np.array([len(shop.jobs)] * len(options) + options, np.int64) - 1
