"""Power over time."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from gfjsp_fast._display import palette, words
from gfjsp_fast._display.floor import HIGH, LOW
from gfjsp_fast._display.power import SIGNALS, power_curve, signal_curve, varying_signals
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.plot import _canvas


def power(
    shop: Instance,
    result: Result | Schedule,
    *,
    signal: str | None = None,
    pick: int | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw power over time, stacked by source, against the price or the emission factor.

    The stack of an interval schedule is its high scenario, and a dashed line the low one's total.

    Parameters
    ----------
    shop, result, pick, ax
        As for `gantt`.
    signal
        ``"price"`` or ``"carbon"``. By default the one that varies; if both do, the price, unless
        the goal holds carbon and not cost.
    """
    floor = _canvas.floor_of(shop, result, pick)
    curve = power_curve(floor, HIGH)
    end = float(curve.edges[-1])
    signal = signal or _fitting_signal(shop, result)
    rates = signal_curve(shop, signal, end) if signal else None
    ax = _canvas.axes(ax, 10, 4.4)

    keys: list[tuple[Artist, str]] = []
    base = np.zeros(len(curve.edges) - 1)
    for source, values in curve.sources.items():
        colour = palette.SOURCES[source]
        layer = ax.stairs(base + values, curve.edges, baseline=base, fill=True, label=source)
        layer.set(facecolor=colour, linewidth=0)
        keys.insert(0, (layer, source))
        base = base + values
    if LOW in floor.sides:
        low = power_curve(floor, LOW)
        line = ax.stairs(low.total, low.edges, color=palette.LATE, linestyle="--", baseline=None)
        keys.append((line, "total in the low scenario"))
    if curve.bursts:
        times = [time for time, _ in curve.bursts]
        (dots,) = ax.plot(times, [0] * len(times), "^", color=palette.INK, clip_on=False)
        keys.append((dots, "energy used in no time"))
    if signal and rates:
        twin = ax.twinx()
        line = twin.stairs(rates.values, rates.edges, baseline=None, color=palette.INK, lw=1.8)
        twin.update_datalim([(0, 0)])
        twin.autoscale_view()
        twin.set_ylim(bottom=0 if rates.values.min() >= 0 else None)
        twin.set_ylabel(SIGNALS[signal])
        twin.tick_params(labelsize=9, color=palette.FAINT)
        twin.spines[["top", "left", "bottom"]].set_visible(False)
        twin.spines["right"].set_color(palette.FAINT)
        keys.append((line, SIGNALS[signal].partition(" (")[0].lower() + " (right axis)"))

    step = f"{words.number(curve.edges[1], 3)} {shop.time_unit}"
    ax.set_ylabel(f"Mean power over {step} (kW)" if curve.averaged else "Power (kW)")
    ax.set_ylim(bottom=0)
    _canvas.time_axis(ax, floor.clock, end)
    if keys:
        _canvas.legend(ax, keys, columns=len(keys) if len(keys) <= 6 else 4)
    energy = words.figure(floor.schedule.objectives["energy"], 4)
    scenario = " in the high scenario" if LOW in floor.sides else ""
    return _canvas.finish(ax, shop.name, f"power{scenario} ({energy} kWh in all)", grid="y")


def _fitting_signal(shop: Instance, result: Result | Schedule) -> str | None:
    varying = varying_signals(shop)
    own = objectives_of(result.goal) if isinstance(result, Result) else ()
    if "carbon" in varying and "carbon" in own and "cost" not in own:
        return "carbon"
    return next(iter(varying), None)
