"""Clamping, which falls away between a job's operations that directly follow on one machine."""

from itertools import pairwise

from gfjsp_fast._exact.linear import FALSE, Linear, add_up
from gfjsp_fast._exact.shop.floor import Floor, Task


def add_clamping(floor: Floor) -> None:
    """Give each operation its clamp and unclamp."""
    for tasks in floor.jobs:
        if not any(m.option.clamp or m.option.unclamp for task in tasks for m in task.modes):
            continue
        stays = [FALSE, *(_stays(floor, *pair) for pair in pairwise(tasks)), FALSE]
        for task, (before, after) in zip(tasks, pairwise(stays), strict=True):
            task.clamp = _time(floor, task, [m.option.clamp for m in task.modes], before)
            task.unclamp = _time(floor, task, [m.option.unclamp for m in task.modes], after)


def _stays(floor: Floor, first: Task, second: Task) -> Linear:
    links = (floor.machine_links.get(machine, {}) for machine in first.on)
    return floor.model.any_of(each.get((first.id, second.id), FALSE) for each in links)


def _time(floor: Floor, task: Task, times: list[float], stays: Linear) -> Linear:
    ticks = [floor.clock.ceil(time) for time in times]
    full = add_up(mode.chosen * length for mode, length in zip(task.modes, ticks, strict=True))
    return floor.model.gated(~stays, floor.model.variable(full, (min(ticks), max(ticks))))
