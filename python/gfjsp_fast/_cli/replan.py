"""``gfjsp replan``."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast import _replan, _solve
from gfjsp_fast._cli import goals, reading, searching
from gfjsp_fast._cli.output import QuietOption, ReportOption, check_report
from gfjsp_fast._cli.results import PickOption, parse_pick
from gfjsp_fast._cli.terminal import watch
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal_text import parse_goal
from gfjsp_fast._result import Result

_AT = "The time now: a number in the shop's unit, or a date and time."
_ACTUAL = "A CSV file of what has really started: job, operation (from 0) and start."
_WEIGHT = "What sparing all open operations is worth, as a share of the goal's value, such as 0.1."


@reading.options
def replan(
    instance: Annotated[str, typer.Argument(metavar="INSTANCE", help="The shop as it is now.")],
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="The plan in force.")],
    at: Annotated[str, typer.Option(metavar="TIME", help=_AT)],
    actual: Annotated[Path | None, typer.Option(metavar="FILE", help=_ACTUAL)] = None,
    change_weight: Annotated[float, typer.Option(metavar="SHARE", help=_WEIGHT)] = 0,
    pick: PickOption = None,
    minimize: goals.MinimizeOption = None,
    weighted: goals.WeightedOption = None,
    scale: goals.ScaleOption = None,
    lexicographic: goals.LexicographicOption = None,
    goal: goals.GoalOption = None,
    pareto: goals.ParetoOption = None,
    algorithm: Annotated[str, typer.Option(hidden=True)] = "auto",
    time_limit: searching.TimeLimitOption = None,
    max_iterations: searching.MaxIterationsOption = None,
    threads: searching.ThreadsOption = None,
    seed: searching.SeedOption = 0,
    out: searching.OutOption = None,
    report: ReportOption = None,
    quiet: QuietOption = False,
    *,
    read: reading.Reader,
) -> None:
    """Keep what has started and schedule the rest anew, by the old goal unless given another."""
    from gfjsp_fast._io import actuals

    stated = parse_goal(minimize, weighted, scale, lexicographic, goal, pareto)
    if algorithm != "auto":
        raise InputError(f"--algorithm {algorithm}: only auto can plan around started work")
    searching.check_out(out, instance=instance, starts=actual)
    check_report(report)
    shop, old = read(instance), Result.read(result)
    with within("--at"):
        now = actuals.moment(shop, at)
    starts = actuals.read_starts(shop, actual) if actual else None
    time_limit = _solve.time_limit_for(time_limit, max_iterations)
    with watch(time_limit, max_iterations, quiet=quiet) as on_progress:
        new = _replan.replan(
            shop,
            old,
            now,
            stated,
            change_weight=change_weight,
            actual_starts=starts,
            pick=parse_pick(pick),
            time_limit=time_limit,
            max_iterations=max_iterations,
            threads=threads,
            seed=seed,
            on_progress=on_progress,
        )
    searching.deliver(shop, new, out, report)
