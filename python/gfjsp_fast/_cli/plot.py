"""``gfjsp plot``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gfjsp_fast._cli import reading
from gfjsp_fast._cli.results import PickOption, parse_pick, read_result
from gfjsp_fast._display.shares import METERS, WAYS
from gfjsp_fast._errors import InputError, unknown

# Each figure, with the options that it takes.
_FIGURES = {
    "gantt": {"pick"},
    "power": {"pick", "signal"},
    **{meter: {"pick", "by"} for meter in METERS},
    "utilization": {"pick"},
    "front": {"objectives"},
    "convergence": {"objectives"},
}


def _option(metavar: str, text: str) -> object:
    return typer.Option(metavar=metavar, help=text)


@reading.options
def plot(
    instance: reading.ShopArgument,
    results: Annotated[
        list[Path],
        typer.Argument(
            metavar="RESULT...", help="A result; front and convergence overlay several."
        ),
    ],
    out: Annotated[Path, _option("FILE", "Where to save it: .png, .svg or .pdf.")],
    figure: Annotated[str, _option("NAME", f"One of: {', '.join(_FIGURES)}.")] = "gantt",
    pick: PickOption = None,
    by: Annotated[str | None, _option("PART", f"For a breakdown: {', '.join(WAYS)}.")] = None,
    signal: Annotated[str | None, _option("NAME", "For power: price or carbon.")] = None,
    objectives: Annotated[
        str | None, _option("a,b", "For front: its axes. For convergence: the one to follow.")
    ] = None,
    *,
    read: reading.Reader,
) -> None:
    """Save a figure of a result as PNG, SVG or PDF."""
    if figure not in _FIGURES:
        raise unknown("figure", figure, _FIGURES)
    given: dict[str, Any] = {
        "pick": parse_pick(pick),
        "by": by,
        "signal": signal,
        "objectives": objectives and [name.strip() for name in objectives.split(",")],
    }
    options = {name: value for name, value in given.items() if value is not None}
    for name in sorted(options.keys() - _FIGURES[figure]):
        takers = ", ".join(each for each, taken in _FIGURES.items() if name in taken)
        raise InputError(f"--{name} does not go with the {figure} figure, only with: {takers}")
    if figure == "convergence" and (followed := options.pop("objectives", None)):
        if followed[1:]:
            raise InputError(f"--objectives: convergence follows one, not {len(followed)}")
        options["objective"] = followed[0]
    overlays = "pick" not in _FIGURES[figure]
    if results[1:] and not overlays:
        raise InputError(f"the {figure} figure takes one result, not {len(results)}")

    shop = read(instance)
    stems = len({path.stem for path in results}) == len(results)
    given_results = {path.stem if stems else str(path): read_result(shop, path) for path in results}

    import matplotlib

    matplotlib.use("agg")
    from gfjsp_fast import plot as figures

    if figure in METERS:
        figure, options["total"] = "breakdown", figure
    subject = [given_results] if overlays else [shop, *given_results.values()]
    draw = getattr(figures, figure)
    figures.save(draw(*subject, **options), out)
    print(f"Wrote {out}")
