"""The best solutions at the end of a pymoo run."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.problem import Problem
from pymoo.core.result import Result as Outcome
from pymoo.util.nds.non_dominated_sorting import find_non_dominated

from gfjsp_fast._errors import InputError


def best_rows(problem: Problem, outcome: object) -> tuple[NDArray[Any], bool]:
    """Return the best of a run's optimum and last population, and whether they break a limit."""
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
    return rows[nearest[_front(values[nearest])]], bool(violation.min() > 0)


def _front(values: NDArray[np.float64]) -> NDArray[np.intp]:
    """Return the rows that no other beats, one for each point, ordered by their values."""
    scale = np.maximum(abs(values).max(axis=0), np.finfo(float).tiny)
    points, rows = np.unique((values / scale).round(11), axis=0, return_index=True)
    return np.asarray(rows[np.sort(find_non_dominated(points))])
