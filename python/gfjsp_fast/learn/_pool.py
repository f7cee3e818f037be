"""The generated shops that a policy learns from by default."""

from collections.abc import Iterable
from random import Random

from gfjsp_fast._generate import generate
from gfjsp_fast._instance import Instance, Job, Machine, Operation, Option

SIZES = 100
JOBS = (10, 28)
MACHINES = (3, 6)
OPERATIONS = 5
# Jobs and machines. Most are far larger than any in the pool, as a user's shops will be.
HELD_OUT = ((20, 15), (30, 6), (60, 12), (80, 6), (100, 12), (40, 20), (50, 4))


def training_shops(rng: Random) -> tuple[Instance, ...]:
    """Draw small shops, whose episodes are short and cheap."""
    return _shops(rng, [(rng.randint(*JOBS), rng.randint(*MACHINES)) for _ in range(SIZES)])


def held_out_shops(rng: Random) -> tuple[Instance, ...]:
    """Draw larger shops to judge by."""
    return _shops(rng, HELD_OUT)


def _shops(rng: Random, sizes: Iterable[tuple[int, int]]) -> tuple[Instance, ...]:
    """Draw two shops of each size, both with Singh and Gupta's powers and due dates.

    Their random routes load all machines alike. A policy that has seen nothing else does not know
    what a bottleneck is, so the second shop has work centres.
    """
    shops = []
    for jobs, machines in sizes:
        shops.append(generate("singh", jobs=jobs, machines=machines, seed=rng.getrandbits(63)))
        line = _work_centres(rng, jobs, machines)
        shops.append(generate("singh", base=line, seed=rng.getrandbits(63)))
    return tuple(shops)


def _work_centres(rng: Random, jobs: int, widest: int) -> Instance:
    """Draw a line of centres of up to `widest` machines, which every job goes down."""
    centres = [
        [f"C{centre}M{machine}" for machine in range(rng.randint(2, widest))]
        for centre in range(rng.randint(3, OPERATIONS))
    ]
    route = sorted(centres + rng.choices(centres, k=OPERATIONS - len(centres)))
    shortest = rng.randint(5, 15)

    def operation(centre: list[str]) -> Operation:
        return Operation([Option(name, rng.randint(shortest, 35)) for name in centre])

    return Instance(
        [Machine(name) for centre in centres for name in centre],
        [Job(f"J{number}", list(map(operation, route))) for number in range(jobs)],
    )
