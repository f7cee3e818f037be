"""Every schedule of a tiny shop."""

from itertools import count, product

import reference
from reference import HIGH, LOW, Routing, schedule_of, timetable


def all_values(shop, within=None):
    """Return the objectives of every choice of options, orders and vehicles.

    Given `within`, every whole-numbered start time is tried too, and only schedules whose makespan
    is at most that are kept. Otherwise everything starts as early as it can.
    """
    counts = [range(len(operation.options)) for job in shop.jobs for operation in job.operations]
    found = []
    for choice in product(*counts):
        routing = Routing(shop, choice)
        for order, vehicles in _plans(routing):
            if within is None:
                timings = [timetable(routing, order, vehicles)[0]]
            else:
                timings = _timings(routing, order, vehicles, within)
            schedules = (schedule_of(routing, starts, vehicles) for starts in timings)
            found += [reference.midpoints(shop, schedule) for schedule in schedules]
    return found


def front(values, names):
    """Return the sorted points that no other beats in all of `names`."""
    kept = []
    for point in sorted({tuple(round(each[name], 9) for name in names) for each in values}):
        if not any(all(a <= b for a, b in zip(other, point, strict=True)) for other in kept):
            kept.append(point)
    return kept


def _interleavings(chains):
    if not any(chains):
        yield []
    for number, chain in enumerate(chains):
        if chain:
            rest = [*chains[:number], chain[1:], *chains[number + 1 :]]
            yield from ([chain[0], *order] for order in _interleavings(rest))


def _plans(routing):
    """One order of steps for each set of machine queues and vehicle routes."""
    fleet, seen = range(routing.transport.vehicles or 0), set()
    for order in _interleavings(routing.chains):
        queues = tuple(map(tuple, routing.queues(order).values()))
        trips = [step for step in order if not step.runs]
        for numbers in product(fleet or [None], repeat=len(trips)):
            vehicles = dict(zip(trips, numbers, strict=True))
            routes = frozenset(tuple(t for t in trips if vehicles[t] == each) for each in fleet)
            if (queues, routes) not in seen:
                seen.add((queues, routes))
                yield order, vehicles


def _timings(routing, order, vehicles, within):
    sides = [[HIGH], [LOW]] if routing.shop.has_intervals else [[LOW, HIGH]]
    decisions = list(product(order, sides))

    def explore(depth, starts):
        if depth == len(decisions):
            yield starts
            return
        step, moved = decisions[depth]
        for wait in count():
            wanted = [time + wait * (side in moved) for side, time in enumerate(starts[step])]
            later, _, done = timetable(routing, order, vehicles, starts | {step: wanted})
            makespan = sum(map(max, zip(*done, strict=True))) / 2
            if makespan > within or later[step][LOW] > later[step][HIGH]:
                return
            # A wait that ends in downtime gives the same times as a longer one.
            if list(later[step]) == wanted:
                yield from explore(depth + 1, later)

    return explore(0, timetable(routing, order, vehicles)[0])
