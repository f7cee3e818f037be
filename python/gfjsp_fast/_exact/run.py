"""One run's budget, best schedules and history."""

import math
import time
from collections.abc import Callable, Iterable
from concurrent import futures
from typing import TypeVar

from gfjsp_fast._exact.ranking import preferred
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._result import Progress
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import Outcome, Request

T = TypeVar("T")

_WATCH_INTERVAL = 0.05


class OutOfTimeError(Exception):
    """The time limit passed before a solver could start."""


class Run:
    """What is known while a request is worked on. Its clock starts when it is made."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.schedules: list[Schedule] = []
        self.history: list[Progress] = []
        self.iterations = 0
        self.interrupted = False
        self._began = time.perf_counter()
        self._next_show = 0.0

    @property
    def seconds(self) -> float:
        """The time so far."""
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float:
        """Infinite without a time limit."""
        limit = self.request.time_limit
        return math.inf if limit is None else limit - self.seconds

    @property
    def iterations_left(self) -> float:
        """Infinite without a limit on iterations."""
        limit = self.request.max_iterations
        return math.inf if limit is None else limit - self.iterations

    @property
    def is_over(self) -> bool:
        """Whether it was interrupted, or its budget is spent."""
        return self.interrupted or self.seconds_left <= 0 or self.iterations_left <= 0

    def adopt(self, outcome: Outcome) -> None:
        """Carry on from a search that has just run on this clock."""
        self.history += outcome.history
        self.interrupted = outcome.status == "interrupted"
        self.offer(outcome.schedules)

    def offer(self, schedules: Iterable[Schedule]) -> None:
        """Keep those of some checked schedules that improve on what is known."""
        self.schedules = preferred(self.request.goal, [*self.schedules, *schedules])
        progress = self._progress()
        if not self.history or progress.objectives != self.history[-1].objectives:
            self.history.append(progress)

    def _progress(self) -> Progress:
        points = [schedule.midpoints() for schedule in self.schedules]
        best = {name: min(p[name] for p in points) for name in objectives_of(self.request.goal)}
        return self.request.progress(self.seconds, self.iterations, best)

    def show(self) -> None:
        """Report progress, if it is time to."""
        if self.request.on_progress and self.seconds >= self._next_show:
            self._next_show = self.seconds + _WATCH_INTERVAL
            self.request.on_progress(self._progress())

    def pulse(self) -> None:
        """Keep the time limit and the progress reports during long work in this thread."""
        self.show()
        if self.seconds_left <= 0:
            raise OutOfTimeError


def in_background(work: Callable[[], T]) -> "futures.Future[T]":
    """Start work on another thread, which leaves this one free for progress and Ctrl-C."""
    pool = futures.ThreadPoolExecutor(1)
    future = pool.submit(work)
    pool.shutdown(wait=False)
    return future


def is_done(future: "futures.Future[T]") -> bool:
    """Wait a moment for work to end, and return whether it has."""
    return bool(futures.wait([future], _WATCH_INTERVAL).done)
