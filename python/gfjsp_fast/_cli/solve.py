"""``gfjsp solve``."""

from gfjsp_fast import _solve
from gfjsp_fast._cli import goals, reading, searching
from gfjsp_fast._cli.output import QuietOption, ReportOption, check_report
from gfjsp_fast._cli.terminal import watch
from gfjsp_fast._goal_text import parse_goal
from gfjsp_fast._result import Result


@reading.options
def solve(
    instance: reading.ShopArgument,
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
    quiet: QuietOption = False,
    *,
    read: reading.Reader,
) -> None:
    """Schedule a shop, by default for makespan. Ctrl-C stops early and keeps the best so far."""
    stated = parse_goal(minimize, weighted, scale, lexicographic, goal, pareto)
    method = searching.parse_algorithm(algorithm, settings)
    searching.check_out(out, instance=instance)
    check_report(report)
    shop = read(instance)
    first = Result.read(start) if start else None
    time_limit = _solve.time_limit_for(time_limit, max_iterations)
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
