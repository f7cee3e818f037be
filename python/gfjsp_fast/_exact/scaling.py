"""Whole coefficients for a solver that takes no others, and the error that comes with them."""

import math
from collections.abc import Iterable
from fractions import Fraction

from gfjsp_fast._exact.linear import Linear
from gfjsp_fast._exact.model import Model

#: Sums up to this are exact as floats, in which CP-SAT reports them, and far from overflow.
MAX_SUM = 2**52
#: Numbers this close, relative to the largest among them, differ by floating-point noise alone.
_NOISE = 1e-14
#: The core takes values this close, relative to their size, as equal.
ROUNDING = 1e-11


def whole_factor(numbers: Iterable[float], most: float) -> float | None:
    """Return a small factor that makes all numbers whole, if there is one up to `most`."""
    sizes = sorted({abs(number) for number in numbers} - {0}, reverse=True)
    if not sizes:
        return 1.0
    largest = 1
    for size in sizes:
        scaled = size / sizes[0] * largest
        for digits in (0, 2, 4, 6, 8):
            near = Fraction(scaled).limit_denominator(10**digits) if digits else round(scaled)
            if abs(scaled - near) <= _NOISE * largest:
                largest *= near.denominator
                break
        else:
            return None
        if largest > most * sizes[0]:
            return None
    return largest / sizes[0]


class Scaled:
    """An expression as `constant` + `whole` / `factor`, give or take `error` / `factor`."""

    def __init__(self, model: Model, expression: Linear) -> None:
        terms = expression.terms
        reach = {n: max(-model.variables[n].low, model.variables[n].high) for n in terms}
        most = MAX_SUM / (sum(abs(own) * reach[n] for n, own in terms.items()) or 1)
        self.factor = whole_factor(terms.values(), most) or most
        rounded = {n: round(own * self.factor) for n, own in terms.items()}
        self.whole = Linear(0, {n: own for n, own in rounded.items() if own})
        self.error = sum(abs(own * self.factor - rounded[n]) * reach[n] for n, own in terms.items())
        self.constant = expression.constant

    def most_within(self, limit: float) -> int:
        """Return a cap on `whole` that cuts off nothing whose true value is within `limit`."""
        room = limit - self.constant + ROUNDING * (abs(limit) + abs(self.constant))
        return math.floor(max(-2 * MAX_SUM, min(room * self.factor + self.error, 2 * MAX_SUM)))

    def least_value(self, whole: float) -> float:
        """Return the lowest true value of anything whose `whole` is at least this."""
        return self.constant + (whole - self.error) / self.factor

    def next_value(self, bound: float, noise: float) -> float:
        """Round a lower bound that has some relative `noise` up to a value that can occur."""
        if math.isinf(bound):
            return bound
        whole = (bound - self.constant) * self.factor - self.error
        return self.least_value(math.ceil(whole - noise * max(abs(whole), 1)))
