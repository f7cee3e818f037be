"""A simulation's scenarios, one at a time, each as a crisp shop for the plain reference."""

from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import pairwise

from msgspec.structs import replace

import reference
from reference import HIGH, LOW, at


def _split_mix(state):
    while True:
        state = bits = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31


def _luck(seed, scenario):
    """The numbers of xoshiro128+, cut to 23 bits."""
    seeds = _split_mix(next(_split_mix(seed)))
    *_, low, high = (next(seeds) for _ in range(2 * scenario + 2))
    s = [low % 2**32, low >> 32, high % 2**32, high >> 32]
    while True:
        yield (((s[0] + s[3]) % 2**32 >> 9) + Fraction(1, 2)) / 2**23
        shifted = (s[1] << 9) % 2**32
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= shifted
        s[3] = (s[3] << 11 | s[3] >> 21) % 2**32


def _drawn(shop, spread, luck):
    """The shop with one duration for each option, rounded as the reference rounds."""

    def crisp(option, share):
        low, high = at(option.duration, LOW), at(option.duration, HIGH)
        if not isinstance(option.duration, tuple):
            low, high = (low * (1 + sign * Fraction(spread) / 100) for sign in (-1, 1))
        return replace(option, duration=float(round(low + (high - low) * share, 9)))

    def settled(operation):
        share = next(luck)
        return replace(operation, options=[crisp(each, share) for each in operation.options])

    return shop.replace(
        jobs=[replace(job, operations=list(map(settled, job.operations))) for job in shop.jobs]
    )


def replay(simulation, scenario):
    """Return the objectives of one scenario, and the names of the jobs that are late in it."""
    planned = reference.Books(simulation.shop, simulation.schedule, LOW)
    shop = _drawn(simulation.shop, simulation.spread, _luck(simulation.seed, scenario))
    runs = sorted(step for step in planned.rows if step.runs)
    routing = reference.Routing(shop, [planned.rows[step].option for step in runs])
    vehicles = {step: row.vehicle for step, row in planned.trips.items()}
    fleet = set(vehicles.values()) - {None}
    routes = [[step for step in vehicles if vehicles[step] == each] for each in fleet]

    graph = TopologicalSorter(dict.fromkeys(planned.rows, ()))
    for chain in [*routing.chains, *planned.queues.values(), *routes]:
        for before, after in pairwise(chain):
            graph.add(after, before)
    rows = {} if simulation.early else planned.rows
    holds = {step: [at(row.start, LOW)] * 2 for step, row in rows.items()}
    starts, vehicles, done = reference.timetable(routing, [*graph.static_order()], vehicles, holds)
    books = reference.Books(shop, reference.schedule_of(routing, starts, vehicles), LOW)
    due = [(job, end) for job, (end, _) in zip(shop.jobs, done, strict=True) if job.due is not None]
    late = {job.name for job, end in due if end > reference.exact(job.due)}
    return {name: float(value) for name, value in books.values.items()}, late
