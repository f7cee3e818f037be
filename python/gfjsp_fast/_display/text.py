"""Lines for a terminal."""

from collections.abc import Iterable, Sequence


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    """Return a table's lines, aligned by a ``<`` or ``>`` for each column in `sides`."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map("{:{}{}}".format, row, sides, widths)).rstrip() for row in rows]


def printable(lines: Iterable[str]) -> str:
    """Join lines, spelling out the control characters that a terminal would obey."""
    return "\n".join("".join(map(_harmless, line)) for line in lines)


def _harmless(character: str) -> str:
    is_control = character < " " or "\x7f" <= character <= "\x9f"
    return ascii(character)[1:-1] if is_control else character
