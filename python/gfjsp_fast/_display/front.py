"""A result's values as a table, and room for the marks of a front's schedules."""

from collections.abc import Collection, Mapping, Sequence

from gfjsp_fast._display import words
from gfjsp_fast._goal import OBJECTIVES, objectives_of
from gfjsp_fast._pick import marks
from gfjsp_fast._result import Result
from gfjsp_fast._schedule import pair

# Points closer than this share of every axis would have their marks written over each other.
_NEAR = 0.1


def lifts(
    marked: Mapping[int, Collection[str]], columns: Sequence[Sequence[float]]
) -> dict[int, int]:
    """Return by how many lines to raise each schedule's marks, to clear those of points nearby.

    `columns` hold every schedule's place along each axis, the upright one last.
    """
    reaches = [_NEAR * (max(column) - min(column)) for column in columns]
    lines: dict[int, int] = {}
    for number in sorted(marked, key=columns[-1].__getitem__):
        near = (
            other
            for other in lines
            if all(abs(c[number] - c[other]) <= r for c, r in zip(columns, reaches, strict=True))
        )
        lines[number] = max((lines[other] + len(marked[other]) for other in near), default=0)
    return lines


def sample(result: Result, most: int) -> list[int]:
    """Return the numbers of the marked schedules, and of others evenly spread, up to `most`."""
    size = len(result.schedules)
    if size <= most:
        return list(range(size))
    marked = set(marks(result))
    spare = most - len(marked)
    return sorted(marked.union(round(k * (size - 1) / max(1, spare - 1)) for k in range(spare)))


def front_table(result: Result, numbers: list[int]) -> list[list[str]]:
    """Return a row of headings, and a row of the goal's objectives for each of some schedules."""
    names, marked = objectives_of(result.goal), marks(result)
    rows = [["schedule", *(f"{o} ({words.unit(o, result.time_unit)})" for o in names), ""]]
    for number in numbers:
        values = result.schedules[number].objectives
        cells = [words.figure(values[name]) if name in values else "" for name in names]
        rows.append([str(number), *cells, ", ".join(marked.get(number, ()))])
    return rows


def objective_table(result: Result) -> list[list[str]]:
    """Return the name, value and unit of the goal's objectives, then of others that are not 0."""
    own, values = objectives_of(result.goal), result.best.objectives
    others = [name for name in OBJECTIVES if name not in own and any(pair(values.get(name, 0)))]
    return [
        [name, words.figure(values[name]), words.unit(name, result.time_unit)]
        for name in (*own, *others)
        if name in values
    ]
