"""The tables of one experiment."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from gfjsp_fast.study._analysis import statistics
from gfjsp_fast.study._analysis.deviations import rpd, rpd_by_class
from gfjsp_fast.study._output.comparison import MAXIMIZED, Comparison
from gfjsp_fast.study._plan.designs import ONE_AT_A_TIME

_REFERENCES = {"all": ["case"], "own": ["case", "method"]}
_MEANINGS = {
    "value": "value is the weighted sum.",
    "gap": "gap is the percentage of a run's value that lies above the case's best lower bound.",
    "excess": "excess is the percentage by which the first objective without a goal exceeds its "
    "lower bound.",
    "goal_met": "goal_met is a percentage of the runs, and only those runs count for objectives "
    "without a goal.",
    "hypervolume": "More is better for hypervolume and quality (%), and less for igd and spacing. "
    "An objective is its best value on a front.",
}


class Table(NamedTuple):
    """A table, with the name of its files and the words that go with it."""

    name: str
    title: str
    caption: str
    rows: pd.DataFrame


def tables(comparison: Comparison) -> list[Table]:
    """Return every table that says something about this experiment, the overview first."""
    makers = _overviews, _rank_tests, _effects, _deviations, _variances, _gaps, _cases
    return [table for make in makers for table in make(comparison) if len(table.rows)]


def _meanings(comparison: Comparison) -> str:
    return " ".join(_MEANINGS[name] for name in comparison.shown if name in _MEANINGS)


def _in_listed_order(rows: pd.DataFrame, comparison: Comparison, *keys: str) -> pd.DataFrame:
    """Sort by some columns, in the order in which the study first names their values."""

    def position(column: "pd.Series[str]") -> "pd.Series[int]":
        listed = [*comparison.runs[str(column.name)].unique(), "all"]
        return column.map({value: number for number, value in enumerate(listed)})

    return rows.sort_values(list(keys), key=position, kind="stable", ignore_index=True)


def _overviews(comparison: Comparison) -> Iterator[Table]:
    runs = comparison.runs.assign(
        failed=~comparison.solved, optimal=100.0 * (comparison.runs["status"] == "optimal")
    )
    counts = {"runs": ("seed", "size"), "failed": ("failed", "sum"), "optimal": ("optimal", "mean")}
    means = counts | {name: (name, "mean") for name in [*comparison.shown, "time"]}
    caption = (
        "Means over the runs. optimal is the percentage that were proved so, and time is in "
        f"seconds. {_meanings(comparison)}"
    )
    overall = runs.groupby("method", sort=False).agg(**means).reset_index()
    yield Table("methods", "Methods", caption, overall)
    if comparison.is_varied("class"):
        means |= {"time_min": ("time", "min"), "time_max": ("time", "max")}
        rows = runs.groupby(["class", "method"], sort=False).agg(**means).reset_index()
        yield Table(
            "classes", "Methods by class", caption, _in_listed_order(rows, comparison, "class")
        )


def _rank_tests(comparison: Comparison) -> Iterator[Table]:
    if not comparison.is_varied("method"):
        return
    runs = comparison.runs
    if runs["case"].nunique() >= statistics.FEWEST_BLOCKS:
        block, blocks = ["case"], "A block is a case, with its seeds averaged."
    else:
        block = ["case", "seed"]
        blocks = "A block is one seed of one case, so the test speaks for these cases alone."
    if comparison.score == "rank":
        blocks += " rank is a run's place among its case's runs, by the lexicographic goal."
    friedman, wilcoxon = (
        pd.concat(
            {
                name: test(runs, name, method="method", block=block, maximize=name in MAXIMIZED)
                for name in comparison.tested
            },
            names=["measure"],
        ).reset_index("measure")
        for test in (statistics.friedman, statistics.wilcoxon)
    )
    yield Table("friedman", "Mean ranks and Friedman's test", f"Rank 1 is best. {blocks}", friedman)
    if comparison.score == "rank":
        wilcoxon["gain"] = np.nan
    caption = f"Wins, losses and the gain (%) are the control's. {blocks}"
    yield Table("wilcoxon", "Wilcoxon's tests with Holm's correction", caption, wilcoxon)


def _effects(comparison: Comparison) -> Iterator[Table]:
    experiment, parts = comparison.experiment, []
    others = [name for name in [*comparison.shown, "time"] if name != comparison.lead]
    for algorithm, runs in comparison.runs.groupby("algorithm", sort=False):
        varied = [name for name in experiment.factors if runs[name].nunique() > 1]
        for factor in varied:
            held = [
                name for name in varied if name != factor and experiment.design == ONE_AT_A_TIME
            ]
            own = runs[(runs[held] == [experiment.factors[name][0] for name in held]).all(axis=1)]
            part = statistics.main_effects(own, comparison.lead, factor)
            part.insert(0, "algorithm", str(algorithm))
            means = {name: statistics.main_effects(own, name, factor)["mean"] for name in others}
            parts.append(part.rename(columns={"mean": comparison.lead}).assign(**means))
    if parts:
        caption = (
            f"Means at each level. runs, sd and effect belong to {comparison.lead}, and the effect "
            f"is the distance from its mean over all levels. {_meanings(comparison)}"
        )
        yield Table("effects", "Main effects", caption, pd.concat(parts, ignore_index=True))


def _with_total(comparison: Comparison, names: Sequence[str]) -> list[pd.DataFrame]:
    """Return the runs, and if they have several classes, the same runs as the class "all"."""
    runs = comparison.runs[["class", "case", "method", *names]]
    return [runs, runs.assign(**{"class": "all"})] if comparison.is_varied("class") else [runs]


def _deviations(comparison: Comparison) -> Iterator[Table]:
    parts = []
    for name in comparison.deviating:
        for runs in _with_total(comparison, [name]):
            overall, own = (
                rpd_by_class(runs, name, by=["class", "method"], within=within)
                for within in _REFERENCES.values()
            )
            overall.insert(0, "measure", name)
            overall = overall.rename(columns={"instances": "cases"})
            parts.append(overall.assign(own_rpd=own["rpd"], own_sd=own["sd"]))
    caption = (
        "rpd is the mean percentage above a case's best run, and sd its deviation among the cases. "
        "own_rpd and own_sd take the method's own best run instead. Cases whose best is 0 are "
        "left out, unless all their runs are."
    )
    rows = pd.concat(_in_listed_order(part, comparison, "class") for part in parts)
    yield Table("rpd", "Relative percentage deviation", caption, rows)


def _variances(comparison: Comparison) -> Iterator[Table]:
    runs, parts = comparison.runs[["class", "case", "method"]], {}
    if comparison.is_varied("method"):
        title, values = comparison.across_cases(comparison.score)
        parts[title, "methods", "all"] = statistics.anova(runs.assign(x=values), "x", by="method")
    for name in comparison.deviating if comparison.is_varied("class") else ():
        for reference, within in _REFERENCES.items():
            deviations = runs.assign(x=rpd(comparison.runs, name, within=within))
            means = deviations.groupby(list(runs.columns), sort=False)["x"].mean().reset_index()
            title = f"{'own ' if reference == 'own' else ''}RPD of {name}"
            for method, own in means.groupby("method", sort=False):
                parts[title, "classes", str(method)] = statistics.anova(own, "x", by="class")
    if parts:
        keys = ["measure", "between", "method"]
        caption = "Between methods an observation is a run; between classes, the mean of a case."
        rows = pd.concat(parts, names=keys).reset_index(keys)
        yield Table("anova", "Analysis of variance", caption, rows)


def _gaps(comparison: Comparison) -> Iterator[Table]:
    if comparison.bounded is None:
        return
    means = {
        "gap": ("gap", "mean"),
        "gap_median": ("gap", "median"),
        "gap_max": ("gap", "max"),
        "excess": ("excess", "mean"),
    }
    caption = (
        f"How far {comparison.bounded} is above the best lower bound of its case: the gap as a "
        "percentage of the run's figure, and the excess as one of the bound."
    )
    known = np.array([cell.case.best_makespan for cell in comparison.cells], float)
    if "makespan" in comparison.objectives and not np.isnan(known).all():
        means["above_best_known"] = "above_best_known", "mean"
        caption += " above_best_known is the percentage above the best known makespan."
    above = 100 * (comparison.runs["makespan"] / known - 1)
    runs = pd.concat(
        x.assign(above_best_known=above) for x in _with_total(comparison, ["gap", "excess"])
    )
    rows = runs.groupby(["class", "method"], sort=False).agg(**means).reset_index()
    yield Table("gaps", "Gaps to bounds", caption, _in_listed_order(rows, comparison, "class"))


def _cases(comparison: Comparison) -> Iterator[Table]:
    grouped = comparison.runs.groupby(["case", "method"], sort=False)
    parts = {
        name: grouped[name].agg(
            runs="count", best="max" if name in MAXIMIZED else "min", mean="mean", sd="std"
        )
        for name in comparison.shown
    }
    rows = pd.concat(parts, names=["measure"]).reset_index()
    yield Table("cases", "Every case", f"Over the seeds. {_meanings(comparison)}", rows)
