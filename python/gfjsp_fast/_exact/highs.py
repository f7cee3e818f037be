"""A linear program in MathOpt. Run as a module, it solves the order on its standard input."""

import math
import os
import sys
import time
from datetime import timedelta

import msgspec
from ortools.math_opt.io.python import mps_converter
from ortools.math_opt.python import mathopt

from gfjsp_fast._exact.milp_model import Answer, Order, Program

#: HiGHS counts nodes in 32 bits, and these many seconds are as good as no limit.
_MOST = 2**31 - 1


def _build(program: Program) -> tuple[mathopt.Model, list[mathopt.Variable]]:
    model = mathopt.Model(name="gfjsp")
    columns = [
        model.add_variable(lb=each.low, ub=each.high, is_integer=each.is_integer, name=each.name)
        for each in program.columns
    ]
    for number, form in enumerate((*program.equations, *program.inequalities)):
        most = -form.constant if number < len(program.equations) else math.inf
        row = model.add_linear_constraint(lb=-form.constant, ub=most, name=f"row_{number}")
        for column, coefficient in form.terms.items():
            row.set_coefficient(columns[column], coefficient)
    model.objective.offset = program.objective.constant
    for column, coefficient in program.objective.terms.items():
        model.objective.set_linear_coefficient(columns[column], coefficient)
    return model, columns


def mps(program: Program) -> str:
    """Return a program in free MPS format."""
    return str(mps_converter.model_proto_to_mps(_build(program)[0].export_model()))


def solve(order: Order) -> Answer:
    """Solve a program with HiGHS."""
    model, columns = _build(order.program)
    seconds = _MOST if order.deadline is None else order.deadline - time.time()
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=min(max(seconds, 0), _MOST)),
        node_limit=order.nodes and min(order.nodes, _MOST),
        random_seed=order.seed % _MOST,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
        enable_output=order.log,
    )
    parameters.highs.double_options["objective_target"] = order.enough
    hints = zip(columns, (column.hint for column in order.program.columns), strict=True)
    start = mathopt.ModelSolveParameters(solution_hints=[mathopt.SolutionHint(dict(hints))])
    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=parameters, model_params=start)
    nodes = result.solve_stats.node_count
    if not result.has_primal_feasible_solution():
        return Answer(None, -math.inf, nodes)
    bound = result.termination.objective_bounds.dual_bound
    return Answer(result.variable_values(columns), bound, nodes)


def _serve() -> None:
    order = msgspec.msgpack.decode(sys.stdin.buffer.read(), type=Order)
    with os.fdopen(os.dup(1), "wb") as reply:
        # HiGHS writes to standard output, which must carry the answer alone.
        os.dup2(2, 1)
        reply.write(msgspec.msgpack.encode(solve(order)))


if __name__ == "__main__":
    _serve()
