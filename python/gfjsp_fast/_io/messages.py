"""Wording that the readers and writers share."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from gfjsp_fast._errors import DataWarning


def warn(message: str) -> None:
    """Raise a `DataWarning` that points at the line which called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("gfjsp_fast."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def quoted(value: str) -> str:
    """Show a value from a file on one short line."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in value[:80])
    return f'"{shown}..."' if len(value) > 80 else f'"{shown}"'


def listed(items: Iterable[str], last: str = "and") -> str:
    """Join words as a sentence does."""
    *most, final = items
    return f"{', '.join(most)} {last} {final}" if most else final
