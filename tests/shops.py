"""Seeded random shops and genomes."""

import random

import numpy as np

import gfjsp_fast as gf

FEATURES = (
    "intervals",
    "zero_times",
    "fractions",
    "speed_levels",
    "setups",
    "clamps",
    "downtime",
    "releases",
    "transport",
    "fleet",
    "origin",
    "destination",
    "masses",
    "signals",
    "negative_prices",
    "materials",
    "idle_power",
    "auxiliary_power",
)
STANDBY = ("first_to_last", "zero_to_last", "always", "setup_and_transport")
_NEED_TRANSPORT = ("fleet", "origin", "destination", "masses")


def random_shop(
    seed, jobs=None, machines=None, operations=None, *, longest=9, standby=None, rest=None, **forced
):
    """Return a shop that has each of `FEATURES` or not, as `seed` decides.

    Every shop has power, an emission factor, a price and a due date. Only ``setup_time`` can lack
    its data, so ask for it with ``setups=True``.

    Parameters
    ----------
    jobs, machines, operations
        A count or a range ``(fewest, most)``; `operations` counts for each job.
    longest
        The longest low duration. With ``fractions=False`` every time is a whole number.
    standby
        One of `STANDBY`.
    forced
        True or False for any of `FEATURES`. A part of transport that is True brings transport.
    rest
        True or False for all other features: ``rest=False`` alone gives a plain shop.
    """
    assert set(forced) <= set(FEATURES), f"the features are {FEATURES}"
    rng = random.Random(seed)
    has = {name: rng.random() < 0.5 for name in FEATURES}
    if rest is not None:
        has = dict.fromkeys(FEATURES, rest)
    if any(forced.get(name) for name in _NEED_TRANSPORT):
        has["transport"] = True
    maker = _Maker(rng, {name for name, on in (has | forced).items() if on}, longest)
    sizes = jobs or (2, 5), machines or (2, 4), operations or (1, 4)
    return maker.shop(f"random-{seed}", *sizes, standby)


def random_genomes(shop, rows, seed=0):
    """Return `sequence` and `choice`, two int32 arrays of (rows, operations)."""
    rng = np.random.default_rng(seed)
    jobs = [number for number, job in enumerate(shop.jobs) for _ in job.operations]
    counts = [len(operation.options) for job in shop.jobs for operation in job.operations]
    sequence = rng.permuted(np.tile(jobs, (rows, 1)), axis=1)
    choice = rng.integers(counts, size=(rows, len(counts)))
    return np.ascontiguousarray(sequence, np.int32), np.ascontiguousarray(choice, np.int32)


