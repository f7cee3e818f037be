"""Fronts: points in two and three objectives, and parallel coordinates beyond."""

import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from gfjsp_fast._display import palette, words
from gfjsp_fast._display.front import lifts
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import objective_names, objectives_of
from gfjsp_fast._pick import marks
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import pair
from gfjsp_fast.plot import _canvas

_NOTE: dict[str, Any] = {
    "fontsize": 9,
    "zorder": 10,
    "path_effects": [patheffects.withStroke(linewidth=3, foreground="white")],
}


class _Series(NamedTuple):
    """One result's values, as (schedules, objectives, both ends), and how to draw them."""

    ends: NDArray[np.float64]
    colour: str
    marker: str
    notes: dict[int, list[str]]

    @property
    def points(self) -> NDArray[np.float64]:
        return np.asarray(self.ends.mean(axis=2))

    def captions(self, dimensions: int) -> dict[int, str]:
        """Return the marks, one on a line, with blank lines that lift them off one another."""
        lines = lifts(self.notes, self.points.T[:dimensions].tolist())
        return {k: ",\n".join(names) + "\n" * lines[k] for k, names in self.notes.items()}

    def dots(self, *, alone: bool) -> dict[str, Any]:
        # Overlaid fronts often share points, which show through hollow markers of other shapes.
        fill = self.colour if alone else "none"
        return {"s": 28, "marker": self.marker, "edgecolors": self.colour, "facecolors": fill}


