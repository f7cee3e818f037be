"""An experiment's stored runs as a table."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from gfjsp_fast._goal import OBJECTIVES, Pareto, objectives_of
from gfjsp_fast.study._analysis import columns, fronts
from gfjsp_fast.study._plan.study import Cell, Experiment
from gfjsp_fast.study._work.store import Store

_LEADING = ("experiment", "instance", "class", "algorithm", "seed")
_FIGURES = (*OBJECTIVES, "time", "value", "lower_bound", "iterations_done")
_TRAILING = (*OBJECTIVES, "status", *_FIGURES[-4:], *fronts.INDICATORS, "error", "result")


class Collected(NamedTuple):
    """The finished `runs` of an experiment, with the cell of each and, by row, their fronts."""

    experiment: Experiment
    runs: pd.DataFrame
    cells: Sequence[Cell]
    fronts: dict[int, np.ndarray]


def collect(experiment: Experiment, store: Store) -> Collected:
    """Read an experiment's runs one by one, keeping only what the tables show."""
    figures = np.empty((len(experiment.cells) * len(experiment.seeds), len(_FIGURES)))
    cells: list[Cell] = []
    notes, found = [], {}
    for cell, seed in product(experiment.cells, experiment.seeds):
        if (run := store.read(cell.key, seed)) is None:
            continue
        values = map(run.objectives.get, OBJECTIVES)
        figures[len(cells)] = [*values, run.time, run.value, run.lower_bound, run.iterations]
        notes.append((seed, run.status, run.error, store.result_file(cell.key, seed)))
        if run.front:
            found[len(cells)] = np.array(run.front)
        cells.append(cell)
    parts = [
        _labels(experiment, cells),
        pd.DataFrame(notes, columns=["seed", "status", "error", "result"]),
        pd.DataFrame(figures[: len(cells)], columns=_FIGURES).astype({"iterations_done": "Int64"}),
    ]
    runs = pd.concat(parts, axis=1)
    if isinstance(experiment.cells[0].case.goal, Pareto):
        runs = runs.join(_indicators(runs, cells, found))
    return Collected(experiment, runs, cells, found)


def _labels(experiment: Experiment, cells: Sequence[Cell]) -> pd.DataFrame:
    labels = pd.DataFrame(
        {
            "instance": [cell.case.instance for cell in cells],
            "class": [cell.case.group for cell in cells],
            "algorithm": [cell.algorithm for cell in cells],
        }
    )
    for name in experiment.factors:
        # As objects, whole numbers stay whole beside the gaps of algorithms that lack the factor.
        levels = [cell.case.levels.get(name, cell.levels.get(name)) for cell in cells]
        labels[name] = pd.Series(levels, dtype=object)
    return labels.assign(experiment=experiment.name) if experiment.name else labels


def _indicators(
    runs: pd.DataFrame, cells: Sequence[Cell], found: dict[int, np.ndarray]
) -> pd.DataFrame:
    measured = np.full((len(runs), len(fronts.INDICATORS)), np.nan)
    solved = runs[["instance", "seed"]].assign(case=[id(cell.case) for cell in cells]).loc[[*found]]
    for _, own in solved.groupby("instance"):
        blocks = columns.groups(own, ["case", "seed"])
        measured[own.index] = list(fronts.measure([found[row] for row in own.index], blocks))
    return pd.DataFrame(measured, columns=fronts.INDICATORS).astype({"points": "Int64"})


def runs_table(collected: Sequence[Collected]) -> pd.DataFrame:
    """Return the table of ``runs.csv``."""
    return _joined([each.runs for each in collected])


def fronts_table(collected: Sequence[Collected]) -> pd.DataFrame | None:
    """Return the table of ``fronts.csv``, if any run has a front."""
    parts = []
    for experiment, runs, _, found in (each for each in collected if each.fronts):
        rows = np.repeat([*found], [len(front) for front in found.values()])
        labels = runs.drop(columns=list(_TRAILING)).iloc[rows].reset_index(drop=True)
        names = list(objectives_of(experiment.cells[0].case.goal))
        parts.append(labels.join(pd.DataFrame(np.concatenate([*found.values()]), columns=names)))
    return _joined(parts) if parts else None


def _joined(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(parts, ignore_index=True)
    factors = [name for name in table.columns if name not in (*_LEADING, *_TRAILING)]
    return table[[name for name in (*_LEADING, *factors, *_TRAILING) if name in table.columns]]