class _Maker:
    def __init__(self, rng, features, longest):
        self.rng, self.features, self.longest = rng, features, longest
        self.short = max(1, longest // 3)

    def count(self, size):
        return size if isinstance(size, int) else self.rng.randint(*size)

    def uses(self, feature, share=0.6):
        return feature in self.features and self.rng.random() < share

    def time(self, longest):
        return 0 if self.uses("zero_times", 0.25) else self.positive_time(longest)

    def positive_time(self, longest):
        if self.uses("fractions"):
            return self.rng.randint(1, 20 * longest) / 20
        return self.rng.randint(1, longest)

    def amount(self, most):
        return self.rng.randint(1, 10 * most) / 10

    def materials(self):
        names = [name for name in ("swarf", "coolant") if self.uses("materials", 0.4)]
        return {name: self.amount(1) for name in names}

    def signal(self, lowest=1):
        if "signals" not in self.features:
            return self.rng.choice([level for level in range(lowest, 10) if level]) / 10
        edges = [0]
        for _ in range(self.rng.randint(2, 4)):
            edges.append(round(edges[-1] + self.positive_time(self.longest), 2))
        values = [level / 10 for level in self.rng.sample(range(lowest, 10), len(edges) - 1)]
        if self.rng.random() < 0.5:
            return gf.Signal(edges[:-1], values, period=edges[-1])
        return gf.Signal(edges[:-1], values)

    def shop(self, name, jobs, machines, operations, standby):
        places = [f"M{number}" for number in range(self.count(machines))]
        names = [f"J{number}" for number in range(self.count(jobs))]
        families = ["a", "b", *names[:8]]
        return gf.Instance(
            name=name,
            machines=[self.machine(place, families) for place in places],
            jobs=[self.job(job, places, operations, len(names)) for job in names],
            time_unit=self.rng.choice(["s", "min", "min", "h"]),
            emission_factor=self.signal(),
            energy_price=self.signal(-5 if "negative_prices" in self.features else 1),
            auxiliary_power=self.amount(3) if self.uses("auxiliary_power", 1) else 0,
            materials={"swarf": 0.3, "coolant": 0.05} if self.uses("materials", 1) else {},
            standby=standby or self.rng.choice(STANDBY),
            transport=self.transport(places) if self.uses("transport", 1) else None,
        )

    def machine(self, name, families):
        first = name == "M0"
        share = 1 if first else 0.7
        setups, downtime, clock = {}, [], 0
        if self.uses("setups", share):
            for before in families:
                setups[before] = {
                    after: self.time(self.short) for after in families if self.rng.random() < 0.7
                }
            setups["a"]["b"] = self.positive_time(self.short)
        if self.uses("downtime", share):
            for _ in range(self.rng.randint(1, 3)):
                begin = round(clock + self.time(2 * self.longest), 2)
                clock = round(begin + self.positive_time(self.longest), 2)
                downtime.append((begin, clock))
            self.rng.shuffle(downtime)
        return gf.Machine(
            name,
            power=self.amount(20),
            idle_power=self.amount(4) if self.uses("idle_power", share) else 0,
            emission_factor=self.signal() if not first and self.rng.random() < 0.3 else None,
            cost_per_hour=self.rng.choice([0, self.amount(5)]),
            materials_per_hour=self.materials(),
            setups=setups,
            initial_family=self.rng.choice(families) if self.uses("setups") else None,
            downtime=downtime,
        )

    def job(self, name, places, operations, job_count):
        steps = [self.operation(places) for _ in range(self.count(operations))]
        busy = len(steps) * self.longest * max(1, job_count // len(places))
        return gf.Job(
            name,
            steps,
            release=self.time(self.longest) if self.uses("releases", 0.8) else 0,
            due=self.time(busy) if name == "J0" or self.rng.random() < 0.8 else None,
            weight=self.rng.choice([1, 1, 2, 0.5]),
            family=self.rng.choice("ab") if self.uses("setups", 0.4) else None,
            mass=2 * len(steps) + self.amount(30) if self.uses("masses", 1) else 0,
        )

    def operation(self, places):
        machines = self.rng.sample(places, self.rng.randint(1, min(3, len(places))))
        if self.uses("speed_levels", 0.5):
            machines.append(machines[0])
        return gf.Operation(
            [self.option(machine) for machine in machines],
            family=self.rng.choice("ab") if self.uses("setups", 0.2) else None,
            materials=self.materials(),
            mass_loss=self.amount(2) if self.uses("masses") else 0,
        )

    def option(self, machine):
        duration = self.time(self.longest)
        if self.uses("intervals", 0.8):
            duration = (duration, round(duration + self.time(self.short + 1), 2))
        draw = self.rng.choice([{}, {}, {"power": self.amount(20)}, {"energy": self.amount(2)}])
        clamp, unclamp = (self.time(self.short) if self.uses("clamps", 0.8) else 0 for _ in "cu")
        return gf.Option(
            machine, duration, clamp=clamp, unclamp=unclamp, materials=self.materials(), **draw
        )

    def transport(self, machines):
        # An end may be a machine, or the same store for both.
        origin = self.rng.choice(["In", "In", "In", machines[0]])
        destination = self.rng.choice(["Out", "Out", "In", machines[-1]])
        origin = origin if self.uses("origin", 1) else None
        destination = destination if self.uses("destination", 1) else None
        places = list(dict.fromkeys(filter(None, [*machines, origin, destination])))

        def table():
            return {a: {b: self.time(self.short + 1) for b in places} for a in places}

        weighed = self.uses("masses", 1)
        return gf.Transport(
            table(),
            empty_times=table() if self.rng.random() < 0.5 else None,
            vehicles=self.rng.randint(1, 3) if self.uses("fleet", 1) else None,
            origin=origin,
            destination=destination,
            loaded_power=0 if weighed else self.amount(3),
            empty_power=self.amount(2),
            vehicle_mass=50 if weighed else None,
            efficiency=self.rng.choice([1, 0.8]) if weighed else 1,
        )
