"""``gfjsp simulate``."""

import sys
from typing import Annotated

import typer

from gfjsp_fast import _simulate
from gfjsp_fast._cli import reading
from gfjsp_fast._cli.output import PANEL, ReportOption, check_report, spare
from gfjsp_fast._cli.results import PickOption, ResultArgument, parse_pick, read_result
from gfjsp_fast._cli.terminal import say
from gfjsp_fast._display.summary import simulation_summary
from gfjsp_fast._io import files
from gfjsp_fast._pick import chosen


@reading.options
def simulate(
    instance: reading.ShopArgument,
    result: ResultArgument,
    samples: Annotated[
        int, typer.Option(metavar="N", help="How many scenarios to run.")
    ] = _simulate.DEFAULT_SAMPLES,
    spread: Annotated[
        float | None,
        typer.Option(
            metavar="PERCENT",
            help="How much a duration that is no interval varies, either way: "
            f"{_simulate.DEFAULT_SPREAD} by default, and 0 in a shop that has intervals.",
        ),
    ] = None,
    early: Annotated[
        bool, typer.Option("--early", help="Let everything start as early as it can.")
    ] = False,
    pick: PickOption = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the durations.")] = 0,
    threads: Annotated[int | None, typer.Option(metavar="N", help="Every core by default.")] = None,
    out: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Write the figures as JSON; - prints that.", rich_help_panel=PANEL
        ),
    ] = None,
    report: ReportOption = None,
    *,
    read: reading.Reader,
) -> None:
    """Run a plan many times with random durations, to see how robust it is."""
    if out is not None and out != "-":
        files.check_output(out, _simulate.SUFFIXES)
        spare(out, instance=instance, result=result)
    check_report(report)
    shop = read(instance)
    given = read_result(shop, result)
    number = chosen(given, parse_pick(pick))
    simulation = _simulate.simulate(
        shop,
        given.schedules[number],
        samples=samples,
        spread=spread,
        early=early,
        seed=seed,
        threads=threads,
    )
    if out == "-":
        sys.stdout.buffer.write(_simulate.document(simulation))
    else:
        print(simulation_summary(simulation, number, len(given.schedules)))
        if out is not None:
            simulation.write(out)
            print(f"Wrote {out}")
    if report is not None:
        from gfjsp_fast import _report

        _report.write(shop, given, report, number, simulation)
        (say if out == "-" else print)(f"Wrote {report}")
