"""How a search improved, as one curve."""

from typing import NamedTuple

from gfjsp_fast._display import words
from gfjsp_fast._errors import InputError
from gfjsp_fast._goal import Weighted, objectives_of
from gfjsp_fast._result import Result


class History(NamedTuple):
    """The best value so far at each of some seconds, up to the end of the search."""

    title: str
    seconds: list[float]
    values: list[float]
    bound: float | None

    @property
    def is_front_loaded(self) -> bool:
        """Whether a linear axis would squeeze the first gains into its edge."""
        return 0 < 20 * self.seconds[0] < self.seconds[-1]


def followed(result: Result) -> str | None:
    """Return the objective that best shows a search's progress, or None for its weighted sum."""
    if isinstance(result.goal, Weighted):
        return None
    return words.deciding_objective(result) or objectives_of(result.goal)[0]


def history(result: Result, objective: str | None) -> History:
    """Return the course of one objective, or of the weighted sum."""
    if objective is None:
        weighted = isinstance(result.goal, Weighted)
        points = [(e.seconds, e.value) for e in result.history if weighted and e.value is not None]
        title, bound = "Weighted sum (scaled, no unit)", result.lower_bound
    else:
        entries = (entry for entry in result.history if objective in entry.objectives)
        points = [(entry.seconds, entry.objectives[objective]) for entry in entries]
        title, bound = words.heading(objective, result.time_unit), result.bounds.get(objective)
        if objective == words.deciding_objective(result):
            bound = result.lower_bound
    if not points:
        raise InputError(f"the result holds no history of {objective or 'a weighted sum'}")
    points.append((max(points[-1][0], result.run_time or 0), points[-1][1]))
    return History(title, [point[0] for point in points], [point[1] for point in points], bound)
