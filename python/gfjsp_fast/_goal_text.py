"""Goals as they are spelled on the command line and in study files."""

from collections.abc import Sequence

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal import Goal, Lexicographic, Pareto, Weighted, objective_names


def parse_goal(
    minimize: str | None,
    weighted: str | None,
    scale: Sequence[str] | None,
    lexicographic: str | None,
    goal: Sequence[str] | None,
    pareto: str | None,
    *,
    prefix: str = "--",
) -> Goal | None:
    """Return the goal that the options state, if they state one.

    Messages put `prefix` before an option's name.
    """
    kinds = {
        "minimize": minimize,
        "weighted": weighted,
        "lexicographic": lexicographic,
        "pareto": pareto,
    }
    given = {kind: text for kind, text in kinds.items() if text is not None}
    if len(given) > 1:
        raise InputError(
            f"{' and '.join(prefix + kind for kind in given)} each state a goal; give only one"
        )
    if scale and weighted is None:
        raise InputError(f"{prefix}scale goes with {prefix}weighted")
    if goal and lexicographic is None:
        raise InputError(f"{prefix}goal goes with {prefix}lexicographic")
    for kind, text in given.items():
        with within(prefix + kind):
            match kind:
                case "minimize":
                    return objective_names([text.strip()])[0]
                case "weighted":
                    return Weighted(_numbers([text]), _numbers(scale or ()))
                case "lexicographic":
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
