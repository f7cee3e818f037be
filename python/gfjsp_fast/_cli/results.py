"""What the commands that read a result share."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast._check import verified
from gfjsp_fast._errors import within
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result

ResultArgument = Annotated[Path, typer.Argument(metavar="RESULT", help="A result for that shop.")]
PickOption = Annotated[
    str | None,
    typer.Option(
        metavar="SCHEDULE",
        help="Of a front: knee (default), fastest, cleanest, cheapest, an objective or a number.",
    ),
]


def read_result(shop: Instance, path: Path) -> Result:
    """Read a result, and refuse it unless it belongs to the shop."""
    given = Result.read(path)
    with within(path):
        return verified(shop, given)


def parse_pick(text: str | None) -> int | str | None:
    """Read ``--pick`` as a number, if it is one."""
    return int(text) if text and text.removeprefix("-").isdecimal() else text
