"""What all figures share: their subject, their look, the time axis, and saving."""

import io
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib as mpl
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import offset_copy

from gfjsp_fast._check import verified
from gfjsp_fast._display import palette
from gfjsp_fast._display.clock import Clock
from gfjsp_fast._display.floor import Floor
from gfjsp_fast._errors import DataWarning, InputError
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import files
from gfjsp_fast._pick import chosen
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.plot import _lettering

SUFFIXES = (".png", ".svg", ".pdf")
SMALL = 8.5

Results: TypeAlias = Result | Sequence[Result] | Mapping[str, Result]


def floor_of(shop: Instance, given: Schedule | Result, pick: int | str | None) -> Floor:
    """Return the schedule to draw, once it is known to belong to the shop."""
    result = verified(shop, given)
    return Floor(shop, result.schedules[chosen(result, pick)])


def labelled(results: Results) -> dict[str, Result]:
    """Return the results to overlay, each under its key or else its algorithm's name."""
    if isinstance(results, Mapping):
        labels, listed = list(map(str, results)), list(results.values())
    else:
        labels, listed = [], list(results) if isinstance(results, Sequence) else [results]
    if not listed or not all(isinstance(result, Result) for result in listed):
        raise InputError("expected a Result, or a list or dictionary of at least one")
    if len({result.time_unit for result in listed}) > 1:
        raise InputError("the results have different time units, so they cannot share an axis")
    labels = labels or [result.algorithm or "result" for result in listed]
    if len(set(labels)) < len(labels):
        labels = [f"{label} ({number})" for number, label in enumerate(labels, 1)]
    return dict(zip(labels, listed, strict=True))


def axes(ax: Axes | None, width: float, height: float, projection: str | None = None) -> Axes:
    """Return the caller's Axes, or those of a new figure of so many inches."""
    if ax is not None:
        if not isinstance(ax, Axes):
            raise InputError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
        return ax
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(width, height), layout="constrained")
    return figure.add_subplot(projection=projection)


def legend(ax: Axes, entries: Sequence[tuple[Artist, str]], columns: int = 6) -> None:
    """Put a legend under the x axis, where it hides nothing."""
    drop = 47 if isinstance(ax.xaxis.get_major_formatter(), _ClockLabels) else 37
    below = offset_copy(ax.transAxes, ax.get_figure(root=True), y=-drop, units="points")
    ax.legend(
        [handle for handle, _ in entries],
        [label for _, label in entries],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=columns,
        frameon=False,
        fontsize=SMALL,
        handlelength=1.4,
        columnspacing=1.4,
        borderaxespad=0,
    )


def finish(ax: Axes, name: str, title: str, grid: Any = "both") -> Axes:
    """Give a figure its title and the common look, and keep all its text as typed."""
    ax.set_title(f"{name}: {title}" if name else title[:1].upper() + title[1:], loc="left")
    ax.set_axisbelow(True)
    if ax.name != "3d":
        ax.grid(axis=grid, color=palette.RULE, linewidth=0.7)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(palette.FAINT)
    ax.tick_params(labelsize=9, color=palette.FAINT)
    for text in ax.findobj(Text):
        _lettering.keep_as_typed(text)
    return ax


def lane_axis(ax: Axes, names: Sequence[str], first: int = 0) -> None:
    """Name the lanes from the top down, or some of them where all would not fit."""
    step = 1 + len(names) // 200
    lanes = range(first, first + len(names), step)
    ax.set_yticks(lanes, list(map(_lettering.wrapped, names[::step])))
    ax.set_ylim(first + len(names) - 0.5, first - 0.5)
    ax.tick_params(axis="y", length=0)


def time_axis(ax: Axes, clock: Clock, end: float) -> None:
    """Make the x axis one of time, from 0 to `end`."""
    ax.set_xlim(0, end)
    ax.set_xlabel(clock.axis_title)
    if clock.start:
        ax.xaxis.set_major_locator(_ClockTicks(clock))
        ax.xaxis.set_major_formatter(_ClockLabels(clock))
    else:
        ax.ticklabel_format(axis="x", style="plain", useOffset=False)


class _ClockTicks(ticker.Locator):
    def __init__(self, clock: Clock) -> None:
        self.clock = clock

    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        return self.clock.ticks(low, high, max(2, int(axis.get_tick_space() * 0.45)))


class _ClockLabels(ticker.Formatter):
    def __init__(self, clock: Clock) -> None:
        self.clock = clock

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.clock.cell(x)

    def format_ticks(self, values: list[float]) -> list[str]:
        labels, named = [], None
        for day, time in (self.clock.reading(value) or ("", "") for value in values):
            labels.append(time if day == named else f"{time}\n{day}")
            named = day
        return labels


def save(ax: Axes, path: files.PathLike) -> None:
    """Write the figure that holds `ax` as PNG, SVG or PDF, atomically.

    An SVG keeps its text as text, for the viewer's fonts to draw. For the other two a
    `DataWarning` names any characters that no installed font has.
    """
    files.check_output(path, SUFFIXES)
    figure = axes(ax, 0, 0).get_figure(root=True)
    assert figure is not None
    kind, data = Path(path).suffix.lower()[1:], io.BytesIO()
    with mpl.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(data, format=kind, dpi=150, facecolor="white")
    files.write_bytes(path, data.getvalue())
    if kind != "svg" and (lacking := _lettering.lacking(figure)):
        warnings.warn(
            f'{path}: no installed font has "{lacking[:20]}". Install one that does, such as '
            "Noto Sans for that script, or save as SVG",
            DataWarning,
            stacklevel=2,
        )
