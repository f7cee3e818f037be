"""Fekih and Hajji 2026 (Acta Logistica 13(1), 114-126): an energy for each option."""

from random import Random

from msgspec.structs import replace

from gfjsp_fast._generate.routes import Size, draw, random_routes, with_options
from gfjsp_fast._instance import Instance, Option

EMISSION_FACTOR = 0.54
# The paper gives no distribution; this is the range of its Table 3, in kWh.
ENERGY = (0.10, 0.42)


def bare_shop(rng: Random, size: Size) -> Instance:
    """Draw routes as in Section 5. Every machine can run every operation, as in Table 3."""
    machines = size.machines or 5
    return random_routes(
        rng,
        size.jobs or 10,
        machines,
        steps=size.steps((2, 10)),
        options=(machines, machines),
        durations=(1, 100),
    )


def add_green_data(rng: Random, shop: Instance) -> Instance:
    """Give each option an energy that does not depend on its duration."""

    def energized(option: Option) -> Option:
        return replace(option, power=None, energy=draw(rng, ENERGY, 2))

    jobs = [with_options(job, energized) for job in shop.jobs]
    return shop.replace(jobs=jobs, emission_factor=EMISSION_FACTOR)
