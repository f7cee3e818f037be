"""What an experiment's methods are compared by, which follows from its goal.

A *case* is an instance under one variation of the problem, and a *method* is an algorithm with one
set of its own factors' levels.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gfjsp_fast._goal import Lexicographic, Pareto, Weighted, objectives_of
from gfjsp_fast.study._analysis import columns
from gfjsp_fast.study._analysis.deviations import gaps, rpd
from gfjsp_fast.study._analysis.fronts import INDICATORS
from gfjsp_fast.study._output.collect import Collected
from gfjsp_fast.study._work.records import FAILED, standing

MAXIMIZED = frozenset({"hypervolume", "quality", "points", "goal_met"})


def label(name: str, levels: Mapping[str, Any]) -> str:
    """Name a case or a method."""
    shown = (str(x) if "=" in str(x) else f"{factor}={x}" for factor, x in levels.items())
    return f"{name} ({', '.join(shown)})" if levels else name


class Comparison:
    """An experiment's runs, with their cases and methods and what is derived for the tables.

    Attributes
    ----------
    score
        The column that says which of two runs of a case is better.
    lead
        The column that figures show: the score, unless that is only a rank.
    tested, deviating, shown
        The columns that get rank tests, an RPD, and a place in the tables of means.
    bounded
        The column that is held against a lower bound, if there is one.
    """

    def __init__(self, collected: Collected) -> None:
        self.experiment, self.cells = collected.experiment, collected.cells
        goals = [cell.case.goal for cell in self.experiment.cells]
        self.goal = goal = goals[0]
        self.objectives = own = list(dict.fromkeys(o for g in goals for o in objectives_of(g)))
        self.runs = collected.runs.assign(
            case=[label(cell.case.instance, cell.case.levels) for cell in self.cells],
            method=[label(cell.algorithm, cell.levels) for cell in self.cells],
        )
        self.solved = self.runs["status"] != FAILED
        self.bounded: str | None = None
        if isinstance(goal, Pareto):
            self.runs["points"] = self.runs["points"].astype(float)
            self.tested, self.deviating, self.shown = [*INDICATORS[:3]], own, [*INDICATORS, *own]
        elif isinstance(goal, Lexicographic):
            self._rank_in_order(goal)
        else:
            self.tested = self.deviating = ["value", *own] if isinstance(goal, Weighted) else own
            self.shown, self.bounded = [*self.tested, "gap"], self.tested[0]
            self._hold_against(self.runs["lower_bound"])
        self.score = self.tested[0]
        self.lead = self.score
        if isinstance(goal, Lexicographic):
            # Methods may meet the goals on different cases, so their means need a common scale.
            is_scaled = self.is_varied("case") and (self.runs["bound"] > 0).all()
            self.lead = "excess" if is_scaled else self.deviating[0]

    def _rank_in_order(self, goal: Lexicographic) -> None:
        runs, own = self.runs, self.objectives
        values = (dict(zip(own, row, strict=True)) for row in runs[own].to_numpy())
        standings = pd.DataFrame(map(standing, (cell.case.goal for cell in self.cells), values))
        order = standings.groupby(list(standings.columns)).ngroup().where(self.solved)
        runs["rank"] = order.groupby(runs["case"]).rank()
        self.tested, self.shown = ["rank"], [*own, "excess"]
        self.deviating = [name for name in own if name not in goal.goals] or own
        self.bounded = bounded = self.deviating[0]
        if goal.goals:
            missed = runs["status"] == "goal_missed"
            runs["goal_met"] = (100.0 * ~missed).where(self.solved)
            self.shown.insert(0, "goal_met")
            # What is saved by missing a goal is no gain.
            runs.loc[missed, [name for name in own if name not in goal.goals]] = np.nan
        self._hold_against(pd.Series([cell.case.bounds[bounded] for cell in self.cells]))

    def _hold_against(self, bounds: "pd.Series[float]") -> None:
        assert self.bounded
        bounded = self.runs[["case", self.bounded]].assign(bound=bounds)
        self.runs = self.runs.join(gaps(bounded, self.bounded, bound="bound", within="case"))

    def is_varied(self, *names: str) -> bool:
        """Whether the runs differ in these columns."""
        return bool(columns.groups(self.runs, names).any())

    def across_cases(self, name: str) -> tuple[str, "pd.Series[float]"]:
        """Return a column on a scale that all cases share, and that scale's title."""
        if name in self.deviating and self.is_varied("case"):
            return f"RPD of {name}", rpd(self.runs, name, within="case")
        return name, self.runs[name]
