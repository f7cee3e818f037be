"""A result in a few lines of text."""

from gfjsp_fast._goal import objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import Figure, pair


def summary(shop: Instance, result: Result) -> str:
    """Describe the best schedule, or each schedule of a front."""
    lines = [f"{shop.name}: {result.status}"]
    if result.gap is not None:
        lines.append(f"lower bound {result.lower_bound:.6g}, gap {result.gap:.1%}")
    if len(result.schedules) == 1:
        return "\n".join(lines + [f"{k:<14}{_shown(v)}" for k, v in result.best.objectives.items()])
    names = objectives_of(result.goal)
    rows = [names, *([_shown(s.objectives[name]) for name in names] for s in result.schedules)]
    return "\n".join(lines + ["".join(f"{cell:>20}" for cell in row) for row in rows])


def _shown(figure: Figure) -> str:
    return " to ".join(dict.fromkeys(f"{number:.6g}" for number in pair(figure)))
