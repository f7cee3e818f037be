"""The options that state a goal."""

from collections.abc import Sequence
from typing import Annotated

import typer

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal import OBJECTIVES, Goal, Lexicographic, Pareto, Weighted, objective_names


def _option(flag: str, metavar: str, text: str) -> object:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Goal")


_ONE = f"One objective (makespan by default): {', '.join(OBJECTIVES)}."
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


def parse_goal(
    minimize: str | None,
    weighted: str | None,
    scale: Sequence[str] | None,
    lexicographic: str | None,
    goal: Sequence[str] | None,
    pareto: str | None,
) -> Goal | None:
    """Return the goal that the options state, if they state one."""
    kinds = {
        "--minimize": minimize,
        "--weighted": weighted,
        "--lexicographic": lexicographic,
        "--pareto": pareto,
    }
    given = {flag: text for flag, text in kinds.items() if text is not None}
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each state a goal; give only one")
    if scale and weighted is None:
        raise InputError("--scale goes with --weighted")
    if goal and lexicographic is None:
        raise InputError("--goal goes with --lexicographic")
    for flag, text in given.items():
        with within(flag):
            match flag:
                case "--minimize":
                    return objective_names([text.strip()])[0]
                case "--weighted":
                    return Weighted(_numbers([text]), _numbers(scale or ()))
                case "--lexicographic":
                    return Lexicographic(_items([text]), _numbers(goal or ()))
            return Pareto(_items([text]))
    return None


def assignment(text: str) -> tuple[str, str]:
    """Split ``name=value``."""
    name, sign, value = text.partition("=")
    if not sign:
        raise InputError(f'"{text}" is not of the form name=value')
    return name.strip(), value.strip()


def _items(texts: Sequence[str]) -> list[str]:
    return [item.strip() for text in texts for item in text.split(",") if item.strip()]


def _numbers(texts: Sequence[str]) -> dict[str, float]:
    pairs = [assignment(item) for item in _items(texts)]
    if pairs:
        objective_names(name for name, _ in pairs)
    numbers = {}
    for name, value in pairs:
        try:
            numbers[name] = float(value)
        except ValueError:
            raise InputError(f'"{name}={value}": "{value}" is not a number') from None
    return numbers
