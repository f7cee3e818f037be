"""Shops of any size in which only processing takes time or power."""

import random

import gfjsp_fast as gf


def plain_shop(jobs, operations, machines, stretch=1):
    """Return a shop with 1 to 5 options an operation, which last 1 to 99 times `stretch`."""
    rng = random.Random(0)
    park = [gf.Machine(f"M{number}", power=rng.randint(2, 20)) for number in range(machines)]

    def operation():
        able = rng.sample(park, rng.randint(1, 5))
        return gf.Operation([gf.Option(each.name, stretch * rng.randint(1, 99)) for each in able])

    orders = [gf.Job(f"J{j}", [operation() for _ in range(operations)]) for j in range(jobs)]
    return gf.Instance(park, orders, emission_factor=0.4)
