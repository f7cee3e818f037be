"""The picture of a learning curve."""

import io
from collections.abc import Sequence
from pathlib import Path

from gfjsp_fast._io import files
from gfjsp_fast.learn._run import CurvePoint


def draw_curve(curve: Sequence[CurvePoint], path: Path) -> None:
    """Plot the validation cost against the steps, beside the earliest-completion rule's."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    best, rule = min(curve, key=lambda point: point.cost), curve[0].rule_cost
    axes.plot([point.steps for point in curve], [point.cost for point in curve], label="Policy")
    axes.plot(best.steps, best.cost, "o", color="C0", label=f"Kept: {best.cost:.4g}")
    axes.axhline(rule, color="0.4", linestyle="--", label=f"Earliest completion: {rule:.4g}")
    # An untrained network is often so bad that it would flatten all the rest.
    top = max([rule, *(point.cost for point in curve[1:])])
    if (margin := 0.15 * (top - min(best.cost, rule))) > 0:
        axes.set_ylim(min(best.cost, rule) - margin, top + margin)
    axes.set(xlabel="Steps", ylabel="Validation cost of an operation")
    axes.xaxis.set_major_formatter(EngFormatter())
    axes.legend()
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=110)
    files.write_bytes(path, picture.getvalue())
