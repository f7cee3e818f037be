"""Quality indicators of Pareto fronts."""

from collections.abc import Iterator, Sequence

import moocore  # type: ignore[import-untyped]
import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gfjsp_fast._errors import InputError
from gfjsp_fast.study._analysis import columns
from gfjsp_fast.study._analysis.columns import Columns

INDICATORS = ("hypervolume", "igd", "spacing", "quality", "points")


def indicators(
    points: pd.DataFrame,
    objectives: Sequence[str],
    *,
    method: Columns = "algorithm",
    block: Columns = "seed",
    within: Columns = "instance",
    reference: float = 1.1,
) -> pd.DataFrame:
    """Measure fronts: hypervolume, IGD, spacing and the quality metric.

    Repeated and dominated points of a front are dropped. Each objective is then scaled from 0 at
    the best point of any front to 1 at the worst, so all methods share one normalization.

    Parameters
    ----------
    points
        A row for each point, as in a study's ``fronts.csv``. The rows of one front agree in
        `within`, `block` and `method`.
    objectives
        The columns to minimize.
    method
        The columns that tell rivals apart.
    block
        The columns that say which fronts are pooled for the quality metric; ``[]`` pools all.
    within
        The columns that say which fronts share a normalization and a reference front.
    reference
        The hypervolume's reference point, in each scaled objective.

    Returns
    -------
    pandas.DataFrame
        A row for each front. ``igd`` is the mean distance from the points that no front beats.
        ``spacing`` is Schott's, and needs two points. ``quality`` is the percentage of its block's
        unbeaten points that the front holds, and ``points`` is its size.
    """
    keys, goals = columns.names(points, within, block, method), columns.names(points, objectives)
    if len(goals) < 2:
        raise InputError(f"a front takes at least two objectives, not {len(goals)}")
    if not isinstance(reference, int | float) or not 1 <= reference < np.inf:
        raise InputError(f"reference is {reference!r}; it must be a number of at least 1")
    values = np.column_stack([columns.numbers(points, name) for name in goals])
    if np.isnan(values).any():
        raise InputError(f"row {np.isnan(values).any(axis=1).argmax()} lacks an objective's value")
    rows_of = _members(columns.groups(points, keys))
    firsts = points.iloc[[rows[0] for rows in rows_of]][keys].reset_index(drop=True)
    blocks, measured = columns.groups(firsts, block), np.empty((len(firsts), len(INDICATORS)))
    for members in _members(columns.groups(firsts, within)):
        fronts = [values[rows_of[member]] for member in members]
        measured[members] = list(measure(fronts, blocks[members], reference))
    return firsts.join(pd.DataFrame(measured, columns=INDICATORS).astype({"points": int}))


def measure(
    fronts: Sequence[np.ndarray], blocks: np.ndarray, reference: float = 1.1
) -> Iterator[tuple[float, ...]]:
    """Yield the `INDICATORS` of each of the fronts of one instance."""
    fronts = [_unbeaten(front) for front in fronts]
    everything = np.concatenate(fronts)
    low, span = everything.min(axis=0), np.ptp(everything, axis=0)
    scaled = [(front - low) / np.where(span > 0, span, 1) for front in fronts]
    best = _unbeaten(np.concatenate(scaled))
    pooled = {
        blocks[members[0]]: set(map(tuple, _unbeaten(np.concatenate([scaled[m] for m in members]))))
        for members in _members(blocks)
    }
    for front, block in zip(scaled, blocks, strict=True):
        yield (
            moocore.hypervolume(front, ref=np.full(len(low), reference)),
            moocore.igd(front, ref=best),
            _spacing(front),
            100 * len(pooled[block].intersection(map(tuple, front))) / len(pooled[block]),
            len(front),
        )


def _members(groups: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(order) else []


def _unbeaten(points: np.ndarray) -> np.ndarray:
    return np.asarray(moocore.filter_dominated(points))


def _spacing(front: np.ndarray) -> float:
    if len(front) < 2:
        return np.nan
    distances, _ = KDTree(front).query(front, k=2, p=1)
    return float(np.std(np.asarray(distances)[:, 1], ddof=1))
