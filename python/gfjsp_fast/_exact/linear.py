"""Linear expressions over numbered variables."""

from collections.abc import Hashable, Iterable, Sequence


class Linear:
    """A constant plus coefficient x variable terms. It is never changed once made.

    A *literal* is one that is only ever 0 or 1: a Boolean variable, its negation or a constant.
    """

    __slots__ = ("constant", "terms")

    def __init__(self, constant: float = 0, terms: dict[int, float] | None = None) -> None:
        self.constant = constant
        self.terms = terms or {}

    def __add__(self, other: "Linear | float") -> "Linear":
        return self._plus(other, 1)

    def __sub__(self, other: "Linear | float") -> "Linear":
        return self._plus(other, -1)

    def __mul__(self, factor: float) -> "Linear":
        terms = {number: own * factor for number, own in self.terms.items()} if factor else None
        return Linear(self.constant * factor, terms)

    def __invert__(self) -> "Linear":
        return self * -1 + 1

    def _plus(self, other: "Linear | float", sign: int) -> "Linear":
        if not isinstance(other, Linear):
            return Linear(self.constant + sign * other, self.terms)
        terms = self.terms.copy()
        _accumulate(terms, other.terms, sign)
        return Linear(self.constant + sign * other.constant, terms)

    @property
    def key(self) -> Hashable:
        """The same for equal expressions."""
        return self.constant, frozenset(self.terms.items())

    def at(self, values: Sequence[float]) -> float:
        """Return its value, given each variable's."""
        return self.constant + sum(own * values[number] for number, own in self.terms.items())


ZERO = FALSE = Linear(0)
TRUE = Linear(1)


def add_up(parts: Iterable[Linear]) -> Linear:
    """Return a sum of many expressions, in time proportional to their terms."""
    constant: float = 0
    terms: dict[int, float] = {}
    for part in parts:
        constant += part.constant
        _accumulate(terms, part.terms, 1)
    return Linear(constant, terms)


def _accumulate(terms: dict[int, float], added: dict[int, float], sign: int) -> None:
    for number, coefficient in added.items():
        if combined := terms.get(number, 0) + sign * coefficient:
            terms[number] = combined
        else:
            terms.pop(number, None)
