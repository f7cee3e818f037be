"""Standard error and the exit status."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from gfjsp_fast._result import Progress

CHECK_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def say(line: str) -> None:
    """Write a line that is not part of the command's output."""
    print(line, file=sys.stderr, flush=True)


@contextmanager
def watch(
    time_limit: float | None, max_iterations: int | None, *, quiet: bool
) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a callback that shows progress: as a bar on a terminal, and elsewhere as lines."""
    if quiet:
        yield None
        return
    if not sys.stderr.isatty():
        yield _occasional_lines()
        return

    from rich import progress as bars
    from rich.console import Console

    columns = bars.BarColumn(), bars.TimeElapsedColumn(), bars.TextColumn("{task.description}")
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("searching", total=1)

        def show(progress: Progress) -> None:
            spent = (progress.seconds, time_limit), (progress.iteration, max_iterations)
            done = max((used / limit for used, limit in spent if limit), default=0)
            bar.update(task, completed=done, description=_describe(progress))

        yield show


def _occasional_lines() -> Callable[[Progress], None]:
    due = 0.0

    def show(progress: Progress) -> None:
        nonlocal due
        if progress.seconds >= due:
            say(f"{progress.seconds:6.1f} s  {_describe(progress)}")
            due = progress.seconds + min(max(1, progress.seconds / 2), 60)

    return show


def _describe(progress: Progress) -> str:
    return ", ".join(f"{name} {value:.6g}" for name, value in progress.objectives.items())
