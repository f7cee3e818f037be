"""Singh and Gupta 2026 (doi 10.3390/computers15050314): machine power and due dates."""

from random import Random

from msgspec.structs import replace

from gfjsp_fast._generate.routes import Size, at_machine_power, draw, random_routes, with_options
from gfjsp_fast._instance import HOURS, Instance, Job
from gfjsp_fast._schedule import pair

EMISSION_FACTOR = 0.998
POWER = (10, 20)
TIGHTNESS = (0.5, 1.5)
PENALTY_PER_MINUTE = 0.1


def bare_shop(rng: Random, size: Size) -> Instance:
    """Draw a shop like those of the paper's training pool."""
    return random_routes(
        rng,
        size.jobs or rng.randint(90, 110),
        size.machines or rng.randint(54, 66),
        steps=size.steps((5, 5)),
        options=(3, 62),
        durations=(5, 35),
    )


def add_green_data(rng: Random, shop: Instance) -> Instance:
    """Draw powers, and due dates by Equation 38 with a tightness for each job."""
    weight = round(PENALTY_PER_MINUTE * 60 * HOURS[shop.time_unit], 9)

    def dated(job: Job) -> Job:
        longest = sum(max(pair(o.duration)[1] for o in step.options) for step in job.operations)
        # Whole due dates keep the ticks of a shop with whole durations whole.
        allowed = round(rng.uniform(*TIGHTNESS) * longest, 0 if longest % 1 == 0 else 2)
        return replace(job, due=job.release + allowed, weight=weight)

    return shop.replace(
        machines=[replace(machine, power=draw(rng, POWER, 1)) for machine in shop.machines],
        jobs=[dated(with_options(job, at_machine_power)) for job in shop.jobs],
        emission_factor=EMISSION_FACTOR,
    )
