"""Orders on machines and vehicles, for the features that times alone do not settle."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from typing import TypeAlias

from gfjsp_fast._exact.linear import Linear
from gfjsp_fast._exact.shop.floor import Floor, Links, Step, Task
from gfjsp_fast._exact.shop.hint import StepId

#: By scenario, the times between which an operation may hold its machine.
_Windows: TypeAlias = list[tuple[int, int]]


def link(
    floor: Floor, members: Sequence[tuple[Step, Linear]], hints: Iterable[list[StepId]], tours: int
) -> Links:
    """Arrange the steps whose literal holds in at most `tours` sequences.

    The caller makes the times follow the links.
    """
    model = floor.model
    hinted = {pair for hint in hints for pair in pairwise([None, *hint, None])}
    links: Links = {}
    for step, _ in members:
        for ends in (None, step.id), (step.id, None):
            links[ends] = model.boolean(ends in hinted)
        for later, _ in members:
            if later.id[0] != step.id[0] or later.id > step.id:
                links[step.id, later.id] = model.boolean((step.id, later.id) in hinted)
                _rank(floor, step, later, links[step.id, later.id])

    nodes = {step.id: node for node, (step, _) in enumerate(members, 1)}
    arcs = [(nodes[a] if a else 0, nodes[b] if b else 0, on) for (a, b), on in links.items()]
    arcs += [(nodes[step.id], nodes[step.id], ~present) for step, present in members]
    firsts = [links[None, step.id] for step, _ in members]
    if tours == 1:
        unused = ~model.any_of(firsts)
        arcs.append((0, 0, unused))
    else:
        # A spare node makes a tour of its own, so that there is one even if no step is present.
        arcs += [(0, len(nodes) + 1, Linear(1)), (len(nodes) + 1, 0, Linear(1))]
        unused = ~model.maximum(firsts)
        model.at_least(Linear(tours), sum(firsts, Linear()))
    for _, present in members:
        model.imply(~present, unused)
    model.tours.append((arcs, tours > 1))
    return links


def order_pairs(floor: Floor) -> None:
    """Put one of any two operations on a machine first, the same in each scenario.

    This is the disjunctive model. Machines that have links are already in order.
    """
    shared: dict[tuple[Task, Task], list[str]] = {}
    windows = {task: _windows(floor, task) for task in floor.tasks()}
    for machine, tasks in floor.candidates.items():
        floor.model.pulse()
        if machine not in floor.machine_links:
            for first, second in combinations(tasks, 2):
                same_job = first.id[0] == second.id[0]
                if not same_job and not _are_in_order(windows[first], windows[second]):
                    shared.setdefault((first, second), []).append(machine)
    for (first, second), machines in shared.items():
        _order_pair(floor, first, second, [(first.on[m], second.on[m]) for m in machines])


def _windows(floor: Floor, task: Task) -> _Windows:
    bounds = floor.model.bounds
    return [(bounds(task.taken(side))[0], bounds(task.freed(side))[1]) for side in floor.sides]


def _are_in_order(one: _Windows, other: _Windows) -> bool:
    """Whether the windows alone put the same operation first in every scenario."""
    return any(
        all(end < begin for (_, end), (begin, _) in zip(first, second, strict=True))
        for first, second in ((one, other), (other, one))
    )


def _order_pair(floor: Floor, one: Task, other: Task, ways: list[tuple[Linear, Linear]]) -> None:
    model = floor.model
    together: Sequence[Linear] = ways[0]
    if len(ways) > 1:
        together = [model.boolean(any(model.hint(a) and model.hint(b) for a, b in ways))]
        for way in ways:
            model.imply(together[0], *way)
    leads = model.boolean(floor.hint.ranks[one.id] < floor.hint.ranks[other.id])
    for first, second, literal in (one, other, leads), (other, one, ~leads):
        for side in floor.sides:
            model.at_least(second.taken(side), first.freed(side), literal, *together)
        if floor.shop.has_intervals:
            _rank(floor, first, second, literal, *together)


def _rank(floor: Floor, first: Step, second: Step, *when: Linear) -> None:
    # Only steps that take no time can form a cycle without contradicting the times.
    if first.instant and second.instant:
        floor.model.at_least(_rank_of(floor, second), _rank_of(floor, first) + 1, *when)


def _rank_of(floor: Floor, step: Step) -> Linear:
    if step.id not in floor.ranks:
        hints = floor.hint.ranks
        floor.ranks[step.id] = floor.model.integer(0, len(hints), hints[step.id])
    return floor.ranks[step.id]


def forbid_cycles(floor: Floor) -> None:
    """Make the ranks that orders gave to instant steps rise along each job as well."""
    if floor.ranks:
        instants = [step for step in (*floor.tasks(), *floor.moves.values()) if step.instant]
        instants.sort(key=lambda step: step.id)
        for step in instants:
            _rank_of(floor, step)
        for first, second in pairwise(instants):
            if first.id[0] == second.id[0]:
                _rank(floor, first, second)
