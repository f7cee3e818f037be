"""Running stages, and remembering what they proved."""

import math
import warnings

from gfjsp_fast._errors import DataWarning
from gfjsp_fast._exact.ranking import within, worth
from gfjsp_fast._exact.run import Run, in_background, is_done
from gfjsp_fast._exact.shop.clock import Clock
from gfjsp_fast._exact.stage import Attempt, Stage, quick_bounds
from gfjsp_fast._schedule import Schedule

#: How long a solver that was told to stop is waited for.
_GRACE = 0.3
#: Intervals take a constraint for each two operations that may meet on a machine. From this size
#: on that is too slow to improve a schedule, so each may at first move by one mean duration only.
_MANY_OPERATIONS = 100
#: That takes half of a stage's budget, or these many seconds if that is more.
_NEARBY_SECONDS = 30


class Prover:
    """Improves a run's schedules with one kind of solver."""

    def __init__(self, run: Run, solver: type[Attempt]) -> None:
        self.run, self._solver = run, solver
        shop = run.request.shop
        self.tolerance = solver.tolerance
        self._quick, clock = quick_bounds(shop), Clock(shop)
        # How far a value in the shop's own times can be from the same in rounded ones.
        slack = clock.time(clock.slack) * shop.operation_count
        self._rounding = self.tolerance + slack / max(self._quick["makespan"], 1)
        self._proved: list[tuple[Stage, float]] = []

    def best(self, stage: Stage) -> Schedule | None:
        """Return the best known schedule that a stage admits."""
        return min(filter(stage.admits, self.run.schedules), key=stage.value, default=None)

    def bound(self, stage: Stage) -> float:
        """Return what is known to be the least value of a stage."""
        proved = (bound for wider, bound in self._proved if wider.covers(stage))
        return max([worth(stage.terms, self._quick), *proved])

    def is_settled(self, stage: Stage) -> bool:
        """Whether a known schedule is good enough for a stage, or provably its best."""
        best = self.best(stage)
        return best is not None and (
            within(stage.value(best), stage.enough)
            or within(stage.value(best), self.bound(stage), self.tolerance)
        )

    def minimize(self, stage: Stage, share: float) -> bool:
        """Spend at most a share of the remaining budget on a stage. Return if it is settled."""
        shop = self.run.request.shop
        if shop.has_intervals and shop.operation_count >= _MANY_OPERATIONS:
            leeway = self._quick["total_load"] / shop.operation_count
            nearby = max(0.5, min(_NEARBY_SECONDS / max(self.run.seconds_left, 1), 1))
            self._attempt(stage._replace(leeway=leeway), share * nearby)
        self._attempt(stage, share)
        return self.is_settled(stage)

    def _attempt(self, stage: Stage, share: float) -> None:
        start = self.best(stage)
        if start is not None and not self.run.is_over and not self.is_settled(stage):
            attempt = self._solver(self.run.request, stage, start, self.run.pulse)
            try:
                self._watch(attempt, share)
            finally:
                self._take(attempt, start)

    def _watch(self, attempt: Attempt, share: float) -> None:
        run, seen = self.run, None
        seconds, iterations = max(run.seconds_left, 0) * share, run.iterations_left * share
        deadline = run.seconds + seconds
        solving = in_background(lambda: attempt.solve(seconds, iterations))
        try:
            while not is_done(solving) and run.seconds < deadline:
                # What a glance catches depends on timing, which a repeatable run must not.
                if deadline < math.inf and (values := attempt.values) and values is not seen:
                    seen = values
                    run.offer(attempt.schedules(values))
                    if self.is_settled(attempt.stage):
                        break
                run.show()
        finally:
            patience = run.seconds + _GRACE
            while not solving.done() and run.seconds < patience:
                attempt.stop()
                is_done(solving)
        if solving.done():
            solving.result()

    def _take(self, attempt: Attempt, start: Schedule) -> None:
        stage, bound = attempt.stage, attempt.bound
        self.run.iterations += int(max(min(attempt.iterations, self.run.iterations_left), 1))
        if attempt.values is not None:
            self.run.offer(attempt.schedules(attempt.values))
        value = stage.value(self.best(stage) or start)
        if attempt.is_solved and within(value, bound, self._rounding):
            bound = max(bound, value)
        # A bound above a checked schedule would be the solver's mistake, and proves nothing.
        if stage.leeway is None and within(bound, value, self._rounding):
            self._proved.append((stage, min(bound, value)))
        if attempt.failure:
            warnings.warn(f"nothing is proved, as {attempt.failure}", DataWarning, stacklevel=2)
