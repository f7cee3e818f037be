"""A stage in CP-SAT."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any

from ortools.sat.python import cp_model

from gfjsp_fast._check import assess
from gfjsp_fast._exact.cpsat_model import Translation
from gfjsp_fast._exact.linear import Linear
from gfjsp_fast._exact.retiming import without_waiting
from gfjsp_fast._exact.scaling import Scaled
from gfjsp_fast._exact.shop.reading import read_schedule
from gfjsp_fast._exact.stage import Attempt, Stage
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Request
from gfjsp_fast.algorithms._exact import Cpsat

#: One iteration, in CP-SAT's deterministic time, whose unit is meant to be about a second.
_ITERATION = 0.01
#: From this many threads on, CP-SAT's own mix of searches is left as it is.
_MANY_THREADS = 8


class CpsatAttempt(Attempt):
    """The whole model, with whole coefficients."""

    disjunctive = False
    tolerance = 1e-9

    def __init__(
        self, request: Request, stage: Stage, start: Schedule, pulse: Callable[[], None]
    ) -> None:
        super().__init__(request, stage, start, pulse)
        model = self.model
        for amount, limit in self.caps:
            scaled = Scaled(model, amount)
            model.at_least(Linear(scaled.most_within(limit)), scaled.whole)
        self._scaled = Scaled(model, self.objective)
        minimized, self._enough = self._scaled.whole, -math.inf
        if stage.enough > -math.inf:
            self._enough = self._scaled.most_within(stage.enough)
            minimized = model.maximum([minimized - self._enough]) + self._enough
        self._translated = Translation(model, minimized).result
        self._solver = cp_model.CpSolver()

    def solve(self, seconds: float, iterations: float) -> None:
        """Search until the optimum is proved or a limit is reached."""
        solver = self._solver
        self._configure(solver.parameters, seconds, iterations)
        solver.best_bound_callback = self._raise_bound
        status = solver.solve(self._translated, _Collector(self))
        self.iterations = math.ceil(solver.deterministic_time / _ITERATION)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self.values = list(solver.response_proto.solution)
            self._raise_bound(solver.best_objective_bound)
        elif status == cp_model.MODEL_INVALID:
            reason = solver.solution_info().partition("\n")[0]
            self.failure = f"CP-SAT refuses the model ({reason}). Round the shop's times."
        elif status == cp_model.INFEASIBLE:
            # The start is a solution, so any bound that was reported on the way is unsound too.
            self.bound, self.failure = -math.inf, "CP-SAT wrongly finds the model infeasible."

    def _raise_bound(self, whole: float) -> None:
        if whole > self._enough:
            self.bound = max(self.bound, self._scaled.least_value(whole))

    def _configure(self, parameters: Any, seconds: float, iterations: float) -> None:
        request, threads = self.request, self.request.threads
        parameters.max_time_in_seconds = seconds
        parameters.max_deterministic_time = iterations * _ITERATION
        parameters.interleave_search = request.time_limit is None and threads > 1
        parameters.num_workers = threads
        parameters.random_seed = request.seed % 2**31
        parameters.catch_sigint_signal = False
        parameters.absolute_gap_limit = 0
        parameters.cp_model_probing_level = 0
        if threads < _MANY_THREADS:
            self._choose_searches(parameters)
        if isinstance(request.algorithm, Cpsat) and request.algorithm.log:
            parameters.log_search_progress, parameters.log_to_stdout = True, False
            self._solver.log_callback = lambda line: print(line, file=sys.stderr)

    def _choose_searches(self, parameters: Any) -> None:
        """Spend few threads well. On a small shop, none is kept for neighbourhood search alone."""
        if self.request.threads == 1:
            parameters.linearization_level = 2 if self.needs_relaxation else 0
            return
        parameters.subsolvers.extend(["no_lp", "max_lp", "quick_restart_no_lp", "default_lp"])
        if self.is_small and self.request.threads == 2:
            parameters.num_full_subsolvers = 2

    def stop(self) -> None:
        """Ask `solve` to return soon."""
        self._solver.stop_search()

    def schedules(self, values: Sequence[float]) -> list[Schedule]:
        """Return a solution as it is, and without its waiting, which may have had no purpose."""
        shop, rows = self.request.shop, read_schedule(self.floor, values)
        return [assess(shop, rows), without_waiting(shop, rows)]


class _Collector(cp_model.CpSolverSolutionCallback):
    """Keeps each solution, so that none is lost if the solver has to be left running."""

    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        self._attempt = attempt

    def on_solution_callback(self) -> None:
        self._attempt.values = list(self.response_proto.solution)
