"""A stage in HiGHS. MathOpt cannot interrupt that solver, so it runs in a process of its own."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence

import msgspec

from gfjsp_fast._exact.milp_model import Answer, Linearization, Order
from gfjsp_fast._exact.retiming import without_waiting
from gfjsp_fast._exact.scaling import Scaled
from gfjsp_fast._exact.shop.reading import read_schedule
from gfjsp_fast._exact.stage import Attempt, Stage
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Request
from gfjsp_fast.algorithms._exact import Milp

#: HiGHS is told to end this share of its time early, as it loses everything if it is stopped.
_MARGIN = 0.05
#: But at least these many seconds early, which it needs to hand over its answer.
_LEAST_MARGIN = 0.25
#: The tolerance of HiGHS.
_NOISE = 1e-6


class MilpAttempt(Attempt):
    """The disjunctive model. An iteration is a node of the search tree."""

    disjunctive = True
    tolerance = _NOISE

    def __init__(
        self, request: Request, stage: Stage, start: Schedule, pulse: Callable[[], None]
    ) -> None:
        super().__init__(request, stage, start, pulse)
        self._linear = Linearization(self.model, self.floor.clock.tick)
        self._factor = self._linear.normalizer(self.objective)
        self._program = self._linear.program(self.objective * self._factor, self.caps)
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = False

    def mps(self) -> str:
        """Return the program in free MPS format, with the objective in the goal's own units."""
        from gfjsp_fast._exact import highs

        return highs.mps(self._linear.program(self.objective, self.caps))

    def solve(self, seconds: float, iterations: float) -> None:
        """Search until the optimum is proved or a limit is reached."""
        algorithm, margin = self.request.algorithm, max(seconds * _MARGIN, _LEAST_MARGIN)
        order = Order(
            program=self._program,
            deadline=None if math.isinf(seconds) else time.time() + seconds - margin,
            nodes=None if math.isinf(iterations) else math.ceil(iterations),
            enough=self.stage.enough * self._factor,
            seed=self.request.seed,
            log=isinstance(algorithm, Milp) and algorithm.log,
        )
        answer = self._ask(order)
        self.iterations = answer.nodes
        if answer.values is not None:
            bound = answer.bound / self._factor
            self.bound = max(bound, Scaled(self.model, self.objective).next_value(bound, _NOISE))
            found = zip(answer.values, self._linear.units, strict=True)
            self.values = [round(value / unit) for value, unit in found]

    def _ask(self, order: Order) -> Answer:
        with subprocess.Popen(
            [sys.executable, "-P", "-m", "gfjsp_fast._exact.highs"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if order.log else subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            # Ctrl-C is this process's to handle: the first is for POSIX, the second for Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        ) as self._process:
            reply, complaint = self._process.communicate(msgspec.msgpack.encode(order))
        if self._process.returncode == 0:
            return msgspec.msgpack.decode(reply, type=Answer)
        if self._stopped:
            return Answer(None, -math.inf, 0)
        raise RuntimeError(f"HiGHS failed. {(complaint or b'').decode(errors='replace')}")

    def stop(self) -> None:
        """End the solver's process."""
        self._stopped = True
        if self._process:
            self._process.kill()

    def schedules(self, values: Sequence[float]) -> list[Schedule]:
        """Return a solution's order timed by the core, as its times hold only to a tolerance."""
        return [without_waiting(self.request.shop, read_schedule(self.floor, values))]