def front(
    results: _canvas.Results, objectives: Sequence[str] | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw the schedules of one or more results by their objectives.

    Two objectives give a plane, with whiskers for intervals. Three give a 3D view or, on a plain
    `ax`, a plane with the third as colour. More give parallel coordinates. A result drawn alone
    has its fastest, cleanest, cheapest and knee schedules marked.

    Parameters
    ----------
    results
        A result, a list of them, or a dictionary of them under their labels.
    objectives
        Two or more; by default those of the first result's goal.
    ax
        Where to draw; by default on a new figure.
    """
    named = _canvas.labelled(results)
    first = next(iter(named.values()))
    names = objectives_of(first.goal) if objectives is None else objective_names(objectives)
    if len(names) < 2:
        raise InputError(
            f"a front needs two or more objectives, but there is only {names[0]}: "
            "name the objectives to draw, or solve for a Pareto goal"
        )
    series = []
    styles = zip(cycle(palette.SERIES), cycle("o^sDv"))
    for (label, result), style in zip(named.items(), styles, strict=False):
        notes = marks(result) if len(named) == 1 else {}
        series.append(_Series(_ends(label, result, names), *style, notes))
    titles = [words.heading(name, first.time_unit) for name in names]

    solid = len(names) == 3
    ax = _canvas.axes(ax, max(7.5, 2 * len(names)), 6.5 if solid else 5, "3d" if solid else None)
    if ax.name == "3d" and not solid:
        raise InputError(f"3D axes take three objectives, not {len(names)}")
    (_in_parallel if len(names) > 3 else _in_space if ax.name == "3d" else _in_plane)(
        ax, series, titles
    )
    if len(named) > 1:
        coloured = solid and ax.name != "3d"
        keys: list[tuple[Artist, str]] = [
            (Line2D([], [], color=palette.FAINT if coloured else s.colour, marker=s.marker), label)
            for label, s in zip(named, series, strict=True)
        ]
        _canvas.legend(ax, keys, columns=4)
    size = words.count(len(first.schedules), "schedule")
    title = f"{len(named)} fronts" if len(named) > 1 else f"a front of {size}"
    return _canvas.finish(ax, first.instance, title, grid="x" if len(names) > 3 else "both")


def _ends(label: str, result: Result, names: Sequence[str]) -> NDArray[np.float64]:
    try:
        return np.array([[pair(s.objectives[n]) for n in names] for s in result.schedules], float)
    except KeyError as error:
        raise InputError(f"{label} does not hold the {error.args[0]} of every schedule") from None


def _in_plane(ax: Axes, series: list[_Series], titles: list[str]) -> None:
    everything = np.concatenate([each.points for each in series])
    shades = Normalize(everything[:, -1].min(), everything[:, -1].max())
    for each in series:
        x, y, *third = each.points.T
        if (reach := np.ptp(each.ends, axis=2).T / 2).any():
            ax.errorbar(x, y, reach[1], reach[0], "none", ecolor=each.colour, alpha=0.25, lw=0.8)
        if third:
            dots = ax.scatter(x, y, c=third[0], norm=shades, cmap="viridis", marker=each.marker)
        else:
            order = np.argsort(x)
            if (np.diff(y[order]) <= 0).all():
                ax.step(x[order], y[order], where="post", color=each.colour, lw=1, alpha=0.5)
            dots = ax.scatter(x, y, **each.dots(alone=len(series) == 1))
        dots.set_zorder(3)
        for number, note in each.captions(2).items():
            point = x[number], y[number]
            ax.plot(*point, "o", markersize=11, fillstyle="none", color=palette.INK)
            ax.annotate(note, point, (8, 7), textcoords="offset points", **_NOTE)
    if titles[2:]:
        ax.figure.colorbar(dots, ax=ax, label=titles[2])
    ax.margins(0.1)
    ax.ticklabel_format(style="plain", useOffset=False)
    ax.set(xlabel=titles[0], ylabel=titles[1])


def _in_space(ax: Any, series: list[_Series], titles: list[str]) -> None:
    heights = np.concatenate([each.points[:, 2] for each in series])
    ground = heights.min() - (0.08 * np.ptp(heights) or 1)
    for each in series:
        ax.scatter(*each.points.T, depthshade=False, **each.dots(alone=len(series) == 1))
        # Without a line to the ground the eye cannot place a point in depth.
        for x, y, z in each.points:
            ax.plot([x, x], [y, y], [ground, z], color=each.colour, linewidth=0.5, alpha=0.3)
        for number, note in each.captions(3).items():
            point = each.points[number]
            ax.plot(*point, "o", markersize=11, fillstyle="none", color=palette.INK, zorder=9)
            ax.text(*point, textwrap.indent(note, "   "), **_NOTE)
    ax.set(xlabel=titles[0], ylabel=titles[1], zlabel=titles[2])
    ax.set_zlim(ground, ax.get_zlim()[1])
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.set_pane_color("#fafbfc")
        axis.get_major_locator().set_params(nbins=5)
        axis.get_major_formatter().set_useOffset(False)
        axis.labelpad = 8
    ax.view_init(elev=22, azim=-50)
    ax.set_box_aspect(None, zoom=0.9)


def _in_parallel(ax: Axes, series: list[_Series], titles: list[str]) -> None:
    everything = np.concatenate([each.points for each in series])
    best, worst = everything.min(axis=0), everything.max(axis=0)
    places = range(len(titles))
    keys: list[tuple[Artist, str]] = []
    for each in series:
        scaled = (each.points - best) / np.where(worst > best, worst - best, 1)
        colour = palette.SOURCES["auxiliary"] if each.notes else each.colour
        ax.plot(places, scaled.T, color=colour, linewidth=0.9, alpha=0.5)
        for (number, note), colour in zip(each.notes.items(), palette.SERIES, strict=False):
            (line,) = ax.plot(places, scaled[number], "o-", color=colour, linewidth=2.2)
            keys.append((line, ", ".join(note)))
    for place in places:
        ax.plot([place, place], [0, 1], color=palette.INK, linewidth=1)
        ax.text(place, -0.03, words.number(best[place], 5), ha="center", va="top", **_NOTE)
        ax.text(place, 1.03, words.number(worst[place], 5), ha="center", va="bottom", **_NOTE)
    ax.set_xticks(places, [title.replace(" (", "\n(") for title in titles])
    ax.set_yticks([0, 1], ["best", "worst"])
    ax.set(xlim=(-0.25, len(titles) - 0.75), ylim=(-0.1, 1.1))
    if keys:
        _canvas.legend(ax, keys)
