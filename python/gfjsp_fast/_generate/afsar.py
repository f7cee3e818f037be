"""Afşar et al. 2025 (Natural Computing): interval durations, passive and active power.

Their data is not published, so the three ranges below are this project's.
"""

from random import Random

from msgspec.structs import replace

from gfjsp_fast._generate.routes import Size, random_routes, with_options
from gfjsp_fast._instance import Instance, Option

PASSIVE_POWER = (80, 120)
ACTIVE_TO_PASSIVE = (1.5, 2.5)
SPREAD = (0, 0.15)


def bare_shop(rng: Random, size: Size) -> Instance:
    """Draw a shop like the medium-flexibility ones of Dauzère-Pérès and Paulli."""
    return random_routes(
        rng,
        size.jobs or 15,
        size.machines or 8,
        steps=size.steps((15, 25)),
        options=(1, 4),
        durations=(10, 100),
    )


def add_green_data(rng: Random, shop: Instance) -> Instance:
    """Widen each crisp duration about its middle, and draw the powers."""
    passive = {machine.name: rng.randint(*PASSIVE_POWER) for machine in shop.machines}

    def uncertain(option: Option) -> Option:
        duration = option.duration
        if not isinstance(duration, tuple):
            half = round(rng.uniform(*SPREAD) * duration, 0 if duration % 1 == 0 else 2)
            duration = (round(duration - half, 6), round(duration + half, 6))
        power = round(passive[option.machine] * (1 + rng.uniform(*ACTIVE_TO_PASSIVE)))
        return replace(option, duration=duration, power=power, energy=None)

    return shop.replace(
        machines=[replace(machine, idle_power=passive[machine.name]) for machine in shop.machines],
        jobs=[with_options(job, uncertain) for job in shop.jobs],
        standby="first_to_last",
    )
