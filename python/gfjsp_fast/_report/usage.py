"""The sections on power, on where energy, carbon and money go, and on the machines' time."""

import numpy as np

from gfjsp_fast._display import palette, shares, words
from gfjsp_fast._display.floor import HIGH, LOW, Floor
from gfjsp_fast._display.power import SIGNALS, Array, power_curve, signal_curve, varying_signals
from gfjsp_fast._report.blocks import (
    Chart,
    Json,
    Note,
    Section,
    View,
    axis,
    lane_axis,
    layout,
    timed_layout,
)

_MOST_PARTS = 14


def power(view: View) -> Section:
    """Power by source, against each signal that varies."""
    floor = view.floor
    curve = power_curve(floor, HIGH)
    end, two = float(curve.edges[-1]), LOW in floor.sides
    stack = [
        _steps(source, curve.edges, values, "kW", width=0, color=palette.SOURCES[source])
        | {"stackgroup": "power", "fillcolor": palette.SOURCES[source]}
        for source, values in curve.sources.items()
    ]
    notes = ["The stack is the high scenario."] if two else []
    if two:
        low = power_curve(floor, LOW)
        line = {"color": palette.LATE, "width": 1.5, "dash": "dash"}
        stack.append(_steps("total in the low scenario", low.edges, low.total, "kW", **line))
    if curve.averaged:
        step = floor.clock.length(float(f"{curve.edges[1]:.3g}"))
        notes.append(f"Each step is the mean over {step}.")
    if curve.bursts:
        energy = words.number(sum(kwh for _, kwh in curve.bursts), 4)
        notes.append(f"Operations that take no time use another {energy} kWh.")

    blocks: list[Chart | Note] = []
    for signal in varying_signals(floor.shop) or [""]:
        data, axes = stack, {"yaxis": axis("Power (kW)", fixedrange=True, rangemode="tozero")}
        if signal:
            name, unit = SIGNALS[signal].rstrip(")").split(" (")
            rates = signal_curve(floor.shop, signal, end)
            line = _steps(f"{name.lower()} (right axis)", *rates, unit, color=palette.INK, width=2)
            data = [*stack, line | {"yaxis": "y2"}]
            right = {"overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
            axes["yaxis2"] = axes["yaxis"] | axis(SIGNALS[signal], **right)
        look = timed_layout(320, floor.clock, end, hovermode="x", showlegend=True, **axes)
        blocks.append(Chart("Power over time", data, look))
    blocks += [Note(" ".join(notes))] if notes else []
    return Section("power", "Power", blocks if curve.sources else [])


def breakdowns(view: View) -> Section:
    """Energy, carbon and cost, by source and by machine."""
    charts = [
        _parts(view.floor, meter, by)
        for meter in shares.METERS
        if shares.parts(view.floor.schedule, meter, "source", _MOST_PARTS)
        for by in ("source", "machine")
    ]
    note = Note('"shared" is what belongs to no machine: transport and auxiliary power.')
    shared = shares.has_shared(view.floor.schedule, "machine")
    return Section("breakdowns", "Breakdowns", [*charts, note] if shared else charts)


def utilization(view: View) -> Section:
    """How each machine spends the makespan."""
    floor = view.floor
    names = [machine.name for machine in floor.shop.machines]
    data = [
        {
            "type": "bar",
            "orientation": "h",
            "name": activity,
            "x": [round(share, 2) for share in column],
            "marker": {"color": palette.ACTIVITIES[activity]},
            "text": [f"{share:.0f}%" if share >= 3.5 else "" for share in column],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "hovertemplate": f"{activity}: %{{x:.1f}}%<extra></extra>",
        }
        for activity, column in shares.utilization(floor).items()
    ]
    across = axis(shares.utilization_title(floor), range=[0, 100], fixedrange=True)
    height = 90 + len(names) * (26 if len(names) <= 20 else 18)
    look = layout(height, xaxis=across, yaxis=lane_axis(names), barmode="stack", showlegend=True)
    look["legend"]["traceorder"] = "normal"
    return Section("utilization", "Utilization", [Chart("Machine utilization", data, look)])


def _steps(name: str, edges: Array, values: Array, unit: str, **line: object) -> Json:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": edges.round(6).tolist(),
        "y": [float(f"{value:.5g}") for value in np.append(values, values[-1])],
        "line": {"shape": "hv", **line},
        "hovertemplate": f"{name}: %{{y:.4~g}} {unit}<extra></extra>",
    }


def _parts(floor: Floor, meter: str, by: str) -> Chart:
    parts = shares.parts(floor.schedule, meter, by, _MOST_PARTS)
    colours = [shares.part_colour(name, by) for name, _ in parts]
    two = LOW in floor.sides
    data = [
        {
            "type": "bar",
            "orientation": "h",
            "x": [part[side] for _, part in parts],
            "text": [
                words.number(part[side], 4) + (f" ({words.SCENARIOS[side]})" if two else "")
                for _, part in parts
            ],
            "textposition": "outside",
            "constraintext": "none",
            "cliponaxis": False,
            "hoverinfo": "skip",
            "marker": {"color": colours if side == HIGH else list(map(palette.tint, colours))},
        }
        for side in floor.sides
    ]
    values = [0, *(value for _, part in parts for value in part)]
    room = (max(values) - min(values)) * (0.25 if two else 0.15)
    reach = [min(values) - room * (min(values) < 0), max(values) + room]
    title = f"{words.title(meter)} by {by}"
    look = layout(
        90 + len(parts) * (36 if two else 24),
        title={"text": f"<b>{title}</b>", "x": 0, "font": {"size": 13}},
        xaxis=axis(words.heading(meter, floor.shop.time_unit), range=reach, fixedrange=True),
        yaxis=lane_axis([name for name, _ in parts]),
        showlegend=False,
    )
    return Chart(title, data, look, half=True)
