"""The options that state a goal."""

from typing import Annotated

import typer

from gfjsp_fast._goal import OBJECTIVES


def _option(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Goal")


_ONE = f"One objective: {', '.join(OBJECTIVES)}."
MinimizeOption = Annotated[str | None, _option("--minimize", "NAME", _ONE)]
WeightedOption = Annotated[
    str | None, _option("--weighted", "a=0.5,b=0.5", "The sum of weight x value / scale.")
]
ScaleOption = Annotated[
    list[str] | None,
    _option(
        "--scale", "a=1800,b=4400", "Scales for --weighted; by default, from a quick schedule."
    ),
]
LexicographicOption = Annotated[
    str | None, _option("--lexicographic", "a,b", "Objectives in order of priority.")
]
GoalOption = Annotated[
    list[str] | None,
    _option("--goal", "a=2150", "Values that are good enough for --lexicographic."),
]
ParetoOption = Annotated[
    str | None, _option("--pareto", "a,b,c", "The front of two to four objectives.")
]
