"""The shop model in slow, plain Python with exact times, for the core to be compared with."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import gfjsp_fast as gf

SIDES = LOW, HIGH = 0, 1
PER_HOUR = {"s": 3600, "min": 60, "h": 1}
METERS = ("energy", "carbon", "cost")


@cache
def exact(number):
    """The decimal that a float was written as."""
    return int(number) if number == int(number) else Fraction(str(round(number, 9)))


def at(figure, side):
    return exact(figure[side] if isinstance(figure, tuple) else figure)


class Step(NamedTuple):
    """The trip to an operation, or the operation. Sorting gives the order within a job."""

    job: int
    index: int
    runs: bool


class Routing:
    """A shop in which each operation's option is chosen."""

    def __init__(self, shop, choice):
        self.shop, self.transport = shop, shop.transport or gf.Transport({})
        self.numbers, self.options, self.families, self.ends = {}, {}, {}, {}
        self.chains, genes = [], iter(choice)
        for number, job in enumerate(shop.jobs):
            place, chain = self.transport.origin, []
            for index, operation in enumerate([*job.operations, None]):
                trip, run = Step(number, index, False), Step(number, index, True)
                target = self.transport.destination
                if operation:
                    self.numbers[run] = int(next(genes))
                    self.options[run] = operation.options[self.numbers[run]]
                    self.families[run] = operation.family or job.family or job.name
                    target = self.options[run].machine
                if shop.transport and place and target and place != target:
                    self.ends[trip] = place, target
                chain += [step for step in (trip, run) if step in self.ends or step in self.options]
                place = target
            self.chains.append(chain)
        self.machines = {machine.name: machine for machine in shop.machines}

    def queues(self, order):
        runs = [step for step in order if step.runs]
        return {
            name: [s for s in runs if self.options[s].machine == name] for name in self.machines
        }

    def setup(self, before, step):
        machine = self.machines[self.options[step].machine]
        family = self.families[before] if before else machine.initial_family
        return exact(machine.setups.get(family, {}).get(self.families[step], 0))

    def overheads(self, order):
        """The setup, clamp and unclamp of each operation."""
        found = {}
        for queue in self.queues(order).values():
            for before, step, after in zip([None, *queue], queue, [*queue[1:], None], strict=False):
                option, (job, index, _) = self.options[step], step
                clamp = 0 if before == (job, index - 1, True) else exact(option.clamp)
                unclamp = 0 if after == (job, index + 1, True) else exact(option.unclamp)
                found[step] = self.setup(before, step), clamp, unclamp
        return found

    def length(self, step, side):
        if step.runs:
            return at(self.options[step].duration, side)
        source, target = self.ends[step]
        return exact(self.transport.times[source][target])

    def empty_run(self, source, target):
        table = self.transport.empty_times or self.transport.times
        return exact(table[source][target]) if source and target and source != target else 0

    def clear_from(self, step, begin, length):
        """The first time from `begin` on at which a block of `length` misses all downtime."""
        down = self.machines[self.options[step].machine].downtime
        windows = [(exact(a), exact(b)) for a, b in down]
        tries = [begin, *(b for _, b in windows if b > begin)]
        return min(t for t in tries if all(t + length <= a or t >= b for a, b in windows))


class Fleet:
    def __init__(self, routing):
        self.routing = routing
        self.states = [((0, 0), routing.transport.origin)] * (routing.transport.vehicles or 0)

    def drive(self, step, ready, vehicle=None):
        """Return a trip's vehicle and departure. By default the first that can be there goes."""
        if not self.states:
            return None, ready
        source, target = self.routing.ends[step]
        there = [[t + self.routing.empty_run(p, source) for t in free] for free, p in self.states]
        vehicle = there.index(min(there, key=sum)) if vehicle is None else vehicle
        departure = list(map(max, ready, there[vehicle]))
        self.states[vehicle] = [t + self.routing.length(step, LOW) for t in departure], target
        return vehicle, departure


def timetable(routing, order, vehicles=None, not_before=None):
    """Start each step of `order` early. Return the starts, the vehicles and the completions."""
    overheads, fleet, vehicles = routing.overheads(order), Fleet(routing), dict(vehicles or {})
    ready = [[exact(job.release)] * 2 for job in routing.shop.jobs]
    free, starts = defaultdict(lambda: [0, 0]), {}
    for step in order:
        setup, clamp, unclamp = overheads.get(step, (0, 0, 0))
        held = (not_before or {}).get(step, (0, 0))
        start = [max(ready[step.job][side] + clamp, held[side]) for side in SIDES]
        if step.runs:
            machine, lead = routing.options[step].machine, setup + clamp
            for side in SIDES:
                begin = max(start[side] - lead, free[machine][side])
                block = lead + routing.length(step, side) + unclamp
                start[side] = routing.clear_from(step, begin, block) + lead
        else:
            vehicles[step], start = fleet.drive(step, start, vehicles.get(step))
        starts[step] = tuple(start)
        ready[step.job] = [start[side] + routing.length(step, side) + unclamp for side in SIDES]
        if step.runs:
            free[machine] = ready[step.job]
    return starts, vehicles, ready


