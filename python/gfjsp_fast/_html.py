"""How a record reaches its form for notebooks without importing the code that draws it."""

from functools import singledispatch


@singledispatch
def as_html(record: object) -> str:
    """Return a record as HTML, in the form that `_display.notebook` registers for its type."""
    raise NotImplementedError(type(record))
