"""Bar charts of where energy, carbon, money and the machines' time go."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from gfjsp_fast._display import palette, shares, words
from gfjsp_fast._display.floor import HIGH, LOW
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.plot import _canvas
from gfjsp_fast.plot._lettering import BarLabels, Label

_MOST_PARTS = 50


def breakdown(
    shop: Instance,
    result: Result | Schedule,
    total: str = "carbon",
    *,
    by: str = "source",
    pick: int | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the parts of a schedule's carbon, energy or cost, largest first.

    Parameters
    ----------
    shop, result, pick, ax
        As for `gantt`.
    total
        ``"carbon"``, ``"energy"`` or ``"cost"``.
    by
        ``"source"``, ``"machine"`` or ``"job"``.
    """
    floor = _canvas.floor_of(shop, result, pick)
    parts = shares.parts(floor.schedule, total, by, _MOST_PARTS)
    two = LOW in floor.sides
    ax = _canvas.axes(ax, 7.5, 1.5 + max(len(parts), 2) * (0.46 if two else 0.32))
    colours = [shares.part_colour(name, by) for name, _ in parts]
    for side in floor.sides:
        values = [part[side] for _, part in parts]
        bars = ax.barh(
            np.arange(len(parts)) + ((side - 0.5) * 0.38 if two else 0),
            values,
            height=0.36 if two else 0.68,
            color=colours if side == HIGH else list(map(palette.tint, colours)),
        )
        texts = [words.number(value, 4) for value in values]
        if values and min(values) > 0:
            texts = [
                f"{t}  ({_share(v / sum(values))})" for t, v in zip(texts, values, strict=True)
            ]
        ax.bar_label(bars, texts, padding=4, fontsize=_canvas.SMALL)
    ax.use_sticky_edges = all(min(part) >= 0 for _, part in parts)
    ax.margins(x=0.22)
    _canvas.lane_axis(ax, [name for name, _ in parts] or ["none"])
    ax.set_xlabel(words.heading(total, shop.time_unit))
    if two:
        keys = [(palette.tint(palette.FAINT), "low scenario"), (palette.FAINT, "high scenario")]
        _canvas.legend(ax, [(Patch(color=colour), name) for colour, name in keys])
    amount = words.figure(floor.schedule.objectives[total], 4)
    unit = words.typeset(words.unit(total, shop.time_unit))
    return _canvas.finish(ax, shop.name, f"{total} by {by} ({amount} {unit} in all)", grid="x")


def _share(part: float) -> str:
    return f"{part:.0%}" if 0.01 <= part <= 0.99 or part == 1 else words.percent(part)


def utilization(
    shop: Instance,
    result: Result | Schedule,
    *,
    pick: int | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw how each machine spends the makespan: processing, clamping, in setup, down or idle.

    The parameters are those of `gantt`. An interval schedule is drawn in its high scenario.
    """
    floor = _canvas.floor_of(shop, result, pick)
    count = len(shop.machines)
    ax = _canvas.axes(ax, 7.5, min(1.7 + 0.3 * count, 40))
    keys: list[tuple[Artist, str]] = []
    labels = []
    left = np.zeros(count)
    for activity, column in shares.utilization(floor).items():
        colour = palette.ACTIVITIES[activity]
        ax.barh(range(count), column, left=left, height=0.7, color=colour, label=activity)
        keys.append((Patch(color=colour), activity))
        for lane, (start, share) in enumerate(zip(left, column, strict=True)):
            box = start, start + share, lane - 0.35, lane + 0.35
            labels.append(Label([f"{share:.0f}%"], palette.ink_on(colour), *box))
        left = left + column
    ax.add_artist(BarLabels(labels))
    ax.set(xlim=(0, 100), xlabel=shares.utilization_title(floor))
    _canvas.lane_axis(ax, [machine.name for machine in shop.machines])
    _canvas.legend(ax, keys)
    return _canvas.finish(ax, shop.name, "machine utilization", grid="x")