def _fill_gaps(routing, order):
    """Return the order and vehicles that come of putting each operation in its first gap."""
    ready = [[exact(job.release)] * 2 for job in routing.shop.jobs]
    fleet, vehicles, queues, taken, freed = Fleet(routing), {}, defaultdict(list), {}, {}

    def fits(step, after):
        begins = [taken[after][side] - routing.setup(step, after) for side in SIDES]
        return taken[step][HIGH] < taken[after][HIGH] and all(
            done <= begin == routing.clear_from(after, begin, end - begin)
            for done, begin, end in zip(freed[step], begins, freed[after], strict=True)
        )

    for step in order:
        if not step.runs:
            vehicles[step], departure = fleet.drive(step, ready[step.job])
            ready[step.job] = [time + routing.length(step, LOW) for time in departure]
            continue
        option = routing.options[step]
        queue, handling = queues[option.machine], exact(option.clamp) + exact(option.unclamp)
        for gap, (before, after) in enumerate(pairwise([None, *queue, None])):
            setup, taken[step], freed[step] = routing.setup(before, step), [], []
            for side in SIDES:
                begin = max(ready[step.job][side] - setup, freed[before][side] if before else 0)
                held = handling + routing.length(step, side)
                taken[step].append(routing.clear_from(step, begin, setup + held) + setup)
                freed[step].append(taken[step][side] + held)
            if after is None or fits(step, after):
                queue.insert(gap, step)
                break
        ready[step.job] = freed[step]

    graph = TopologicalSorter(dict.fromkeys(order, ()))
    routes = [[s for s in vehicles if vehicles[s] == each] for each in range(len(fleet.states))]
    for chain in [*routing.chains, *queues.values(), *routes]:
        for before, after in pairwise(chain):
            graph.add(after, before)
    return list(graph.static_order()), vehicles


def schedule_of(routing, starts, vehicles):
    """The rows of a timetable."""

    def figure(times):
        return tuple(map(float, times)) if routing.shop.has_intervals else float(times[LOW])

    runs, trips = [], []
    for step, start in starts.items():
        end = [start[side] + routing.length(step, side) for side in SIDES]
        row = {"job": routing.shop.jobs[step.job].name, "operation": step.index}
        row |= {"start": figure(start), "end": figure(end)}
        if step.runs:
            option, machine = routing.numbers[step], routing.options[step].machine
            runs.append(gf.ScheduledOperation(**row, option=option, machine=machine))
        else:
            source, target = routing.ends[step]
            trips.append(gf.Trip(**row, source=source, target=target, vehicle=vehicles[step]))
    return gf.Schedule(operations=tuple(runs), trips=tuple(trips))


def decode(shop, sequence, choice, decoder="append"):
    """The schedule of a genome, without its objectives."""
    routing, order, seen = Routing(shop, choice), [], Counter()
    for job in map(int, sequence):
        last = seen[job] + 1 == len(shop.jobs[job].operations)
        indices = (seen[job], seen[job] + 1) if last else (seen[job],)
        order += [step for step in routing.chains[job] if step.index in indices]
        seen[job] += 1
    order, vehicles = _fill_gaps(routing, order) if decoder == "insert" else (order, None)
    return schedule_of(routing, *timetable(routing, order, vehicles)[:2])


def genes(shop, keys):
    """The sequence and the choice that random keys stand for."""
    operations = [(n, each) for n, job in enumerate(shop.jobs) for each in job.operations]
    ranked = sorted(range(len(operations)), key=lambda position: keys[position])
    counts = [len(operation.options) for _, operation in operations]
    choice = [min(int(k * n), n - 1) for k, n in zip(keys[len(counts) :], counts, strict=True)]
    return [operations[position][0] for position in ranked], choice


