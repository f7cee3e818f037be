"""``gfjsp report``, and the options that other commands share with it."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast._check import verified
from gfjsp_fast._cli import reading
from gfjsp_fast._display import REPORT_SUFFIXES
from gfjsp_fast._errors import within
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import files
from gfjsp_fast._result import Result

ShopArgument = Annotated[str, typer.Argument(metavar="INSTANCE", help=reading.SHOP_HELP)]
ReportOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write an HTML report.", rich_help_panel="Output"),
]
PickOption = Annotated[
    str | None,
    typer.Option(
        metavar="SCHEDULE",
        help="Of a front: knee (default), fastest, cleanest, cheapest, an objective or a number.",
    ),
]


@reading.options
def report(
    instance: ShopArgument,
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="A result for that shop.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where to write it; by default RESULT, ending in .html."),
    ] = None,
    pick: PickOption = None,
    *,
    read: reading.Reader,
) -> None:
    """Write a result as one HTML file that works offline."""
    shop = read(instance)
    given = read_result(shop, result)
    out = out or result.with_suffix(".html")
    write_report(shop, given, out, parse_pick(pick))
    print(f"Wrote {out}")


def read_result(shop: Instance, path: Path) -> Result:
    """Read a result, and refuse it unless it belongs to the shop."""
    given = Result.read(path)
    with within(path):
        return verified(shop, given)


def parse_pick(text: str | None) -> int | str | None:
    """Read ``--pick`` as a number, if it is one."""
    return int(text) if text and text.removeprefix("-").isdecimal() else text


def check_report(path: Path | None) -> None:
    """Refuse a report that could not be written, before the search runs."""
    if path is not None:
        files.check_output(path, REPORT_SUFFIXES)


def write_report(shop: Instance, result: Result, path: Path, pick: int | str | None = None) -> None:
    """Write the report of a checked result, importing what that takes only now."""
    from gfjsp_fast import _report

    _report.write(shop, result, path, pick)
