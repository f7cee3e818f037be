"""Checks on the tables that the analysis is given."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from gfjsp_fast._errors import InputError, unknown

Columns: TypeAlias = str | Sequence[str]


def names(table: pd.DataFrame, *wanted: Columns) -> list[str]:
    """Return one list of the columns that are named, once the table is known to have them."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"expected a pandas DataFrame, not {type(table).__name__}")
    listed = [name for each in wanted for name in ([each] if isinstance(each, str) else each)]
    for name in listed:
        if name not in table.columns:
            raise unknown("column", name, map(str, table.columns))
    return list(dict.fromkeys(listed))


def numbers(table: pd.DataFrame, column: str) -> "pd.Series[float]":
    """Return a column of finite numbers, in which NaN stands for a missing one."""
    names(table, [column])
    try:
        values = table[column].astype(float)
    except (TypeError, ValueError):
        raise InputError(f'the column "{column}" must hold numbers') from None
    if np.isinf(values).any():
        raise InputError(f'the column "{column}" holds an infinite number')
    return values


def groups(table: pd.DataFrame, *by: Columns) -> np.ndarray:
    """Number the rows' groups in order of appearance. An empty cell is a value like any other."""
    if not (keys := names(table, *by)):
        return np.zeros(len(table), int)
    return table.groupby(keys, sort=False, dropna=False, observed=True).ngroup().to_numpy()


def settled(values: np.ndarray) -> np.ndarray:
    """Round to twelve digits, so that means which differ only by the order of a sum tie."""
    return np.reshape([float(f"{value:.12g}") for value in values.flat], values.shape)