def _mean(signal, start, end):
    """The mean of a signal over a span, or its value at an instant."""
    if not isinstance(signal, gf.Signal):
        return signal
    times, period = [exact(time) for time in signal.times], exact(signal.period or 0)

    def value(time):
        return signal.values[sum(t <= (time % period if period else time) for t in times) - 1]

    if start == end:
        return value(start)
    cycles = range(start // period, end // period + 1) if period else [0]
    edges = [t + cycle * period for cycle in cycles for t in times]
    cuts = [start, *(edge for edge in edges if start < edge < end), end]
    return sum(value(a) * (b - a) for a, b in pairwise(cuts)) / (end - start)


class Books:
    """The objectives of a valid schedule in one scenario, and the parts of its meters."""

    def __init__(self, shop, schedule, side):
        self.shop, self.side, self.parts = shop, side, defaultdict(float)
        numbers = {job.name: number for number, job in enumerate(shop.jobs)}
        rows = {Step(numbers[r.job], r.operation, True): r for r in schedule.operations}
        self.routing = Routing(shop, [rows[step].option for step in sorted(rows)])
        self.overheads, self.queues = self.routing.overheads(rows), self.routing.queues(rows)
        self.trips = {Step(numbers[r.job], r.operation, False): r for r in schedule.trips}
        self.rows = rows | self.trips

        done = [self.freed(chain[-1], side) for chain in self.routing.chains]
        jobs = list(zip(shop.jobs, done, strict=True))
        late = [0 if job.due is None else max(0, end - exact(job.due)) for job, end in jobs]
        loads = [sum(self.routing.length(s, side) for s in q) for q in self.queues.values()]
        self.values = dict.fromkeys(METERS, 0) | {
            "makespan": max(done),
            "flow_time": sum(end - exact(job.release) for job, end in jobs),
            "tardiness": sum(job.weight * time for job, time in zip(shop.jobs, late, strict=True)),
            "max_tardiness": max(late),
            "tardy_jobs": sum(time > 0 for time in late),
            "total_load": sum(loads),
            "max_load": max(loads),
            "setup_time": sum(setup for setup, _, _ in self.overheads.values()),
        }
        for machine in shop.machines:
            for step in self.queues[machine.name]:
                self.process(machine, step)
            for span in self.standby(machine) if machine.idle_power else ():
                self.draw("standby", machine.idle_power, span, machine)
        self.drive()
        self.draw("auxiliary", shop.auxiliary_power, (0, max(done)))

    def span(self, step):
        return at(self.rows[step].start, self.side), at(self.rows[step].end, self.side)

    def freed(self, step, side):
        return at(self.rows[step].end, side) + (self.overheads[step][2] if step.runs else 0)

    def book(self, meter, amount, source, machine, job):
        self.values[meter] += amount
        self.parts[meter, "by_source", source] += amount
        self.parts[meter, "by_machine", machine.name if machine else "shared"] += amount
        self.parts[meter, "by_job", job.name if job else "shared"] += amount

    def draw(self, source, power, span, machine=None, job=None, kwh=None):
        shop = self.shop
        kwh = power * (span[1] - span[0]) / PER_HOUR[shop.time_unit] if kwh is None else kwh
        own = machine.emission_factor if machine else None
        rates = 1, shop.emission_factor if own is None else own, shop.energy_price
        for meter, rate in zip(METERS, rates, strict=True) if kwh else ():
            self.book(meter, kwh * _mean(rate, *span), source, machine, job)

    def process(self, machine, step):
        job, option = self.shop.jobs[step.job], self.routing.options[step]
        power = machine.power if option.power is None else option.power
        self.draw("processing", power, self.span(step), machine, job, option.energy)
        hours = self.routing.length(step, self.side) / PER_HOUR[self.shop.time_unit]
        self.book("cost", machine.cost_per_hour * hours, "processing", machine, job)
        used = [*job.operations[step.index].materials.items(), *option.materials.items()]
        used += [(name, rate * hours) for name, rate in machine.materials_per_hour.items()]
        for name, amount in used:
            self.book("carbon", amount * self.shop.materials[name], name, machine, job)

    def standby(self, machine):
        queue, policy = self.queues[machine.name], self.shop.standby
        if policy == "setup_and_transport":
            clamps = {step: self.span(step)[0] - self.overheads[step][1] for step in queue}
            setups = [(time - self.overheads[step][0], time) for step, time in clamps.items()]
            trips = [step._replace(runs=False) for step in queue]
            return setups + [self.span(trip) for trip in trips if trip in self.trips]
        if policy == "first_to_last" and not queue:
            return []
        on, watched = 0, self.rows if policy == "always" else queue or self.overheads
        if policy == "first_to_last":
            on = at(self.rows[queue[0]].start, LOW) - self.overheads[queue[0]][1]
        off = max(self.freed(step, HIGH) for step in watched)
        busy = [*map(self.span, queue), *((exact(a), exact(b)) for a, b in machine.downtime)]
        cuts = sorted({on, off, *(time for span in busy for time in span if on < time < off)})
        return [(a, b) for a, b in pairwise(cuts) if not any(x <= a < y for x, y in busy)]

    def drive(self):
        transport, places = self.routing.transport, {}
        for step, row in self.trips.items():
            job, power, (start, end) = (
                self.shop.jobs[step.job],
                transport.loaded_power,
                self.span(step),
            )
            if own := transport.vehicle_mass:
                mass = job.mass - sum(each.mass_loss for each in job.operations[: step.index])
                power = transport.empty_power * (own + mass) / (transport.efficiency * own)
            self.draw("transport", power, (start, end), job=job)
            if transport.vehicles:
                place, _ = places.get(row.vehicle, (transport.origin, 0))
                leaves = start - self.routing.empty_run(place, row.source)
                self.draw("transport", transport.empty_power, (leaves, start))
                places[row.vehicle] = row.target, end
        for place, end in places.values():
            home = end + self.routing.empty_run(place, transport.origin)
            self.draw("transport", transport.empty_power, (end, home))


def scenarios(shop, schedule):
    """The `Books` of the low and of the high scenario."""
    low = Books(shop, schedule, LOW)
    return low, Books(shop, schedule, HIGH) if shop.has_intervals else low


def midpoints(shop, schedule):
    """The value by which each of the eleven objectives is ranked."""
    low, high = scenarios(shop, schedule)
    return {name: float(low.values[name] + high.values[name]) / 2 for name in gf.OBJECTIVES}
