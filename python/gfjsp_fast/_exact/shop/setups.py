"""Setups, and the times of operations that directly follow each other."""

from itertools import combinations, permutations

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.shop.floor import LOW, Floor, Task
from gfjsp_fast._instance import Machine


def add_setups(floor: Floor) -> None:
    """Give each operation the setup that its predecessor calls for, and room for it."""
    for machine in floor.shop.machines:
        if machine.name in floor.machine_links:
            _follow_links(floor, machine)
            if machine.setups:
                _keep_apart(floor, machine)


def _setup(floor: Floor, machine: Machine, before: str | None, task: Task) -> int:
    row = {} if before is None else machine.setups.get(before, {})
    return floor.clock.ceil(row.get(task.family, 0))


def _follow_links(floor: Floor, machine: Machine) -> None:
    links, tasks = floor.machine_links[machine.name], floor.candidates[machine.name]
    pauses: list[Linear] = []
    for task in tasks:
        floor.model.pulse()
        first, initial = links[None, task.id], _setup(floor, machine, machine.initial_family, task)
        cases = [(initial, first)]
        if initial:
            floor.model.at_least(task.taken(LOW), initial, first)
        for before in tasks:
            if (linked := links.get((before.id, task.id))) is not None:
                cases.append((length := _setup(floor, machine, before.family, task), linked))
                pauses.append(linked * length)
                for side in floor.sides:
                    floor.model.at_least(task.taken(side), before.freed(side) + length, linked)
        task.setups[machine.name] = [case for case in cases if case[0]]
        pauses += [first * max(task.head, initial), links[task.id, None] * task.tail]
    floor.pauses[machine.name] = add_up(pauses)


def _keep_apart(floor: Floor, machine: Machine) -> None:
    """Order each pair of operations. The links imply this, but solvers branch better on pairs."""
    model, name, ranks = floor.model, machine.name, floor.hint.ranks
    links, tasks = floor.machine_links[name], floor.candidates[name]
    shortest = min(mode.durations[LOW] for task in tasks for mode in task.modes_on(name))
    setups = {(a, b): _setup(floor, machine, a.family, b) for a, b in permutations(tasks, 2)}
    leaving, entering = dict.fromkeys(tasks, floor.horizon), dict.fromkeys(tasks, floor.horizon)
    for (a, b), setup in setups.items():
        leaving[a], entering[b] = min(leaving[a], setup), min(entering[b], setup)
    for one, other in combinations(tasks, 2):
        if one.id[0] != other.id[0]:
            leads = model.boolean(ranks[one.id] < ranks[other.id])
            for first, second, literal in (one, other, leads), (other, one, ~leads):
                model.imply(literal, links[first.id, second.id])
                # Going by way of other operations can be quicker than the setup itself.
                gap = min(setups[first, second], leaving[first] + shortest + entering[second])
                when = literal, first.on[name], second.on[name]
                for side in floor.sides:
                    model.at_least(second.taken(side), first.freed(side) + gap, *when)
