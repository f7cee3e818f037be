"""The report's Gantt chart. The page draws the bars that are in view at each zoom."""

from gfjsp_fast._display import palette
from gfjsp_fast._display.floor import HIGH, LOW, Floor
from gfjsp_fast._display.lanes import (
    DUE_LANE,
    KINDS,
    TWO_TRACKS,
    Lanes,
    are_numbers,
    label_forms,
    placement,
)
from gfjsp_fast._report.blocks import (
    Chart,
    Json,
    Note,
    Section,
    View,
    lane_axis,
    literal,
    timed_layout,
)

_HINT = (
    "Drag to zoom and double-click to zoom out. Hover over a bar for its details, and click it to "
    "follow its job."
)
_CROWDED = " With this many bars, names and details appear only once you zoom in."
_MOST_LIVE_BARS = 4000
# A taller chart has its time axis on top, where it is seen without scrolling.
_SCREEN_HEIGHT = 1000


def gantt(view: View) -> Section:
    """Who does what, and when."""
    floor = view.floor
    lanes, two = Lanes(floor), LOW in floor.sides
    names = [DUE_LANE, *lanes.names] if lanes.dues else lanes.names
    lane_height = (50 if two else 40) * (1 if len(names) <= 20 else 0.62)
    layout = timed_layout(
        100 + lane_height * len(names),
        floor.clock,
        lanes.end,
        yaxis=lane_axis(names, first=-1 if lanes.dues else 0),
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
        shapes=_rules(floor, lanes),
        meta={"table": _table(floor, lanes) | {"laneHeight": lane_height}},
    )
    if layout["height"] > _SCREEN_HEIGHT:
        layout["xaxis"]["side"] = "top"
        layout["legend"] |= {"yref": "container", "yanchor": "top"}
    hint = _HINT + (_CROWDED if len(lanes.bars) > _MOST_LIVE_BARS else "")
    data = [_dues(floor, lanes)] if lanes.dues else []
    chart = Chart("Gantt chart", data, layout, kind="gantt")
    notes = [TWO_TRACKS] if two else []
    if are_numbers(floor, lanes.tags):
        notes.append(
            "A bar too short for its job's name has the job's number, as listed under Jobs."
        )
    return Section("schedule", "Schedule", [Note(hint, hint=True), chart, *map(Note, notes)])


def _table(floor: Floor, lanes: Lanes) -> Json:
    """Return the bars in compact rows, which the page escapes as it uses them."""
    kinds = {
        kind: {
            "name": kind,
            "colours": palette.NEUTRAL_BARS.get(kind),
            "placements": [placement(kind, side) for side in (LOW, HIGH, None)],
        }
        for kind in KINDS
    }
    return {
        "kinds": kinds,
        "colours": [(colour, palette.ink_on(colour)) for colour in palette.JOBS],
        "lanes": lanes.names,
        "jobs": [job.name for job in floor.shop.jobs],
        "labels": list(map(label_forms, (job.name for job in floor.shop.jobs), lanes.tags)),
        "bars": lanes.bars,
        "mostLiveBars": _MOST_LIVE_BARS,
    }


def _rules(floor: Floor, lanes: Lanes) -> list[Json]:
    machines = len(floor.shop.machines)
    borders = [-0.5] * bool(lanes.dues) + [machines - 0.5] * (len(lanes.names) > machines)
    line = {"color": palette.FAINT, "width": 1}
    across = [{"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": line} for y in borders]
    down = [
        {"yref": "paper", "y0": 0, "y1": 1, "x0": x, "x1": x, "line": line | {"dash": "dash"}}
        for x in dict.fromkeys(floor.makespan)
    ]
    return [{"type": "line", "layer": "below", **rule} for rule in across + down]


def _dues(floor: Floor, lanes: Lanes) -> Json:
    late, clock = floor.lateness, floor.clock
    jobs = sorted(lanes.dues, key=late.__contains__)
    return {
        "type": "scatter",
        "mode": "markers",
        "showlegend": False,
        "x": list(map(lanes.due_position, jobs)),
        "y": [-1] * len(jobs),
        "customdata": jobs,
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{literal(floor.shop.jobs[job].name)}</b><br>due {clock.text(lanes.dues[job])}<br>"
            f"done {clock.text(floor.completions[job])}{' (late)' if job in late else ''}"
            for job in jobs
        ],
        "marker": {
            "size": 12,
            "symbol": [
                f"triangle-{'down' if lanes.dues[j] <= lanes.end else 'right'}" for j in jobs
            ],
            "color": list(map(palette.of_job, jobs)),
            "line": {"color": palette.LATE, "width": [2 * (job in late) for job in jobs]},
        },
    }
