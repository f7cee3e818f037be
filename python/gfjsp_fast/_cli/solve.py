"""``gfjsp solve``."""

from typing import Annotated

import typer

from gfjsp_fast import _solve
from gfjsp_fast._cli import goals, reading, searching
from gfjsp_fast._cli.report import ReportOption, check_report
from gfjsp_fast._cli.terminal import watch
from gfjsp_fast._result import Result


@reading.options
def solve(
    instance: Annotated[str, typer.Argument(metavar="INSTANCE", help=reading.SHOP_HELP)],
    minimize: goals.MinimizeOption = None,
    weighted: goals.WeightedOption = None,
    scale: goals.ScaleOption = None,
    lexicographic: goals.LexicographicOption = None,
    goal: goals.GoalOption = None,
    pareto: goals.ParetoOption = None,
    algorithm: searching.AlgorithmOption = "auto",
    settings: searching.SetOption = None,
    start: searching.StartOption = None,
    time_limit: searching.TimeLimitOption = None,
    max_iterations: searching.MaxIterationsOption = None,
    polish: searching.PolishOption = 0,
    threads: searching.ThreadsOption = None,
    seed: searching.SeedOption = 0,
    out: searching.OutOption = None,
    report: ReportOption = None,
    quiet: searching.QuietOption = False,
    *,
    read: reading.Reader,
) -> None:
    """Schedule a shop. Ctrl-C stops early and keeps the best schedule so far."""
    stated = goals.parse_goal(minimize, weighted, scale, lexicographic, goal, pareto)
    method = searching.parse_algorithm(algorithm, settings)
    searching.check_out(out, instance)
    check_report(report)
    shop = read(instance)
    first = Result.read(start) if start else None
    if time_limit is None and max_iterations is None:
        time_limit = _solve.DEFAULT_TIME_LIMIT
    with watch(time_limit and time_limit + polish, max_iterations, quiet=quiet) as on_progress:
        result = _solve.solve(
            shop,
            stated or "makespan",
            algorithm=method,
            time_limit=time_limit,
            max_iterations=max_iterations,
            threads=threads,
            seed=seed,
            start=first,
            polish=polish,
            on_progress=on_progress,
        )
    searching.deliver(shop, result, out, report)
