"""How far runs are from the best run, and from a bound."""

import numpy as np
import pandas as pd

from gfjsp_fast.study._analysis import columns
from gfjsp_fast.study._analysis.columns import Columns


def rpd(table: pd.DataFrame, value: str, *, within: Columns = "instance") -> "pd.Series[float]":
    """Return each row's relative percentage deviation: 100 x (value - best) / best.

    Parameters
    ----------
    table, value
        The runs, and the column to minimize.
    within
        The columns that say which rows share a best. Add ``"algorithm"`` to hold each method
        against its own best run, as Fekih and Hajji (2026) do.

    Returns
    -------
    pandas.Series
        Where the best is 0 and another value is not, it is NaN for all those rows.
    """
    values = columns.numbers(table, value)
    rivals = values.groupby(columns.groups(table, within))
    best, worst = rivals.transform("min"), rivals.transform("max")
    scale = best.abs().where(best != 0, np.where(worst == 0, 1, np.nan))
    return (100 * (values - best) / scale).rename("rpd")


def rpd_by_class(
    table: pd.DataFrame,
    value: str,
    *,
    by: Columns = ("class", "algorithm"),
    within: Columns = "instance",
) -> pd.DataFrame:
    """Average the `rpd` of each instance's runs, and then the instances of each class.

    Parameters
    ----------
    table, value, within
        As for `rpd`.
    by
        The columns that make a row of the answer.

    Returns
    -------
    pandas.DataFrame
        The columns of `by`, then the number of ``instances`` that have an RPD, their mean
        ``rpd``, and its sample standard deviation ``sd`` among them.
    """
    keys, fine = columns.names(table, by), columns.names(table, by, within)
    runs = table[fine].assign(rpd=rpd(table, value, within=within).to_numpy())
    means = runs.groupby(fine, sort=False, dropna=False, observed=True)["rpd"].mean()
    classes = means.groupby(level=keys, sort=False, dropna=False, observed=True)
    return classes.agg(instances="count", rpd="mean", sd="std").reset_index()


def gaps(
    table: pd.DataFrame, value: str, *, bound: str = "lower_bound", within: Columns = "instance"
) -> pd.DataFrame:
    """Hold each row against the highest lower bound that any row of its instance has.

    Parameters
    ----------
    table, value, bound
        The runs, the column to minimize, and the column of bounds on it.
    within
        The columns that say which rows solve the same problem.

    Returns
    -------
    pandas.DataFrame
        For each row that ``bound``, and how far the value is above it: the ``gap`` as a
        percentage of the value, as solvers state it, and the ``excess`` as one of the bound.
    """
    values = columns.numbers(table, value)
    best = columns.numbers(table, bound).groupby(columns.groups(table, within)).transform("max")
    above = 100 * (values - best).mask(np.isclose(values, best, rtol=1e-9, atol=0), 0)
    gap = (above / np.maximum(values.abs(), best.abs())).mask(above == 0, 0)
    excess = (above / best.abs().where(best != 0)).mask(above == 0, 0)
    return pd.DataFrame({"bound": best, "gap": gap, "excess": excess})
