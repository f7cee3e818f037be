"""Names in cells. Reading tidies them, so one that tidying would change is written in quotes."""

import json
import re
import unicodedata

FORMULA_SIGNS = ("=", "+", "-", "@")
_PADDING = re.compile(r"\A[\s\u200b\ufeff]+|(?<![\s\u200b\ufeff])[\s\u200b\ufeff]+\Z")
# These would be taken for a workbook's escaped character, a remark, a sign of decimal commas, and
# the start of a row of units.
_MISREAD = re.compile(r"_x[0-9A-Fa-f]{4}_|x005F_|^#|^[^a-zA-Z,]*,\d|^[-\u2013]$")


def from_cell(cell: str) -> str | None:
    """Return the name that a cell holds, or None if it is empty."""
    name = unicodedata.normalize("NFC", _PADDING.sub("", cell.replace("\xa0", " ")))
    if name.startswith("'") and name[1:].startswith(FORMULA_SIGNS):
        return name[1:]
    if len(name) > 1 and name[0] == name[-1] == '"':
        try:
            return str(json.loads(name).encode().decode())
        except ValueError:
            return name
    return name or None


def to_cell(name: str | None) -> str | None:
    """Return the text that `from_cell` reads as exactly this name."""
    if name is None or (
        from_cell(name) == name and name.isprintable() and not _MISREAD.search(name)
    ):
        return name
    return json.dumps(name).replace("_", r"\u005f")
