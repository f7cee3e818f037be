"""The section on how a schedule fares when its durations vary."""

import numpy as np

from gfjsp_fast import _simulate
from gfjsp_fast._arguments import thread_count
from gfjsp_fast._display import palette, words
from gfjsp_fast._display import spread as wording
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._report.blocks import (
    Card,
    Cards,
    Chart,
    Json,
    Note,
    Section,
    Table,
    View,
    axis,
    layout,
)
from gfjsp_fast._schedule import pair
from gfjsp_fast._simulate import Simulation

# For the schedules that the report runs by itself, of which a front has many.
_OWN_SAMPLES = 2000
_BINS = 40
_MOST_CHARTS = 4
_MOST_OPEN_JOBS = 15


def spread(given: Simulation | None, view: View) -> Section:
    """The scenarios of a schedule. A crisp shop has none unless a simulation is `given`."""
    simulation = _simulation_of(given, view)
    if simulation is None:
        return Section("spread", "Spread")
    facts = dict(wording.assumptions(simulation))
    note = Note(
        f"Scenarios: {facts['Scenarios']}. Each keeps the plan's machines and orders. "
        f"Durations are {facts['Durations']}, and work starts {facts['Starts']}."
    )
    wanted = dict.fromkeys(["makespan", *objectives_of(view.result.goal), "carbon", "energy"])
    names = [name for name in wanted if wording.varies(simulation, name)]
    count = min(_MOST_CHARTS, max(2, len(names) - len(names) % 2))
    charts = [_histogram(simulation, name) for name in names[:count]]
    blocks: list[Note | Cards | Chart | Table]
    blocks = [
        note,
        Cards(_cards(simulation)),
        *charts,
        *_risks(simulation),
        _objectives(simulation),
    ]
    return Section("spread", "Spread", blocks)


def _simulation_of(given: Simulation | None, view: View) -> Simulation | None:
    shop, schedule = view.floor.shop, view.floor.schedule
    if given is None and not shop.has_intervals:
        return None
    if given is not None and given.schedule == schedule:
        return given
    percent, seed, early = (given.spread, given.seed, given.early) if given else (0, 0, False)
    threads = thread_count(None)
    return _simulate.run(shop, schedule, _OWN_SAMPLES, percent, seed, threads, early=early)


def _cards(simulation: Simulation) -> list[Card]:
    sure = f"in {wording.SURE:.0%} of the scenarios"
    cards = [Card("Done by", wording.done_by(simulation), details=[sure])]
    if simulation.chance_late:
        on_time = wording.all_on_time(simulation)
        cards.append(Card("Every job on time", on_time, details=["of the scenarios"]))
    for job, share in wording.risks(simulation)[:1]:
        detail = f"late in {wording.chance(share)} of the scenarios"
        cards.append(Card("Most at risk", job, details=[detail], alarming=share > 1 - wording.SURE))
    return cards


def _objectives(simulation: Simulation) -> Table:
    headings, *rows = wording.objective_table(simulation)
    unit = simulation.shop.time_unit
    cells = [[words.heading(name, unit), *figures] for name, *figures, _ in rows]
    return Table(list(map(str.capitalize, headings[:-1])), "<" + ">" * (len(headings) - 2), cells)


def _risks(simulation: Simulation) -> list[Table]:
    rows = [(job, wording.chance(share)) for job, share in wording.risks(simulation)]
    title = f"{words.count(len(rows), 'job')} late in some scenario"
    folded = len(rows) > _MOST_OPEN_JOBS
    table = Table(["Job", "Chance of being late"], "<>", rows, title=title, folded=folded)
    return [table] if rows else []


def _histogram(simulation: Simulation, name: str) -> Chart:
    column = simulation.values[name]
    if name == "tardy_jobs":
        counts, edges = np.histogram(column, np.arange(column.min() - 0.5, column.max() + 1))
    else:
        counts, edges = np.histogram(column, _BINS)
    bars = {
        "type": "bar",
        "x": [float(f"{middle:.10g}") for middle in (edges[:-1] + edges[1:]) / 2],
        "y": (100 * counts / len(column)).round(3).tolist(),
        "marker": {"color": palette.SOURCES["processing"]},
        "showlegend": False,
        "hovertemplate": "about %{x:.4~r}: %{y:.1f}% of the scenarios<extra></extra>",
    }
    top = 108 * int(counts.max()) / len(column)

    def rule(label: str, places: list[float], **line: str) -> Json:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": f"{label}: {words.figure((places[0], places[-1]), 4)}",
            "x": [x for place in places for x in (place, place, None)],
            "y": [0, top, None] * len(places),
            "line": {"width": 1.5, **line},
            "hoverinfo": "skip",
        }

    planned = list(dict.fromkeys(pair(simulation.schedule.objectives[name])))
    sure = [simulation.quantile(wording.SURE)[name]]
    rules = [
        rule("planned", planned, color=palette.INK, dash="dash"),
        rule(f"{wording.SURE:.0%} stay within", sure, color=palette.LATE),
    ]
    left, right = float(min(edges[0], *planned)), float(max(edges[-1], *planned))
    reach = [left - (right - left) / 40, right + (right - left) / 40]
    look = layout(
        250,
        xaxis=axis(words.heading(name, simulation.shop.time_unit), range=reach, fixedrange=True),
        yaxis=axis("Scenarios (%)", range=[0, top], fixedrange=True),
        bargap=0.08,
        showlegend=True,
    )
    return Chart(f"Spread of {words.title(name).lower()}", [bars, *rules], look, half=True)
