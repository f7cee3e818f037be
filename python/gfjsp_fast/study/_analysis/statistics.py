"""Tests of significance, and main effects.

Where the data cannot support a test, its p-value is NaN and its ``note`` says why.
"""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from scipy import stats

from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast.study._analysis import columns
from gfjsp_fast.study._analysis.columns import Columns

#: With fewer pairs, no outcome of a two-sided signed-rank test reaches p < 0.05.
FEWEST_BLOCKS = 6
_ONE_METHOD = "There are fewer than two methods to compare."


def anova(table: pd.DataFrame, value: str, *, by: Columns = "algorithm") -> pd.DataFrame:
    """Test whether groups have the same mean, by one-way analysis of variance.

    Parameters
    ----------
    table, value
        The observations, and their column. Empty cells are left out.
    by
        The columns that make the groups.

    Returns
    -------
    pandas.DataFrame
        One row: ``f``, ``df_between``, ``df_within``, ``p`` and ``note``.
    """
    grouped = columns.numbers(table, value).groupby(columns.groups(table, by))
    samples = [columns.settled(x.dropna().to_numpy()) for _, x in grouped if x.notna().any()]
    between, inside = max(len(samples) - 1, 0), sum(len(sample) - 1 for sample in samples)
    f, p, note = np.nan, np.nan, ""
    if not between:
        note = "There are fewer than two groups to compare."
    elif not inside:
        note = "Too few runs: no group has two values."
    elif np.ptp(np.concatenate(samples)) == 0:
        note = "All values are tied."
    elif not any(np.ptp(sample) for sample in samples):
        note = "The groups differ, but nothing varies within them to test that against."
    else:
        f, p = map(float, stats.f_oneway(*samples))
    return pd.DataFrame(
        [{"f": f, "df_between": between, "df_within": inside, "p": p, "note": note}]
    )


