"""The mean course of each method's searches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gfjsp_fast._goal import Weighted, objectives_of, terms_of
from gfjsp_fast.study._output.comparison import Comparison
from gfjsp_fast.study._plan.study import Cell
from gfjsp_fast.study._work.records import Run
from gfjsp_fast.study._work.store import Store

_STEPS, _DECADES = 160, 4


class Curves(NamedTuple):
    """For each group of runs, a row for each of the `seconds` and a column for each title."""

    titles: Sequence[str]
    seconds: np.ndarray
    means: dict[str, np.ndarray]


def mean_curves(comparison: Comparison, store: Store, by: str) -> Curves:
    """Average the best values so far, reading one run at a time.

    A curve begins once all its runs have a schedule, and ends with its longest run. Several cases
    are averaged as percentages above their best runs, which leaves out any whose best is 0.
    """
    runs = comparison.runs[comparison.solved]
    names = ["value"] if isinstance(comparison.goal, Weighted) else comparison.objectives
    end = max(runs["time"].max(), 1e-3)
    seconds = np.geomspace(end / 10**_DECADES, end, _STEPS)
    is_relative = comparison.is_varied("case")
    bests = runs.groupby("case")[names].transform("min").to_numpy()
    sums = {group: np.zeros((_STEPS, len(names))) for group in runs[by].unique()}
    counts = {group: np.zeros(len(names)) for group in sums}
    for row, group, seed, best in zip(runs.index, runs[by], runs["seed"], bests, strict=True):
        cell = comparison.cells[row]
        run = store.read(cell.key, seed)
        assert run
        values, counted = _sampled(cell, run, seconds), np.full(len(names), True)
        if is_relative:
            counted = abs(best) > 0
            values = 100 * (values - best) / np.where(counted, abs(best), 1)
        sums[group] += np.where(counted, values, 0)
        counts[group] += counted
    means = {}
    for group, longest in runs.groupby(by, sort=False)["time"].max().items():
        mean = sums[group] / np.where(counts[group], counts[group], np.nan)
        mean[np.searchsorted(seconds, longest) + 1 :] = np.nan
        means[str(group)] = mean
    titles = [f"{name}, % above the best run" if is_relative else name for name in names]
    return Curves(titles, seconds, means)


def _sampled(cell: Cell, run: Run, seconds: np.ndarray) -> np.ndarray:
    goal = cell.case.goal
    last = [run.time, *(run.objectives[name] for name in objectives_of(goal))]
    history = np.array([*run.history, last], float)
    times, values = np.minimum(history[:, 0], history[-1, 0]), history[:, 1:]
    if isinstance(goal, Weighted):
        values = values @ np.array([list(terms_of(goal, {}).values())]).T
    before = np.full((1, values.shape[1]), np.nan)
    sampled: np.ndarray = np.vstack([before, values])[np.searchsorted(times, seconds, "right")]
    return sampled
