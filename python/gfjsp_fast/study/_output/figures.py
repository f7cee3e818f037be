"""The figures of one experiment. They do not use pyplot, so no window opens and none is kept."""

from collections.abc import Iterator, Sequence
from itertools import cycle, product
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gfjsp_fast._display import palette, words
from gfjsp_fast.plot import _canvas, _lettering
from gfjsp_fast.study._output.comparison import Comparison
from gfjsp_fast.study._output.curves import mean_curves
from gfjsp_fast.study._output.tables import Table
from gfjsp_fast.study._work.store import Store

_MOST_BOXES, _MOST_CURVES, _MOST_TICKS = 60, 14, 13
_DASHES = ("-", "--", ":")


class Picture(NamedTuple):
    """A figure, by one of its Axes, with the name of its files and its caption."""

    name: str
    caption: str
    ax: Axes


def pictures(comparison: Comparison, tables: Sequence[Table], store: Store) -> Iterator[Picture]:
    """Yield every figure that has something to show."""
    yield from _boxes(comparison)
    yield from _convergence(comparison, store)
    for table in tables:
        if table.name == "effects" and table.rows[comparison.lead].notna().any():
            yield _effects(comparison, table.rows)


def _panels(count: int, width: float, height: float, *, share_y: bool = False) -> list[Axes]:
    """Return Axes of so many inches each, in rows of up to four."""
    across = min(count, 4)
    down = -(-count // across)
    figure = Figure(figsize=(max(7.5, across * width), down * height), layout="constrained")
    axes = list(figure.subplots(down, across, sharey=share_y, squeeze=False).flat)
    for spare in axes[count:]:
        spare.remove()
    return axes[:count]


def _styles(names: Sequence[str]) -> dict[str, tuple[str, str]]:
    return dict(zip(names, cycle(product(_DASHES, palette.SERIES))))


def _legend(ax: Axes, styles: dict[str, tuple[str, str]]) -> None:
    figure = ax.get_figure(root=True)
    assert figure
    lines = [ax.plot([], [], dash, color=colour)[0] for dash, colour in styles.values()]
    across = int(figure.get_figwidth() / (0.7 + 0.075 * max(map(len, styles))))
    legend = figure.legend(
        lines, styles, loc="outside lower center", ncols=max(across, 1), frameon=False, fontsize=9
    )
    for text in legend.get_texts():
        _lettering.keep_as_typed(text)


def _axis_title(measure: str) -> str:
    if measure.startswith("RPD"):
        return f"{measure} (%)"
    return {"excess": "excess over the bound (%)", "value": "weighted sum"}.get(measure, measure)


def _boxes(comparison: Comparison) -> Iterator[Picture]:
    title, values = comparison.across_cases(comparison.lead)
    runs = comparison.runs[["class", "method", "algorithm"]].assign(x=values).dropna(subset="x")
    if runs.empty:
        return
    choices = [["class", "method"]] * comparison.is_varied("class") + [["method"]]
    by = next((k for k in choices if runs.groupby(k).ngroups <= _MOST_BOXES), ["algorithm"])
    classes = list(runs["class"].unique())
    groups = list(runs.groupby(by, sort=False))
    if "class" in by:
        groups.sort(key=lambda group: classes.index(group[0][0]))
    styles = _styles(list(comparison.runs["algorithm"].unique()))
    (ax,) = _panels(1, 7.5, 1.3 + 0.28 * len(groups))
    drawn = ax.boxplot(
        [own["x"] for _, own in groups],
        positions=range(len(groups)),
        orientation="horizontal",
        widths=0.6,
        patch_artist=True,
        medianprops={"color": palette.INK},
        flierprops={"markersize": 3},
    )
    for box, (_, own) in zip(drawn["boxes"], groups, strict=True):
        box.set_facecolor(palette.tint(styles[own["algorithm"].iloc[0]][1]))
    _canvas.lane_axis(ax, [": ".join(map(str, key)) for key, _ in groups])
    ax.set_xlabel(_axis_title(title))
    _canvas.finish(ax, "", f"runs by {' and '.join(by)}", grid="x")
    yield Picture("boxes", "Quartiles and median, with whiskers of up to 1.5 boxes.", ax)


def _convergence(comparison: Comparison, store: Store) -> Iterator[Picture]:
    by = "method" if comparison.runs["method"].nunique() <= _MOST_CURVES else "algorithm"
    curves = mean_curves(comparison, store, by)
    if all(np.isnan(mean).all() for mean in curves.means.values()):
        return
    axes, styles = (
        _panels(len(curves.titles), 3.9, 4.4),
        _styles(list(comparison.runs[by].unique())),
    )
    for column, (ax, title) in enumerate(zip(axes, curves.titles, strict=True)):
        for group, mean in curves.means.items():
            (dash, colour), known = styles[group], ~np.isnan(mean[:, column])
            if known.any():
                (line,) = ax.step(curves.seconds[known], mean[known, column], dash, where="post")
                line.set(color=colour, marker="o", markersize=4, markevery=[-1])
        ax.set(xlabel="Search time (s)", ylabel=title, xscale="log" if ax.lines else "linear")
        ax.xaxis.set_major_formatter(ticker.FuncFormatter(lambda time, _: words.number(time)))
        ax.xaxis.set_minor_formatter(ticker.LogFormatter(minor_thresholds=(1, 0.4)))
        _canvas.finish(ax, "", "" if column else "mean best so far")
    _legend(axes[0], {group: styles[group] for group in curves.means})
    caption = "A curve begins once all its runs have a schedule, and ends with the longest."
    yield Picture("convergence", caption, axes[0])


def _effects(comparison: Comparison, effects: pd.DataFrame) -> Picture:
    factors = effects.groupby("factor", sort=False)
    axes = _panels(factors.ngroups, 2.8, 4.0, share_y=True)
    styles = _styles(list(comparison.runs["algorithm"].unique()))
    for ax, (factor, rows) in zip(axes, factors, strict=True):
        levels = list(dict.fromkeys(rows["level"]))
        for algorithm, own in rows.groupby("algorithm", sort=False):
            dash, colour = styles[str(algorithm)]
            places = [levels.index(level) for level in own["level"]]
            ax.plot(places, own[comparison.lead], dash, color=colour, marker="o", markersize=4)
        step = 1 + len(levels) // (_MOST_TICKS + 1)
        ticks = [str(level).replace(",", "\n") for level in levels[::step]]
        ax.set_xticks(range(0, len(levels), step), ticks, rotation=90 * (len(levels) > 7))
        ax.set(
            xlabel=str(factor),
            ylabel=f"Mean {_axis_title(comparison.lead)}" if ax is axes[0] else "",
        )
        _canvas.finish(ax, "", "main effects" if ax is axes[0] else "")
    _legend(axes[0], {name: styles[name] for name in effects["algorithm"].unique()})
    return Picture("effects", "The mean at each level of each factor.", axes[0])
