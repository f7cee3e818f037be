"""A stage as a mixed-integer linear program, solved by SCIP through MathOpt."""

import math
import sys
from collections.abc import Callable, Sequence
from datetime import timedelta

from ortools.math_opt.io.python import mps_converter
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.retiming import without_waiting
from gfjsp_fast._exact.shop.reading import read_schedule
from gfjsp_fast._exact.stage import Attempt, Stage
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Request
from gfjsp_fast.algorithms._exact import Milp

#: SCIP refuses longer time limits, and this is as good as none.
_MAX_SECONDS = 1e9


class MilpAttempt(Attempt):
    """The disjunctive model. Every variable but the Booleans is a time, in the shop's unit."""

    disjunctive = True
    tolerance = 1e-7

    def __init__(
        self, request: Request, stage: Stage, start: Schedule, pulse: Callable[[], None]
    ) -> None:
        super().__init__(request, stage, start, pulse)
        model, tick = self.model, self.floor.clock.tick
        self._interrupter = SolveInterrupter()
        self._program = mathopt.Model(name="gfjsp")
        self._units = [1 if variable.is_boolean else tick for variable in model.variables]
        self._columns = []
        for number, (low, high, name, is_boolean) in enumerate(model.variables):
            pulse()
            unit, name = self._units[number], name or f"order_{number}"
            self._columns.append(
                self._program.add_variable(
                    lb=low * unit, ub=high * unit, is_integer=is_boolean, name=name
                )
            )
        for excess, exact, when in model.rows:
            # The big M is the most by which the row can fail. Only inequalities have conditions.
            slack = add_up(~literal for literal in when) * max(-model.bounds(excess)[0], 0)
            is_time = any(not model.variables[number].is_boolean for number in excess.terms)
            self._add_row((excess + slack) * (tick if is_time else 1), exact=exact)
        for clause in model.clauses:
            self._add_row(add_up(clause) - 1)
        # No objective falls as a maximum rises, so it need not be held down.
        for largest, amounts in model.maxima:
            for amount in amounts:
                if amount.terms:
                    self._add_row((largest - amount) * tick)
        for amount, limit in self.caps:
            self._add_row((amount - limit) * -self._normalizer(amount))

    def _coefficients(self, expression: Linear) -> list[tuple[mathopt.Variable, float]]:
        return [(self._columns[n], own / self._units[n]) for n, own in expression.terms.items()]

    def _normalizer(self, expression: Linear) -> float:
        """Return a factor that lifts small coefficients clear of the solver's tolerances."""
        sizes = [abs(own) for _, own in self._coefficients(expression)] or [1]
        return min(1 / min(sizes), 1e6 / max(sizes))

    def _add_row(self, excess: Linear, *, exact: bool = False) -> None:
        self.model.pulse()
        least, name = -excess.constant, f"row_{self._program.get_num_linear_constraints()}"
        row = self._program.add_linear_constraint(lb=least, ub=least if exact else None, name=name)
        for column, coefficient in self._coefficients(excess):
            row.set_coefficient(column, coefficient)

    def _minimize(self, expression: Linear) -> None:
        terms = (column * own for column, own in self._coefficients(expression))
        self._program.minimize(mathopt.fast_sum(terms) + expression.constant)

    def mps(self) -> str:
        """Return the program in free MPS format."""
        self._minimize(self.objective)
        return str(mps_converter.model_proto_to_mps(self._program.export_model()))

    def solve(self, seconds: float, iterations: float) -> None:
        """Search until the optimum is proved or a limit is reached. An iteration is a node."""
        factor, algorithm = self._normalizer(self.objective), self.request.algorithm
        self._minimize(self.objective * factor)
        parameters = mathopt.SolveParameters(
            time_limit=timedelta(seconds=min(seconds, _MAX_SECONDS)),
            node_limit=None if math.isinf(iterations) else math.ceil(iterations),
            random_seed=self.request.seed % 2**30,
            relative_gap_tolerance=0,
            absolute_gap_tolerance=0,
        )
        if self.stage.enough > -math.inf:
            parameters.gscip.real_params["limits/primal"] = self.stage.enough * factor
        hint = zip(self._columns, self.model.hints, self._units, strict=True)
        start = mathopt.SolutionHint({column: value * unit for column, value, unit in hint})
        result = mathopt.solve(
            self._program,
            mathopt.SolverType.GSCIP,
            params=parameters,
            model_params=mathopt.ModelSolveParameters(solution_hints=[start]),
            msg_cb=_print_lines if isinstance(algorithm, Milp) and algorithm.log else None,
            interrupter=self._interrupter,
        )
        self.iterations = result.solve_stats.node_count
        if result.has_primal_feasible_solution():
            found = zip(result.variable_values(self._columns), self._units, strict=True)
            self.values = [round(value / unit) for value, unit in found]
            self.bound = result.termination.objective_bounds.dual_bound / factor

    def stop(self) -> None:
        """Ask `solve` to return soon."""
        self._interrupter.interrupt()

    def schedules(self, values: Sequence[float]) -> list[Schedule]:
        """Return a solution's order timed by the core, as its own times hold only to a tolerance."""
        return [without_waiting(self.request.shop, read_schedule(self.floor, values))]


def _print_lines(lines: Sequence[str]) -> None:
    print(*lines, sep="\n", file=sys.stderr)
