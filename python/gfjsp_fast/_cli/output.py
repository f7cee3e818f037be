"""What the commands that write files share."""

from pathlib import Path
from typing import Annotated

import typer

from gfjsp_fast._display import REPORT_SUFFIXES
from gfjsp_fast._errors import InputError
from gfjsp_fast._io import files

PANEL = "Output"

ReportOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write an HTML report.", rich_help_panel=PANEL)
]
QuietOption = Annotated[
    bool, typer.Option("--quiet", help="Show no progress.", rich_help_panel=PANEL)
]


def spare(out: files.PathLike, **inputs: files.PathLike | None) -> None:
    """Refuse an output that would replace one of the inputs, each given under its role."""
    for role, path in inputs.items():
        if path is not None and files.is_same(out, path):
            raise InputError(f"{out}: it would replace the {role}; choose another name")


def check_report(path: Path | None) -> None:
    """Refuse a report that could not be written, before the search runs."""
    if path is not None:
        files.check_output(path, REPORT_SUFFIXES)
