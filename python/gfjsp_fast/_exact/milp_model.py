"""A model as a mixed-integer linear program, in plain data that can go to another process."""

import msgspec

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.model import Model


class Column(msgspec.Struct, array_like=True):
    """A variable, and its value in the start schedule."""

    name: str
    low: float
    high: float
    is_integer: bool
    hint: float


class Form(msgspec.Struct, array_like=True):
    """A constant plus coefficient x column terms."""

    constant: float
    terms: dict[int, float]


class Program(msgspec.Struct):
    """Minimize `objective`, with each of `equations` at 0 and each of `inequalities` 0 or more."""

    columns: list[Column]
    equations: list[Form]
    inequalities: list[Form]
    objective: Form


class Linearization:
    """Turns conditions into big Ms, and ticks into continuous times in the shop's unit.

    In the model, only inequalities may have conditions, and all but the Booleans must be times.
    """

    def __init__(self, model: Model, tick: float) -> None:
        self._model, self._tick = model, tick
        self.units = [1 if variable.is_boolean else tick for variable in model.variables]

    def program(self, objective: Linear, caps: list[tuple[Linear, float]]) -> Program:
        """Return the program that minimizes `objective` with each amount within its limit."""
        model, tick = self._model, self._tick
        program = Program([], [], [], self._form(objective))
        for number, (low, high, name, is_boolean) in enumerate(model.variables):
            unit, name = self.units[number], name or f"order_{number}"
            hint = model.hints[number] * unit
            program.columns.append(Column(name, low * unit, high * unit, is_boolean, hint))
        for excess, exact, when in model.rows:
            model.pulse()
            # The big M is the most by which the row can fail.
            slack = add_up(~literal for literal in when) * max(-model.bounds(excess)[0], 0)
            is_time = any(not model.variables[number].is_boolean for number in excess.terms)
            rows = program.equations if exact else program.inequalities
            rows.append(self._form((excess + slack) * (tick if is_time else 1)))
        others = [add_up(clause) - 1 for clause in model.clauses]
        # No objective falls as a maximum rises, so nothing need hold it down.
        for largest, amounts in model.maxima:
            others += [(largest - amount) * tick for amount in amounts if amount.terms]
        others += [(amount - limit) * -self.normalizer(amount) for amount, limit in caps]
        program.inequalities += map(self._form, others)
        return program

    def normalizer(self, expression: Linear) -> float:
        """Return a factor that lifts small coefficients clear of a solver's tolerances."""
        sizes = [abs(own) for own in self._form(expression).terms.values()] or [1]
        return min(1 / min(sizes), 1e6 / max(sizes))

    def _form(self, expression: Linear) -> Form:
        terms = {number: own / self.units[number] for number, own in expression.terms.items()}
        return Form(expression.constant, terms)


class Order(msgspec.Struct, kw_only=True):
    """A program to solve by a `deadline` on the wall clock, in at most some `nodes`."""

    program: Program
    deadline: float | None
    nodes: int | None
    enough: float
    seed: int
    log: bool


class Answer(msgspec.Struct):
    """The columns of the best solution, if there is one, and the bound on its objective."""

    values: list[float] | None
    bound: float
    nodes: int
