"""How searches improved over time."""

from itertools import cycle

from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from gfjsp_fast._display import palette, words
from gfjsp_fast._display.history import followed, history
from gfjsp_fast._errors import within
from gfjsp_fast._goal import objective_names
from gfjsp_fast.plot import _canvas


def convergence(
    results: _canvas.Results, objective: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw the best value so far against the time searched, and the lower bound.

    Parameters
    ----------
    results
        A result, a list of them, or a dictionary of them under their labels.
    objective
        One of the goal's. By default the first result's weighted sum or deciding objective; of a
        front, its first.
    ax
        Where to draw; by default on a new figure.
    """
    named = _canvas.labelled(results)
    first = next(iter(named.values()))
    objective = objective_names([objective])[0] if objective else followed(first)
    curves = {}
    for label, result in named.items():
        with within(label):
            curves[label] = history(result, objective)
    ax = _canvas.axes(ax, 7.5, 4.4)
    keys: list[tuple[Artist, str]] = []
    styles = zip(cycle(palette.SERIES), cycle(["-", "--", "-."]))
    for (label, curve), (colour, dashes) in zip(curves.items(), styles, strict=False):
        (line,) = ax.step(curve.seconds, curve.values, dashes, where="post", color=colour)
        line.set(marker="o", markersize=4, markevery=[-1])
        keys.append((line, f"{label}: {words.number(curve.values[-1])}"))
        ax.set_ylabel(curve.title)
    bounds = [curve.bound for curve in curves.values() if curve.bound is not None]
    if bounds and len({result.instance_hash for result in named.values()}) == 1:
        line = ax.axhline(max(bounds), color=palette.FAINT, linestyle=":")
        keys.append((line, f"lower bound: {words.number(max(bounds))}"))
    if any(curve.is_front_loaded for curve in curves.values()):
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter(ticker.FuncFormatter(lambda time, _: words.number(time)))
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
    ax.set_xlabel("Search time (s)")
    _canvas.legend(ax, keys, columns=3)
    return _canvas.finish(ax, first.instance, "best so far")
