"""Bounds on objectives, as constraints."""

import math
from collections.abc import Mapping
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import objective_names

# A value that equals its bound but for the rounding of a sum is within it.
_ROUNDING = 1e-11


class Limits:
    """Upper `bounds`, and the `columns` to evaluate: the objectives, then what else has a bound."""

    def __init__(self, bounds: Mapping[str, float], objectives: tuple[str, ...]) -> None:
        if not isinstance(bounds, Mapping):
            raise InputError("limits must map objectives to numbers, as in {'carbon': 120}")
        for name in objective_names(bounds) if bounds else ():
            if not isinstance(bound := bounds[name], Real) or not math.isfinite(bound):
                raise InputError(f"the limit of {name} is {bound!r}, which is not a finite number")
        self.bounds = {name: float(bound) for name, bound in bounds.items()}
        self.columns = tuple(dict.fromkeys([*objectives, *bounds]))

    def excess(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return how far values of the `columns` exceed each bound, as a fraction of it.

        Fractions let pymoo add up minutes and kilograms. A bound of 0 has plain differences.
        """
        bounds = np.array(list(self.bounds.values()))
        bounded = values[:, [self.columns.index(name) for name in self.bounds]]
        excess = (bounded - bounds) / np.where(bounds == 0, 1, abs(bounds))
        return np.where(abs(excess) <= _ROUNDING, 0.0, excess)
