"""The Gantt chart."""

from collections.abc import Iterator
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from gfjsp_fast._display import palette
from gfjsp_fast._display.floor import LOW, Floor
from gfjsp_fast._display.lanes import (
    DUE_LANE,
    KINDS,
    TWO_TRACKS,
    Bar,
    Lanes,
    are_numbers,
    label_forms,
)
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.plot import _canvas
from gfjsp_fast.plot._lettering import BarLabels, Label, wrapped

_MOST_JOBS_IN_LEGEND = 60
# Beyond this many bars in a lane, their outlines would hide their colours.
_MOST_OUTLINED = 250


def gantt(
    shop: Instance,
    result: Result | Schedule,
    *,
    pick: int | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a schedule with a lane for each machine and vehicle, coloured by job.

    Setups, clamping, downtime, empty runs and due dates are shown where there are any, and an
    interval schedule has both its scenarios in each lane.

    Parameters
    ----------
    shop, result
        A shop, and a result or one schedule for it.
    pick
        Which schedule of a front: its number, an objective that it is best in, ``"fastest"``,
        ``"cleanest"``, ``"cheapest"`` or, by default, ``"knee"``.
    ax
        Where to draw; by default on a new figure.

    Raises
    ------
    InputError
        If the result does not belong to the shop.
    """
    floor = _canvas.floor_of(shop, result, pick)
    lanes, two = Lanes(floor), LOW in floor.sides
    names = [DUE_LANE, *lanes.names] if lanes.dues else lanes.names
    busiest = max(map(len, floor.queues))
    keys = [*_job_keys(floor, lanes), *_kind_keys(floor, lanes)]
    width = min(max(10, 3 + 0.42 * busiest), 20)
    longest = max((len(line) for _, key in keys for line in key.split("\n")), default=0)
    columns = _columns(width if ax is None else _inches(ax), longest)
    lane_height = (0.56 if two else 0.44) * (1 if len(names) <= 30 else 0.6)
    ax = _canvas.axes(ax, width, min(1.6 + lane_height * len(names), 40) + len(keys) / columns / 5)

    for kind in KINDS:
        if bars := [bar for bar in lanes.bars if bar.kind == kind]:
            ax.add_collection(_boxes(kind, bars, outlined=busiest <= _MOST_OUTLINED))
    ax.add_artist(BarLabels([*_bar_labels(floor, lanes), *_due_labels(floor, lanes)]))
    for done in dict.fromkeys(floor.makespan):
        ax.axvline(done, color=palette.INK, linewidth=0.8, linestyle=(0, (4, 3)), zorder=0.9)
    if lanes.dues:
        _draw_dues(ax, floor, lanes)
    if len(lanes.names) > len(shop.machines):
        ax.axhline(len(shop.machines) - 0.5, color=palette.FAINT, linewidth=0.6)
    _canvas.lane_axis(ax, names, first=-1 if lanes.dues else 0)
    _canvas.time_axis(ax, floor.clock, lanes.end)
    if two:
        ax.set_xlabel(f"{ax.get_xlabel()}.  {TWO_TRACKS}")
    if keys:
        _canvas.legend(ax, keys, columns)
    return _canvas.finish(ax, shop.name, _title(floor, lanes), grid="x")


def _inches(ax: Axes) -> float:
    return float(_canvas.axes(ax, 0, 0).bbox.width / ax.figure.dpi) + 1.5


def _columns(width: float, longest: int) -> int:
    return max(1, int((width - 1.5) / (0.5 + 0.066 * longest)))


def _title(floor: Floor, lanes: Lanes) -> str:
    title = f"done {'' if floor.clock.start else 'at '}{floor.clock.text(floor.makespan)}"
    if not lanes.dues:
        return title
    late = len(floor.lateness)
    at_worst = " at worst" if late and LOW in floor.sides else ""
    return f"{title}, {late or 'no'} job{'s' if late > 1 else ''} late{at_worst}"


def _neutral_style(kind: str) -> dict[str, Any]:
    fill, outline = palette.NEUTRAL_BARS[kind]
    hatch = "//////" if kind == "setup" else None
    return {"facecolor": fill, "edgecolor": outline, "hatch": hatch, "hatch_linewidth": 0.5}


def _boxes(kind: str, bars: list[Bar], *, outlined: bool) -> PolyCollection:
    corners = []
    for bar in bars:
        top, bottom = bar.edges
        corners.append([(bar.start, top), (bar.end, top), (bar.end, bottom), (bar.start, bottom)])
    if kind in palette.NEUTRAL_BARS:
        return PolyCollection(corners, label=kind, linewidth=0.4 * outlined, **_neutral_style(kind))
    fills = [palette.of_job(bar.job or 0) for bar in bars]
    # An operation that takes no time is all outline.
    edges = ["white" if bar.end > bar.start else palette.INK for bar in bars]
    return PolyCollection(
        corners, label=kind, facecolor=fills, edgecolor=edges, linewidth=0.5 * outlined
    )


def _bar_labels(floor: Floor, lanes: Lanes) -> Iterator[Label]:
    forms = list(map(label_forms, (job.name for job in floor.shop.jobs), lanes.tags))
    for bar in lanes.bars:
        if bar.job is not None and bar.kind not in palette.NEUTRAL_BARS:
            ink = palette.ink_on(palette.of_job(bar.job))
            yield Label(forms[bar.job], ink, bar.start, bar.end, *bar.edges)


def _due_labels(floor: Floor, lanes: Lanes) -> Iterator[Label]:
    """Give each due date the room up to half way to its neighbours."""
    jobs_at: dict[float, list[int]] = {}
    for job in sorted(lanes.dues, key=lanes.due_position):
        if lanes.dues[job] <= lanes.end:
            jobs_at.setdefault(lanes.due_position(job), []).append(job)
    times = [-lanes.end, *jobs_at, 3 * lanes.end]
    for before, due, after in zip(times, times[1:], times[2:], strict=False):
        jobs, room = jobs_at[due], min(due - before, after - due) / 2
        forms = [", ".join(floor.shop.jobs[job].name for job in jobs)]
        forms += [", ".join(lanes.tags[job] for job in jobs)]
        forms += [f"{len(jobs)} jobs"] if jobs[1:] else []
        ink = palette.LATE if any(job in floor.lateness for job in jobs) else palette.FAINT
        room = min(room, lanes.end / 12, max(min(due, lanes.end - due), lanes.end / 100))
        yield Label(forms, ink, due - room, due + room, -1.5, -1.0)


def _draw_dues(ax: Axes, floor: Floor, lanes: Lanes) -> None:
    ax.axhline(-0.5, color=palette.FAINT, linewidth=0.6)
    beyond = {job for job, due in lanes.dues.items() if due > lanes.end}
    for marker, dues in (("v", lanes.dues.keys() - beyond), (">", beyond)):
        jobs = sorted(dues, key=floor.lateness.__contains__)
        ax.scatter(
            list(map(lanes.due_position, jobs)),
            [-0.78] * len(jobs),
            s=55,
            marker=marker,
            facecolors=list(map(palette.of_job, jobs)),
            edgecolors=[palette.LATE if job in floor.lateness else "none" for job in jobs],
            linewidths=1.4,
            zorder=4,
        )


def _job_keys(floor: Floor, lanes: Lanes) -> Iterator[tuple[Artist, str]]:
    jobs = floor.shop.jobs
    named_on_bars = not are_numbers(floor, lanes.tags)
    if len(jobs) <= (len(palette.JOBS) if named_on_bars else _MOST_JOBS_IN_LEGEND):
        for number, job in enumerate(jobs):
            name = job.name if named_on_bars else f"{lanes.tags[number]} {job.name}"
            late = " (late)" if number in floor.lateness else ""
            yield Patch(color=palette.of_job(number)), wrapped(name) + late


def _kind_keys(floor: Floor, lanes: Lanes) -> Iterator[tuple[Artist, str]]:
    present = {bar.kind for bar in lanes.bars}
    for kind in filter(present.__contains__, palette.NEUTRAL_BARS):
        if KINDS[kind] <= KINDS["empty run"]:
            yield Line2D([], [], color=palette.NEUTRAL_BARS[kind][0], linewidth=3), kind
        else:
            yield Patch(linewidth=0.4, **_neutral_style(kind)), kind
