"""Trips between machines, from the origin and to the destination."""

from gfjsp_fast._exact.linear import TRUE, Linear, add_up
from gfjsp_fast._exact.shop.floor import HIGH, LOW, Floor, Move, Place, length_of
from gfjsp_fast._exact.shop.hint import trip_id
from gfjsp_fast._instance import Table


def carry(floor: Floor, job: int, index: int, ready: list[Linear]) -> list[Linear]:
    """Return when a job that is `ready` reaches its operation `index`, or its destination."""
    model, transport, tasks = floor.model, floor.shop.transport, floor.jobs[job]
    if transport is None:
        return ready
    sources: dict[Place, Linear] = {transport.origin: TRUE}
    targets: dict[Place, Linear] = {transport.destination: TRUE}
    if index > 0:
        sources = dict(tasks[index - 1].on.items())
    if index < len(tasks):
        targets = dict(tasks[index].on.items())
    if not (legs := legs_between(floor, sources, targets)):
        return ready
    lengths = model.grouped((travel(floor, transport.times, *leg), on) for leg, on in legs.items())
    move = Move(
        id=trip_id(job, index),
        instant=0 in lengths,
        sources=sources,
        targets=targets,
        legs=legs,
        present=model.any_of(legs.values()),
        lengths=lengths,
    )
    length = model.variable(length_of(lengths), (0, max(lengths)))
    for side in floor.sides:
        hints = floor.hint.starts.get(move.id)
        start = model.integer(0, floor.horizon, hints[side] if hints else model.hint(ready[side]))
        model.at_least(start, ready[side])
        model.equal(start, ready[side], ~move.present)
        move.start.append(start)
        move.end.append(floor.time(start + length))
    model.at_least(move.start[HIGH], move.start[LOW])
    floor.moves[move.id] = move
    return move.end


def legs_between(
    floor: Floor, sources: dict[Place, Linear], targets: dict[Place, Linear]
) -> dict[tuple[str, str], Linear]:
    """Return a literal for each change of place, given exactly one source and one target."""
    model = floor.model
    pairs = {(a, b): model.both(sources[a], targets[b]) for a in sources for b in targets}
    if len(sources) > 1 and len(targets) > 1:
        # Implied, but they give the linear relaxation the cost of travel.
        for source, literal in sources.items():
            model.equal(add_up(pairs[source, target] for target in targets), literal)
        for target, literal in targets.items():
            model.equal(add_up(pairs[source, target] for source in sources), literal)
    return {
        (a, b): on for (a, b), on in pairs.items() if a is not None and b is not None and a != b
    }


def travel(floor: Floor, table: Table, source: Place, target: Place) -> int:
    """Return the ticks from one place to another. Staying put takes none, whatever the table."""
    if source is None or target is None or source == target:
        return 0
    return floor.clock.ceil(table.get(source, {}).get(target, 0))
