"""From the end of a pymoo run to a result."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.result import Result as Outcome
from pymoo.util.nds.non_dominated_sorting import find_non_dominated

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import OBJECTIVES, terms_of, total
from gfjsp_fast._result import Result

if TYPE_CHECKING:
    from gfjsp_fast.pymoo._problem import ShopProblem


def result_of(problem: "ShopProblem", outcome: object) -> Result:
    """Return the best of a run's optimum and last population, with how the run was made."""
    if not isinstance(outcome, Outcome):
        raise InputError(f"expected what pymoo's minimize returns, not {type(outcome).__name__}")
    groups = [group for group in (outcome.opt, outcome.pop) if group is not None]
    rows = np.array([individual.X for group in groups for individual in group])
    if not len(rows):
        raise InputError("the pymoo result holds no solutions; run the algorithm first")
    # Evaluated anew, since a wrapper around the problem may have scaled or penalized the values.
    values, excess = problem.evaluate(rows, return_values_of=["F", "G"])
    violation = np.maximum(excess, 0).sum(axis=1)
    nearest = np.flatnonzero(violation == violation.min())
    schedules = tuple(problem.decode(rows[nearest[row]]) for row in _front(values[nearest]))

    evaluator, algorithm, goal = problem.evaluator, outcome.algorithm, problem._goal
    shop, seed = evaluator.shop, getattr(algorithm, "seed", None)
    bounds = dict(zip(OBJECTIVES, shop._shop.lower_bounds(), strict=True))
    parameters: dict[str, Any] = {"encoding": problem.encoding, "decoder": evaluator.decoder}
    if problem._limits.bounds:
        parameters["limits"] = dict(problem._limits.bounds)
    return Result(
        instance=shop.name,
        instance_hash=shop.content_hash,
        time_unit=shop.time_unit,
        start_time=shop.start_time,
        goal=goal,
        algorithm="pymoo" if algorithm is None else f"pymoo.{type(algorithm).__name__}",
        parameters=parameters,
        seed=int(seed) if isinstance(seed, int | np.integer) else None,
        threads=evaluator._threads,
        package_version=_core.VERSION,
        status="goal_missed" if violation.min() > 0 else "feasible",
        lower_bound=total(terms_of(goal, schedules[0].midpoints()), bounds),
        bounds=bounds,
        horizon=shop._shop.horizon,
        run_time=outcome.exec_time,
        # pymoo's counter stands at the generation that would have come next.
        iterations=None if algorithm is None else algorithm.n_iter - 1,
        schedules=schedules,
    )


def _front(values: NDArray[np.float64]) -> NDArray[np.intp]:
    """Return the rows that no other beats, one for each point, ordered by their values."""
    scale = np.maximum(abs(values).max(axis=0), np.finfo(float).tiny)
    points, rows = np.unique((values / scale).round(11), axis=0, return_index=True)
    return np.asarray(rows[np.sort(find_non_dominated(points))])
