"""The sections about the whole result: the front to choose from, and how it was found."""

from contextlib import suppress

from gfjsp_fast import _pick
from gfjsp_fast._display import front, palette, words
from gfjsp_fast._display.history import followed, history
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._report.blocks import Chart, Chooser, Json, Note, Section, Table, axis, layout
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import midpoint


def choice(result: Result, included: list[int]) -> Section:
    """The front, where a click shows a schedule. Only the `included` ones can be shown."""
    size, names = len(result.schedules), objectives_of(result.goal)
    if size == 1:
        return Section("front", "Trade-offs")
    marks = _pick.marks(result)
    chooser = Chooser(
        buttons={number: ", ".join(names).capitalize() for number, names in marks.items()},
        options={number: f"{number}: {'; '.join(_values(result, number))}" for number in included},
    )
    hint = "Click a point to see that schedule on this page."
    if len(included) < size:
        hint += (
            f" To keep the file small it holds {len(included)} of the {size} schedules; for one of"
            " the faint ones, run gfjsp report with --pick and its number."
        )
    panels = [names[:2], names[2:4]] if len(names) > 3 else [names] if names[1:] else []
    charts = [_front(result, panel, included, half=len(panels) > 1) for panel in panels]
    headings, *rows = front.front_table(result, list(range(size)))
    sides = ">" * (len(headings) - 1) + "<"
    table = Table(headings, sides, rows, title=f"All {size} schedules", folded=True)
    return Section("front", "Trade-offs", [Note(hint, hint=True), chooser, *charts, table])


def course(result: Result) -> Section:
    """What was searched for, and how the search improved."""
    if result.algorithm is None:
        return Section("search", "Search")
    facts = words.verdict(result)
    blocks: list[Table | Chart] = [Table([], "<<", facts)]
    with suppress(InputError):
        curve = history(result, followed(result))
        best: Json = {"x": curve.seconds, "y": curve.values, "name": "best so far"}
        data = [best | {"line": {"shape": "hv", "color": palette.BLUE}}]
        if curve.bound is not None:
            bound = {"x": [curve.seconds[0], curve.seconds[-1]], "y": [curve.bound] * 2}
            line = {"dash": "dot", "color": palette.FAINT}
            data.append(bound | {"name": "lower bound", "line": line})
        scale = {"type": "log", "dtick": "D2", "minorloglabels": "complete"}
        time = axis("Search time (s)", **(scale if curve.is_front_loaded else {}))
        look = layout(300, xaxis=time, yaxis=axis(curve.title), showlegend=True)
        if len(set(curve.values)) > 1:
            lines = [{"type": "scatter", "mode": "lines", **trace} for trace in data]
            blocks.append(Chart("Convergence", lines, look))
    return Section("search", "Search", blocks)


def _values(result: Result, number: int) -> list[str]:
    values = result.schedules[number].objectives
    return [
        f"{name} {words.figure(values[name], 5)} {words.unit(name, result.time_unit)}"
        for name in objectives_of(result.goal)
    ]


def _front(result: Result, names: tuple[str, ...], included: list[int], *, half: bool) -> Chart:
    numbers, shown = range(len(result.schedules)), set(included)
    x, y, *third = ([midpoint(s.objectives[name]) for s in result.schedules] for name in names)
    titles = [words.heading(name, result.time_unit) for name in names]
    marker: Json = {"size": 11, "color": palette.BLUE, "line": {"color": "white", "width": 1}}
    marker["opacity"] = [1 if number in shown else 0.25 for number in numbers]
    if third:
        bar = {"title": {"text": titles[2], "side": "right"}, "thickness": 12, "outlinewidth": 0}
        marker |= {"color": third[0], "colorscale": "Viridis", "colorbar": bar}
    points = {
        "x": x,
        "y": y,
        "marker": marker,
        "hoverinfo": "text",
        "hovertext": ["<br>".join([f"<b>Schedule {k}</b>", *_values(result, k)]) for k in numbers],
    }
    ring = {"size": 20, "symbol": "circle-open", "color": palette.LATE, "line": {"width": 3}}
    current = {"x": [], "y": [], "marker": ring, "hoverinfo": "skip"}
    marks = _pick.marks(result)
    notes = [
        {"x": x[k], "y": y[k], "text": ", ".join(marks[k]), "ax": 0 if lift else 40}
        | {"ay": -28 - 18 * lift, "standoff": 6}
        | {"arrowhead": 0, "arrowwidth": 1, "bgcolor": "rgba(255,255,255,0.8)"}
        for k, lift in front.lifts(marks, [x, y]).items()
    ]
    look = layout(
        340, xaxis=axis(titles[0]), yaxis=axis(titles[1]), annotations=notes, showlegend=False
    )
    data = [{"type": "scatter", "mode": "markers", **trace} for trace in (points, current)]
    return Chart("The front", data, look | {"hovermode": "closest"}, half=half, kind="front")
