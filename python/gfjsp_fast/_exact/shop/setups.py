"""Setups, and the times of operations that directly follow each other."""

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.shop.floor import Floor, length_of
from gfjsp_fast._instance import Machine


def add_setups(floor: Floor) -> None:
    """Give each operation the setup that its predecessor calls for, and room for it."""
    for machine in floor.shop.machines:
        if machine.name in floor.machine_links:
            _follow_links(floor, machine)
    for task in floor.tasks():
        longest = max((length for each in task.setups.values() for length in each), default=0)
        setup = add_up(map(length_of, task.setups.values()))
        task.setup = floor.model.variable(setup, (0, longest))


def _follow_links(floor: Floor, machine: Machine) -> None:
    links, tasks = floor.machine_links[machine.name], floor.candidates[machine.name]
    for task in tasks:
        floor.model.pulse()
        cases: list[tuple[int, Linear]] = []
        for before in (None, *tasks):
            if (linked := links.get((before.id if before else None, task.id))) is None:
                continue
            family = before.family if before else machine.initial_family
            row = {} if family is None else machine.setups.get(family, {})
            if setup := floor.clock.ceil(row.get(task.family, 0)):
                cases.append((setup, linked))
            if before:
                for side in floor.sides:
                    floor.model.at_least(task.taken(side), before.freed(side) + setup, linked)
        task.setups[machine.name] = floor.model.grouped(cases)
