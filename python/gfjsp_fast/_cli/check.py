"""``gfjsp check``."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast import _check
from gfjsp_fast._cli import reading
from gfjsp_fast._cli.terminal import CHECK_FAILED, say
from gfjsp_fast._errors import ScheduleError
from gfjsp_fast._result import Result


@reading.options
def check(
    instance: reading.ShopArgument,
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="The result file to check.")],
    *,
    read: reading.Reader,
) -> None:
    """Check a result against every rule. Exits with 1 if one is broken or a value is wrong."""
    shop, given = read(instance), Result.read(result)
    if given.instance_hash not in (None, shop.content_hash):
        say(f"warning: {result} was made for another shop than {instance}, or an older form of it")
    try:
        _check.check(shop, given)
    except ScheduleError as error:
        say(f"{result} is not valid: {error}")
        raise typer.Exit(CHECK_FAILED) from None
    count = len(given.schedules)
    subject = "its schedule keeps" if count == 1 else f"its {count} schedules keep"
    print(f"{result} is valid: {subject} every rule, and every value is right")
