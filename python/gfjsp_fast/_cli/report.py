"""``gfjsp report``."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast._cli import reading
from gfjsp_fast._cli.results import PickOption, ResultArgument, parse_pick, read_result


@reading.options
def report(
    instance: reading.ShopArgument,
    result: ResultArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to write it; by default RESULT, ending in .html."),
    ] = None,
    pick: PickOption = None,
    *,
    read: reading.Reader,
) -> None:
    """Write a result as one HTML file that works offline."""
    from gfjsp_fast import _report

    shop = read(instance)
    given = read_result(shop, result)
    out = out or result.with_suffix(".html")
    _report.write(shop, given, out, parse_pick(pick))
    print(f"Wrote {out}")
