"""The options of every command that reads a shop.

A command gains them with the `options` decorator and a parameter ``read: reading.Reader``, which
it calls as it would `gfjsp_fast.read`.
"""

import inspect
from collections.abc import Callable
from functools import partial, wraps
from typing import Annotated, Any, TypeAlias

import typer

from gfjsp_fast import _io
from gfjsp_fast._instance import Instance
from gfjsp_fast._io.detect import FORMATS

Reader: TypeAlias = Callable[[_io.PathLike], Instance]

_SHOP = "The shop: a file, a folder of CSV files, or a benchmark such as brandimarte/mk10."
ShopArgument = Annotated[str, typer.Argument(metavar="INSTANCE", help=_SHOP)]

_COLUMN = "Part of a title in that file, or a number from 1; by default the first."
_OPTIONS: dict[str, tuple[type, str, str]] = {
    "format": (str, "NAME", f"Where the content leaves doubt: {', '.join(FORMATS)}."),
    "encoding": (str, "NAME", "The code page of files that are not Unicode, as cp1250."),
    "vehicles": (int, "N", "The fleet's size; 2 for a text file with a travel matrix."),
    "prices": (str, "FILE", "Dated electricity prices, as downloaded."),
    "price_column": (str, "TITLE", _COLUMN),
    "carbon_intensity": (str, "FILE", "The grid's dated carbon intensity, as downloaded."),
    "carbon_column": (str, "TITLE", _COLUMN),
    "start_time": (str, "TIME", "The date and time of t = 0, as 2026-03-02T06:00."),
}


def options(command: Callable[..., None]) -> Callable[..., None]:
    """Put the options for reading a shop in the place of a command's `read` parameter."""

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        chosen = {name: arguments.pop(name) for name in _OPTIONS}
        command(**arguments, read=partial(_io.read, **chosen))

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "read"]
    parameters = own + [_parameter(name, *option) for name, option in _OPTIONS.items()]
    # Typer builds a command from its signature and its annotations.
    vars(with_options)["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_options


def _parameter(name: str, kind: type, metavar: str, text: str) -> inspect.Parameter:
    flag = f"--{name.replace('_', '-')}"
    option = typer.Option(flag, metavar=metavar, help=text, rich_help_panel="Reading the shop")
    annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
