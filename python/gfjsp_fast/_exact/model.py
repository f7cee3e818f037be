"""An integer program that belongs to no solver.

No variable can be made without its value in the start schedule, so the hint is always complete.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

from gfjsp_fast._exact.linear import FALSE, TRUE, ZERO, Linear, add_up

K = TypeVar("K", bound=Hashable)

#: The node left, the node reached, and whether the arc is taken.
Arc: TypeAlias = tuple[int, int, Linear]


class Variable(NamedTuple):
    """A whole number from `low` to `high`."""

    low: int
    high: int
    name: str
    is_boolean: bool


class Row(NamedTuple):
    """`excess` is 0, or if not `exact` at least 0, provided that all literals of `when` hold."""

    excess: Linear
    exact: bool
    when: Sequence[Linear]


class Block(NamedTuple):
    """A stretch of time that may be absent. Each part has at most one variable."""

    begin: Linear
    length: Linear
    end: Linear
    present: Linear


class Model:
    """Variables and constraints. `pulse` is called as it grows, and may raise to abandon it."""

    def __init__(self, pulse: Callable[[], None]) -> None:
        self.pulse = pulse
        self.variables: list[Variable] = []
        self.hints: list[int] = []
        self.rows: list[Row] = []
        self.clauses: list[Sequence[Linear]] = []
        self.maxima: list[tuple[Linear, Sequence[Linear]]] = []
        #: Blocks, and how many of them may run at once.
        self.resources: list[tuple[Sequence[Block], int]] = []
        #: Tours from node 0, of which there may be several. A loop on a node leaves it out.
        self.tours: list[tuple[Sequence[Arc], bool]] = []
        self._named: dict[Hashable, Linear] = {}

    def integer(self, low: int, high: int, hint: int, name: str = "") -> Linear:
        """Add a variable, unless it could take only one value."""
        return Linear(low) if low == high else self._add(Variable(low, high, name, False), hint)

    def boolean(self, hint: bool, name: str = "") -> Linear:
        """Add a literal."""
        return self._add(Variable(0, 1, name, True), int(hint))

    def _add(self, variable: Variable, hint: int) -> Linear:
        self.pulse()
        self.variables.append(variable)
        self.hints.append(hint)
        return Linear(0, {len(self.hints) - 1: 1})

    def hint(self, expression: Linear) -> int:
        """Return an integer expression's value in the start schedule."""
        return int(expression.at(self.hints))

    def bounds(self, expression: Linear) -> tuple[int, int]:
        """Return the least and the most that the variables' ranges allow an integer expression."""
        low = high = expression.constant
        for number, coefficient in expression.terms.items():
            least, most, _, _ = self.variables[number]
            low += coefficient * (least if coefficient > 0 else most)
            high += coefficient * (most if coefficient > 0 else least)
        return int(low), int(high)

    def at_least(self, left: Linear, right: Linear | int, *when: Linear) -> None:
        """Require `left` >= `right` if all of `when` hold."""
        self._require(left - right, False, when)

    def equal(self, left: Linear, right: Linear | int, *when: Linear) -> None:
        """Require `left` = `right` if all of `when` hold."""
        self._require(left - right, True, when)

    def _require(self, excess: Linear, exact: bool, when: Sequence[Linear]) -> None:
        always = not excess.terms and (excess.constant == 0 if exact else excess.constant >= 0)
        if not always and all(literal.terms or literal.constant for literal in when):
            self.rows.append(Row(excess, exact, [literal for literal in when if literal.terms]))

    def imply(self, consequence: Linear, *when: Linear) -> None:
        """Require a literal to hold if all of `when` do."""
        literals = [consequence, *(~literal for literal in when)]
        if all(literal.terms or not literal.constant for literal in literals):
            self.clauses.append([literal for literal in literals if literal.terms])

    def one_of(self, choices: Sequence[K], hint: K, name: str = "") -> dict[K, Linear]:
        """Add a literal for each choice, of which exactly one holds."""
        if len(choices) == 1:
            return {choices[0]: TRUE}
        made = {each: self.boolean(each == hint, name and f"{name}_{each}") for each in choices}
        self.equal(add_up(made.values()), 1)
        return made

    def variable(self, expression: Linear, within: tuple[int, int], name: str = "") -> Linear:
        """Return an expression of at most one variable that equals `expression`.

        It must be known to lie `within` a range, which may be narrower than its terms show.
        """
        if len(expression.terms) <= 1:
            return expression
        if (key := expression.key) not in self._named:
            low, high = self.bounds(expression)
            low, high = max(low, within[0]), min(high, within[1])
            self._named[key] = self.integer(low, high, self.hint(expression), name)
            self.equal(self._named[key], expression)
        return self._named[key]

    def any_of(self, exclusive: Iterable[Linear]) -> Linear:
        """Return the literal that one of some mutually exclusive literals holds."""
        count = add_up(exclusive)
        if len(count.terms) <= 1:
            return count
        literal = self.boolean(self.hint(count) > 0)
        self.equal(literal, count)
        return literal

    def grouped(self, cases: Iterable[tuple[K, Linear]]) -> dict[K, Linear]:
        """Join the mutually exclusive literals that have the same key."""
        groups: dict[K, list[Linear]] = {}
        for key, literal in cases:
            groups.setdefault(key, []).append(literal)
        return {key: self.any_of(literals) for key, literals in groups.items()}

    def both(self, first: Linear, second: Linear) -> Linear:
        """Return the literal that two others hold."""
        for one, other in (first, second), (second, first):
            if not one.terms:
                return other if one.constant else FALSE
        literal = self.boolean(self.hint(first) + self.hint(second) == 2)
        self.imply(literal, first, second)
        self.imply(first, literal)
        self.imply(second, literal)
        return literal

    def gated(self, literal: Linear, amount: Linear) -> Linear:
        """Return what equals an `amount` of 0 or more if `literal` holds, and 0 otherwise."""
        if not literal.terms:
            return amount if literal.constant else ZERO
        if not amount.terms:
            return literal * amount.constant
        gated = self.integer(0, self.bounds(amount)[1], self.hint(literal) * self.hint(amount))
        self.equal(gated, amount, literal)
        self.equal(gated, 0, ~literal)
        return gated

    def maximum(self, amounts: Iterable[Linear], name: str = "") -> Linear:
        """Return the largest of some amounts and 0."""
        candidates = [ZERO, *amounts]
        low, high = map(max, zip(*map(self.bounds, candidates), strict=True))
        largest = self.integer(low, high, max(map(self.hint, candidates)), name)
        if largest.terms:
            self.maxima.append((largest, candidates))
        return largest
