"""What a report is made of. All text is plain: the page escapes it."""

from collections.abc import Callable, Collection, Sequence
from html import escape
from typing import Any, Literal, TypeAlias

from msgspec import Struct

from gfjsp_fast._display import palette
from gfjsp_fast._display.clock import TICK_STEPS, Clock
from gfjsp_fast._display.floor import Floor
from gfjsp_fast._result import Result

Json: TypeAlias = dict[str, Any]


class Card(Struct, frozen=True):
    """A question's answer in large type, and a few lines of detail."""

    question: str
    answer: str
    unit: str = ""
    details: Sequence[str] = ()
    alarming: bool = False


class Cards(Struct, frozen=True):
    """A row of cards."""

    cards: Sequence[Card]


class Note(Struct, frozen=True):
    """A paragraph. A `hint` is about using the page, and is not printed."""

    text: str
    hint: bool = False


class Table(Struct, frozen=True):
    """Rows of text, aligned by a ``<`` or ``>`` for each column in `sides`.

    The rows whose numbers are `flagged` stand out, and `swatches` colour the first cells. A table
    with a `title` folds, and a `sheet` is printed on a page of its own.
    """

    headings: Sequence[str]
    sides: str
    rows: Sequence[Sequence[str]]
    flagged: Collection[int] = ()
    swatches: Sequence[str] = ()
    title: str = ""
    folded: bool = False
    sheet: bool = False


class Chart(Struct, frozen=True):
    """A plotly figure, whose text must have passed through `literal`. A `half` shares its row.

    `kind` names the function in ``report.js`` that draws it.
    """

    description: str
    data: Sequence[Json]
    layout: Json
    half: bool = False
    kind: Literal["plain", "gantt", "front"] = "plain"


class Chooser(Struct, frozen=True):
    """Buttons and a list that show another schedule, each option under its number."""

    buttons: dict[int, str]
    options: dict[int, str]


class Section(Struct, frozen=True):
    """A part of the report. One without blocks is left out."""

    anchor: str
    title: str
    blocks: Sequence[Cards | Note | Table | Chart | Chooser] = ()


class View(Struct, frozen=True):
    """One schedule of a result, with its `number` there."""

    result: Result
    number: int
    floor: Floor


# A section that is the same for every schedule, or the function that makes one for each.
Entry: TypeAlias = Section | Callable[[View], Section]


def literal(text: str) -> str:
    """Keep plotly from reading the markup in a name."""
    return escape(text, quote=False)


def axis(title: str, **more: Any) -> Json:
    """Return an axis in the report's look."""
    look = {"gridcolor": palette.RULE, "zerolinecolor": palette.RULE, "automargin": True}
    labels = {"exponentformat": "none", "ticklabelstandoff": 4}
    return {"title": {"text": title, "standoff": 8}, **labels, **look, **more}


def lane_axis(names: Sequence[str], first: int = 0) -> Json:
    """Return a y axis that lists names from the top down."""
    return axis(
        "",
        tickvals=list(range(first, first + len(names))),
        ticktext=list(map(literal, names)),
        range=[first + len(names) - 0.5, first - 0.5],
        ticklabelstandoff=6,
        fixedrange=True,
        showgrid=False,
        zeroline=False,
    )


def layout(height: float, **more: Any) -> Json:
    """Return a layout in the report's look."""
    return {
        "height": height,
        "margin": {"l": 10, "r": 16, "t": 30, "b": 10},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": palette.INK},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hoverlabel": {"bgcolor": "white", "align": "left", "font": {"color": palette.INK}},
        **more,
    }


def timed_layout(height: float, clock: Clock, end: float, **more: Any) -> Json:
    """Return a layout whose x axis is of time. The page labels it with the clock at each zoom."""
    wall_clock = clock.start and {
        "start": f"{clock.start.replace(tzinfo=None).isoformat(timespec='seconds')}Z",
        "seconds": clock.seconds_per_unit,
        "steps": TICK_STEPS,
    }
    meta = {"clock": wall_clock, "unit": clock.unit, "end": end, **more.pop("meta", {})}
    time = axis(clock.axis_title, range=[0, end], minallowed=0, maxallowed=end, showgrid=True)
    return layout(height, xaxis=time, meta=meta, **more)
