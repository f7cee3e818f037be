"""One operation at a time on each machine, and none in its downtime."""

from itertools import pairwise

from gfjsp_fast._exact.linear import TRUE, Linear
from gfjsp_fast._exact.model import Block
from gfjsp_fast._exact.shop.floor import Floor, Task
from gfjsp_fast._exact.shop.orders import link
from gfjsp_fast._instance import Instance, Machine


def linked_machines(shop: Instance) -> set[str]:
    """Return the machines on which it matters which operation directly follows which."""
    linked = {m.name for m in shop.machines if any(any(r.values()) for r in m.setups.values())}
    clamping, close = set(), set()
    for job in shop.jobs:
        for option in (option for step in job.operations for option in step.options):
            if option.clamp or option.unclamp:
                clamping.add(option.machine)
            if option.duration == 0:
                close.add(option.machine)
        for first, second in pairwise(job.operations):
            close |= {o.machine for o in first.options} & {o.machine for o in second.options}
    return linked | (clamping & close)


def link_machines(floor: Floor) -> None:
    """Give links to the machines that need them."""
    linked = linked_machines(floor.shop)
    for machine, tasks in floor.candidates.items():
        if tasks and machine in linked:
            members = [(task, task.on[machine]) for task in tasks]
            floor.machine_links[machine] = link(floor, members, [floor.hint.queues[machine]], 1)


def occupy_machines(floor: Floor) -> None:
    """Keep each machine's blocks apart from each other and from its downtime."""
    for machine in floor.shop.machines:
        windows = downtime(floor, machine)
        closed = [Block(Linear(a), Linear(b - a), Linear(b), TRUE) for a, b in windows]
        tasks = floor.candidates[machine.name]
        # Links already leave room for setups and clamps, and fixed lengths are quicker to search.
        bare = machine.name in floor.machine_links and not windows
        make = _processing if bare else _blocks
        for side in floor.sides if tasks else ():
            blocks = [block for task in tasks for block in make(floor, task, machine.name, side)]
            floor.model.resources.append((blocks + closed, 1))


def _processing(_: Floor, task: Task, machine: str, side: int) -> list[Block]:
    start = task.start[side]
    lengths = [(mode.durations[side], mode.chosen) for mode in task.modes_on(machine)]
    return [Block(start, Linear(length), start + length, chosen) for length, chosen in lengths]


def _blocks(floor: Floor, task: Task, machine: str, side: int) -> list[Block]:
    model, here = floor.model, task.on[machine]
    longest_setup = max((length for length, _ in task.setups.get(machine, ())), default=0)
    setup = model.variable(task.setup_on(machine), (0, longest_setup))
    extra = setup + task.clamp + task.unclamp
    if not extra.terms and not extra.constant:
        return _processing(floor, task, machine, side)
    begin, end = floor.time(task.taken(side) - setup), floor.time(task.freed(side))
    durations = [mode.durations[side] for mode in task.modes_on(machine)]
    shortest, longest = min(durations), max(durations) + model.bounds(extra)[1]
    hint = model.hint(end - begin) if model.hint(here) else shortest
    length = model.integer(shortest, longest, hint)
    model.at_least(length, extra + shortest, here)
    return [Block(begin, length, end, here)]


def downtime(floor: Floor, machine: Machine) -> list[tuple[int, int]]:
    """Return the windows before the horizon, rounded outward and merged where they overlap."""
    merged: list[tuple[int, int]] = []
    for begin, end in sorted(
        (floor.clock.floor(a), floor.clock.ceil(b)) for a, b in machine.downtime
    ):
        if merged and begin < merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        elif begin < floor.horizon:
            merged.append((begin, end))
    return merged
