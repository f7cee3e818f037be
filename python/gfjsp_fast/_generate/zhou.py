"""Zhou et al. 2023 (doi 10.3390/systems11080427): a fleet, clamping and consumables."""

from random import Random

from msgspec.structs import replace

from gfjsp_fast._generate.floor import travel_times
from gfjsp_fast._generate.routes import (
    Size,
    at_machine_power,
    draw,
    from_seconds,
    random_routes,
    with_options,
)
from gfjsp_fast._instance import Instance, Job, Machine, Operation, Option, Transport

# Table 4.
EMISSION_FACTOR = 0.6981
MATERIALS = {"swarf": 3.22, "lubricant": 0.469, "coolant": 5.143}
JOB_MASS = 30.0
VEHICLES = 4
VEHICLE_MASS = 150.0
EMPTY_POWER = 0.285
EFFICIENCY = 0.95
SPEED = 1.0

# The rest of their case is not published, so these ranges are this project's.
POWER = (4, 15)
IDLE_POWER = (1, 3)
LITRES_PER_HOUR = {"lubricant": (0.05, 0.2), "coolant": (0.2, 0.8)}
CLAMP_SECONDS = (12, 60)
SWARF = (0.1, 0.5)
PITCH = (15, 30)
ENDS = ("Material store", "Product store")


def bare_shop(rng: Random, size: Size) -> Instance:
    """Draw a shop like Brandimarte's mk03, which their case extends."""
    return random_routes(
        rng,
        size.jobs or 15,
        size.machines or 8,
        steps=size.steps((10, 10)),
        options=(1, 5),
        durations=(1, 20),
    )


def add_green_data(rng: Random, shop: Instance) -> Instance:
    """Draw powers, consumables, clamping times and, unless the shop has one, a floor."""
    return shop.replace(
        machines=[_machine(rng, machine) for machine in shop.machines],
        jobs=[_job(rng, shop, job) for job in shop.jobs],
        transport=_fleet(rng, shop),
        emission_factor=EMISSION_FACTOR,
        materials={**shop.materials, **MATERIALS},
        standby="zero_to_last",
    )


def _machine(rng: Random, machine: Machine) -> Machine:
    fluids = {name: draw(rng, span, 2) for name, span in LITRES_PER_HOUR.items()}
    return replace(
        machine,
        power=draw(rng, POWER, 1),
        idle_power=draw(rng, IDLE_POWER, 1),
        materials_per_hour={**machine.materials_per_hour, **fluids},
    )


def _job(rng: Random, shop: Instance, job: Job) -> Job:
    # However long the route, at least half of the blank is left at its end.
    share = min(1, JOB_MASS / 2 / (SWARF[1] * len(job.operations)))

    def clamped(option: Option) -> Option:
        clamp, unclamp = (from_seconds(shop, rng.randint(*CLAMP_SECONDS)) for _ in range(2))
        return replace(at_machine_power(option), clamp=clamp, unclamp=unclamp)

    def machined(step: Operation) -> Operation:
        swarf = round(share * rng.uniform(*SWARF), 3)
        return replace(step, mass_loss=swarf, materials={**step.materials, "swarf": swarf})

    steps = [machined(step) for step in with_options(job, clamped).operations]
    return replace(job, operations=steps, mass=JOB_MASS)


def _fleet(rng: Random, shop: Instance) -> Transport:
    floor = shop.transport or Transport(
        travel_times(rng, shop, pitch=PITCH, speed=SPEED, ends=ENDS),
        vehicles=VEHICLES,
        origin=ENDS[0],
        destination=ENDS[1],
    )
    return replace(floor, empty_power=EMPTY_POWER, vehicle_mass=VEHICLE_MASS, efficiency=EFFICIENCY)
