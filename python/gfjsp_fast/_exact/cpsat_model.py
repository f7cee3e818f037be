"""A model in CP-SAT's own form."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from gfjsp_fast._exact.linear import Linear
from gfjsp_fast._exact.model import Arc, Block, Model, Row


class Translation:
    """Fills in CP-SAT's message directly. Variables keep their numbers."""

    def __init__(self, model: Model, minimized: Linear) -> None:
        self.result = cp_model.CpModel()
        self._pulse = model.pulse
        self._proto = proto = self.result.proto
        self._true = len(model.variables)
        for low, high, *_ in (*model.variables, (1, 1)):
            proto.variables.add().domain.extend([low, high])
        proto.solution_hint.vars.extend(range(self._true + 1))
        proto.solution_hint.values.extend([*model.hints, 1])
        _fill(proto.objective, minimized)
        for row in model.rows:
            self._add_row(row)
        for clause in model.clauses:
            self._constraint().bool_or.literals.extend(self._literals(clause))
        for largest, amounts in model.maxima:
            maximum = self._constraint().lin_max
            _fill(maximum.target, largest)
            for amount in amounts:
                _fill(maximum.exprs.add(), amount)
        for blocks, capacity in model.resources:
            self._add_resource(blocks, capacity)
        for arcs, several in model.tours:
            self._add_tours(arcs, several)

    def _constraint(self, when: Sequence[Linear] = ()) -> Any:
        self._pulse()
        constraint = self._proto.constraints.add()
        if when:
            constraint.enforcement_literal.extend(self._literals(when))
        return constraint

    def _literals(self, literals: Sequence[Linear]) -> list[int]:
        # CP-SAT writes the negation of variable n as ~n.
        numbers = []
        for literal in literals:
            number = next(iter(literal.terms), self._true)
            numbers.append(~number if bool(literal.constant) == bool(literal.terms) else number)
        return numbers

    def _add_row(self, row: Row) -> None:
        linear, least = self._constraint(row.when).linear, -int(row.excess.constant)
        linear.vars.extend(list(row.excess.terms))
        linear.coeffs.extend(list(row.excess.terms.values()))
        linear.domain.extend([least, least if row.exact else cp_model.INT_MAX])

    def _add_resource(self, blocks: Sequence[Block], capacity: int) -> None:
        first = len(self._proto.constraints)
        for begin, length, end, present in blocks:
            interval = self._constraint([present]).interval
            _fill(interval.start, begin)
            _fill(interval.size, length)
            _fill(interval.end, end)
        intervals = range(first, first + len(blocks))
        if capacity == 1:
            self._constraint().no_overlap.intervals.extend(intervals)
            return
        cumulative = self._constraint().cumulative
        cumulative.capacity.offset = capacity
        cumulative.intervals.extend(intervals)
        for _ in blocks:
            cumulative.demands.add().offset = 1

    def _add_tours(self, arcs: Sequence[Arc], several: bool) -> None:
        tours = self._constraint().routes if several else self._constraint().circuit
        tails, heads, literals = zip(*arcs, strict=True)
        tours.tails.extend(tails)
        tours.heads.extend(heads)
        tours.literals.extend(self._literals(literals))


def _fill(message: Any, expression: Linear) -> None:
    message.vars.extend(list(expression.terms))
    message.coeffs.extend(list(expression.terms.values()))
    message.offset = int(expression.constant)
