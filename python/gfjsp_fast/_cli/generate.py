"""``gfjsp generate``."""

from typing import Annotated

import typer

from gfjsp_fast import _generate, _io
from gfjsp_fast._cli import output


def _count(text: str) -> object:
    return typer.Option(metavar="N", help=f"{text}; by default, as in the paper.")


def generate(
    recipe: Annotated[
        str, typer.Argument(metavar="RECIPE", help=f"One of: {', '.join(_generate.RECIPES)}.")
    ],
    out: Annotated[str, typer.Option(metavar="FILE", help="Where to write the shop.")],
    base: Annotated[
        str | None, typer.Option(metavar="SHOP", help="Add the recipe's data to this shop.")
    ] = None,
    jobs: Annotated[int | None, _count("Jobs")] = None,
    machines: Annotated[int | None, _count("Machines")] = None,
    operations: Annotated[int | None, _count("Operations in each job")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For all random choices.")] = 0,
) -> None:
    """Make a random shop of the kind that one of the papers studies."""
    output.spare(out, base=base)
    shop = _generate.generate(
        recipe, jobs=jobs, machines=machines, operations=operations, base=base, seed=seed
    )
    _io.write(shop, out)
    print(f"Wrote {out}")
