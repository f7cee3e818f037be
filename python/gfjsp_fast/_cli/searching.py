"""The options that steer a search, and what happens to its result."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast import _io
from gfjsp_fast._cli import output
from gfjsp_fast._cli.terminal import INTERRUPTED, say
from gfjsp_fast._display.summary import summary
from gfjsp_fast._errors import within
from gfjsp_fast._goal import Lexicographic, is_met
from gfjsp_fast._goal_text import assignment
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import documents, files
from gfjsp_fast._result import Result
from gfjsp_fast.algorithms._base import Algorithm, by_name, from_settings

_SEARCH = "Search"

AlgorithmOption = Annotated[
    str,
    typer.Option(metavar="NAME", help=f"One of: {', '.join(by_name())}.", rich_help_panel=_SEARCH),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="PARAMETER=VALUE",
        help="A parameter of the algorithm. May be repeated.",
        rich_help_panel=_SEARCH,
    ),
]
StartOption = Annotated[
    Path | None,
    typer.Option(metavar="RESULT", help="A result to start from.", rich_help_panel=_SEARCH),
]
TimeLimitOption = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS",
        help="10 by default; none if --max-iterations is given.",
        rich_help_panel=_SEARCH,
    ),
]
MaxIterationsOption = Annotated[
    int | None,
    typer.Option(metavar="N", help="Alone, it makes a run repeatable.", rich_help_panel=_SEARCH),
]
PolishOption = Annotated[
    float,
    typer.Option(
        metavar="SECONDS",
        help="Then let CP-SAT improve and bound the result for this long.",
        rich_help_panel=_SEARCH,
    ),
]
ThreadsOption = Annotated[
    int | None, typer.Option(metavar="N", help="Every core by default.", rich_help_panel=_SEARCH)
]
SeedOption = Annotated[
    int, typer.Option(metavar="N", help="For all random choices.", rich_help_panel=_SEARCH)
]
OutOption = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help=f"Write the result ({', '.join(_io.RESULT_SUFFIXES)}); - prints its JSON.",
        rich_help_panel=output.PANEL,
    ),
]


def parse_algorithm(name: str, settings: list[str] | None) -> Algorithm:
    """Return the record that ``--algorithm`` and ``--set`` state."""
    with within("--set"):
        parameters = dict(map(assignment, settings or ()))
    return from_settings(name, parameters)


def check_out(out: str | None, **inputs: files.PathLike | None) -> None:
    """Refuse an output that would fail, or would replace an input, before the search runs."""
    if out is not None and out != "-":
        files.check_output(out, _io.RESULT_SUFFIXES)
        output.spare(out, **inputs)


def deliver(shop: Instance, result: Result, out: str | None, report: Path | None = None) -> None:
    """Write and summarize a result, and exit as its status demands."""
    if out == "-":
        sys.stdout.buffer.write(documents.encode(result, documents.RESULT))
    elif out is None:
        print(summary(shop, result))
    else:
        result.write(out, shop=shop)
        print(f"{summary(shop, result)}\nWrote {out}")
    if report is not None:
        from gfjsp_fast import _report

        _report.write(shop, result, report)
        (say if out == "-" else print)(f"Wrote {report}")
    if isinstance(goal := result.goal, Lexicographic):
        for name, value in result.best.midpoints().items():
            if name in goal.goals and not is_met(goal, name, value):
                say(f"warning: {name} is {value:g}, which misses its goal of {goal.goals[name]:g}")
    if result.status == "interrupted":
        raise typer.Exit(INTERRUPTED)