def friedman(
    table: pd.DataFrame,
    value: str,
    *,
    method: str = "algorithm",
    block: Columns = "instance",
    maximize: bool = False,
) -> pd.DataFrame:
    """Rank the methods in each block, and test whether their ranks differ, allowing for ties.

    Parameters
    ----------
    table, value
        The runs, and the column to compare.
    method
        The column that names the methods.
    block
        The columns that make a block. A method's runs in one are averaged, and a block that lacks
        a method is left out.
    maximize
        Whether more is better.

    Returns
    -------
    pandas.DataFrame
        A row for each method with its ``mean_rank``, where 1 is best. Each row repeats the test:
        ``blocks``, ``chi_square``, ``df``, ``p``, ``kendall_w`` and ``note``.
    """
    wide = _by_block(table, value, method, block).dropna()
    blocks, count = wide.shape
    ranks = wide.rank(axis=1, ascending=not maximize)
    centred = ranks.to_numpy() - (count + 1) / 2
    chi_square, p, agreement = np.nan, np.nan, np.nan
    if not (note := _ONE_METHOD if count < 2 else _obstacle(centred)):
        # Conover's form, which unlike SciPy's function also takes two methods.
        chi_square = (count - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum()
        p, agreement = (
            float(stats.chi2.sf(chi_square, count - 1)),
            chi_square / blocks / (count - 1),
        )
    test = {"blocks": blocks, "chi_square": chi_square, "df": max(count - 1, 0), "p": p}
    means = {method: wide.columns, "mean_rank": ranks.mean().to_numpy()}
    return pd.DataFrame(means | test | {"kendall_w": agreement, "note": note})


def wilcoxon(
    table: pd.DataFrame,
    value: str,
    *,
    method: str = "algorithm",
    block: Columns = "instance",
    control: Hashable | None = None,
    maximize: bool = False,
) -> pd.DataFrame:
    """Compare one method with each other by two-sided signed-rank tests, with Holm's correction.

    Parameters
    ----------
    table, value, method, block, maximize
        As for `friedman`. A block counts for each pair of methods that it has.
    control
        The method to compare with the others; by default the table's first.

    Returns
    -------
    pandas.DataFrame
        A row for each other method: the ``control``; its ``wins``, ``ties`` and ``losses``; its
        ``gain``, as a percentage of the other's mean; ``statistic``, ``p``, ``p_holm`` and
        ``note``. Ties are left out of the test.
    """
    wide = _by_block(table, value, method, block)
    if control is None:
        control = next(iter(wide.columns), None)
    elif control not in wide.columns:
        raise unknown("method", control, map(str, wide.columns))
    sign, rows = -1 if maximize else 1, []
    for other in wide.columns.drop([control], errors="ignore"):
        ours, theirs = wide[[control, other]].dropna().to_numpy().T
        leads = sign * _differences(theirs, ours)
        gain = 100 * leads.sum() / abs(theirs.sum()) if theirs.sum() else np.nan
        note = _obstacle(leads)
        statistic, p = (np.nan, np.nan) if note else _signed_rank_test(leads[leads != 0])
        score = (leads > 0).sum(), (leads == 0).sum(), (leads < 0).sum()
        rows.append((other, control, *score, gain, statistic, p, note))
    titles = [method, "control", "wins", "ties", "losses", "gain", "statistic", "p", "note"]
    tests = pd.DataFrame(rows, columns=titles)
    ordered = tests["p"].astype(float).dropna().sort_values()
    holm = (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1)
    tests.insert(len(titles) - 1, "p_holm", holm)
    return tests


def main_effects(table: pd.DataFrame, value: str, factors: Columns) -> pd.DataFrame:
    """Average a response over the runs at each level of each factor.

    Parameters
    ----------
    table, value
        The runs of a grid or an orthogonal array, and the response's column.
    factors
        The factors' columns.

    Returns
    -------
    pandas.DataFrame
        A row for each ``factor`` and ``level``, with its ``runs``, their ``mean`` and ``sd``, and
        the ``effect``: that mean less the mean of all runs. Numeric levels are in rising order.
    """
    values, parts = columns.numbers(table, value), []
    for factor in columns.names(table, factors):
        levels = table[factor].infer_objects()
        grouped = values.groupby(levels.to_numpy(), sort=pd.api.types.is_numeric_dtype(levels))
        part = grouped.agg(runs="count", mean="mean", sd="std")
        part["effect"] = part["mean"] - values[levels.notna().to_numpy()].mean()
        part.insert(0, "level", part.index.astype(object))
        part.insert(0, "factor", factor)
        parts.append(part)
    if not parts:
        raise InputError("factors is empty; name at least one column")
    return pd.DataFrame(pd.concat(parts, ignore_index=True))


def _by_block(table: pd.DataFrame, value: str, method: str, block: Columns) -> pd.DataFrame:
    """Return each method's mean in each block. A method that has no value at all is left out."""
    values, labels = columns.numbers(table, value), table[columns.names(table, [method])[0]]
    codes, methods = pd.factorize(labels)
    means = values.groupby([columns.groups(table, block), codes]).mean().unstack()
    means = means.reindex(columns=range(len(methods)))
    wide = pd.DataFrame(columns.settled(means.to_numpy()), columns=list(methods))
    return wide.dropna(axis=1, how="all")


def _obstacle(deviations: np.ndarray) -> str:
    """Say why blocks with these deviations from a tie cannot be tested, if they cannot."""
    if len(deviations) and not deviations.any():
        return "The methods are tied in every block."
    if len(deviations) < FEWEST_BLOCKS:
        return (
            f"Too few runs: the test needs {FEWEST_BLOCKS} complete blocks, not {len(deviations)}."
        )
    return ""


def _differences(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Subtract, keeping only the digits that both sides have, so that equal differences tie."""
    sizes = np.maximum(np.maximum(abs(first), abs(second)), np.finfo(float).tiny)
    decimals = 11 - np.floor(np.log10(sizes)).astype(int)
    pairs = zip((first - second).tolist(), decimals.tolist(), strict=True)
    return np.array([round(difference, places) for difference, places in pairs])


def _signed_rank_test(leads: np.ndarray) -> tuple[float, float]:
    if len(leads) == 1:
        return 0.0, 1.0
    test = stats.wilcoxon(leads)
    return float(test.statistic), float(test.pvalue)
