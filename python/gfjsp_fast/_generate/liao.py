"""Liao and Qian 2025 (doi 10.3390/systems13121074): shafts, from turning to grinding.

Their Tables 2 and 4 show only some machines. The ranges here span the figures that they do show.
"""

from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from gfjsp_fast._errors import InputError
from gfjsp_fast._generate.floor import travel_times
from gfjsp_fast._generate.routes import Size, Span, draw, from_seconds, require_room, with_options
from gfjsp_fast._instance import Instance, Job, Machine, Operation, Option, Table, Transport


class Stage(NamedTuple):
    """A kind of machine (Tables 2 and 5). `fluid` is Equation 3's volume over its cycle, in L/s."""

    name: str
    share: int
    seconds: Span
    power: tuple[float, float]
    idle_power: float
    cost_per_hour: Span
    fluid: float


# Equation 6 is a furnace's whole energy, so it has no power of its own.
FURNACE = Stage("heat treatment", 3, (1980, 7100), (0, 0), 0, (449, 453), 0)
STAGES = (
    Stage("turning", 4, (1050, 1850), (9.8, 12.7), 1.3, (240, 265), 350 / 86),
    Stage("milling", 3, (1500, 3300), (9.5, 10.9), 0.86, (250, 280), 200 / 120),
    Stage("drilling", 3, (1480, 5320), (9.3, 10.6), 2.1, (180, 200), 400 / 90),
    FURNACE,
    Stage("grinding", 2, (1540, 1890), (13.2, 15.8), 2.0, (280, 280), 300 / 130),
)
PARTS_PER_JOB = 20
STEEL_LOSS_PER_PART = (0.09, 0.16)
TOOL_WEAR = (0.00056, 0.00251)
BATCH_MASS = (86, 125)
BASIC_KWH_PER_KG = 0.28
FURNACE_COEFFICIENTS = (1.2 * 1.4, 1.5, 1.5)
SETUP_SECONDS = (13, 54)
# The paper's largest shop has 40 job types. Further jobs repeat them, which bounds the setups.
JOB_TYPES = 40
FORKLIFT_POWER = 3.5
AUXILIARY_POWER = 10.2
EMISSION_FACTOR = 0.6776
ENERGY_PRICE = 0.75
MATERIALS = {"cutting fluid": 0.047, "steel": 2.69, "tool wear": 29.6}


def bare_shop(rng: Random, size: Size) -> Instance:
    """Draw jobs that are turned, and then pass two to four of the later stages in order."""
    jobs, machines = size.jobs or 8, size.machines or 15
    fewest, most = size.steps((3, len(STAGES)))
    if machines < len(STAGES) or most > len(STAGES):
        raise InputError(
            f"the liao recipe has {len(STAGES)} stages: it needs at least that many machines, "
            "and a job has at most that many operations"
        )
    require_room(jobs * machines, "options")
    stages = {f"M{number}": stage for number, stage in enumerate(_stages(machines), 1)}

    def operation(stage: Stage) -> Operation:
        able = [name for name in stages if stages[name] is stage]
        return Operation([Option(name, rng.randint(*stage.seconds)) for name in able], stage.name)

    def route() -> list[Operation]:
        later = rng.sample(range(1, len(STAGES)), rng.randint(fewest, most) - 1)
        return [operation(STAGES[number]) for number in (0, *sorted(later))]

    routes = [Job(f"J{number + 1}", route()) for number in range(jobs)]
    return Instance([Machine(name) for name in stages], routes, time_unit="s")


def add_green_data(rng: Random, shop: Instance) -> Instance:
    """Deal the machines out to the stages in order, and draw their data.

    Setups and travel times that the shop already has stay.
    """
    names = [machine.name for machine in shop.machines]
    stages = dict(zip(names, _stages(len(names)), strict=True))
    furnaces = [name for name in names if stages[name] is FURNACE]
    kwh_per_kg = {
        name: BASIC_KWH_PER_KG * FURNACE_COEFFICIENTS[number % len(FURNACE_COEFFICIENTS)]
        for number, name in enumerate(furnaces)
    }
    jobs = [_job(rng, job, stages, kwh_per_kg) for job in shop.jobs]
    machines = [_machine(rng, machine, stages[machine.name]) for machine in shop.machines]
    if not any(machine.setups for machine in machines):
        if len(jobs) > JOB_TYPES:
            jobs = [replace(job, family=f"T{k % JOB_TYPES + 1}") for k, job in enumerate(jobs)]
        families = list(dict.fromkeys(job.family or job.name for job in jobs))
        require_room(len(machines) * len(families) ** 2, "setup times")
        machines = [
            m if m.name in kwh_per_kg else replace(m, setups=_setups(rng, shop, families))
            for m in machines
        ]
    floor = shop.transport or Transport(
        travel_times(rng, shop, pitch=(8, 16), speed=1.2, handling=25)
    )
    return shop.replace(
        machines=machines,
        jobs=jobs,
        transport=replace(floor, loaded_power=FORKLIFT_POWER),
        emission_factor=EMISSION_FACTOR,
        energy_price=ENERGY_PRICE,
        auxiliary_power=AUXILIARY_POWER,
        materials={**shop.materials, **MATERIALS},
        standby="setup_and_transport",
    )


def _stages(machines: int) -> list[Stage]:
    """Give each stage one machine, as far as they last, and the rest by the paper's shares."""
    counts = [int(number < machines) for number in range(len(STAGES))]
    for _ in range(machines - sum(counts)):
        counts[min(range(len(STAGES)), key=lambda k: (counts[k] + 1) / STAGES[k].share)] += 1
    return [stage for stage, count in zip(STAGES, counts, strict=True) for _ in range(count)]


def _machine(rng: Random, machine: Machine, stage: Stage) -> Machine:
    fluid = {"cutting fluid": round(stage.fluid * 3600)} if stage.fluid else {}
    return replace(
        machine,
        idle_power=stage.idle_power,
        cost_per_hour=rng.randint(*stage.cost_per_hour),
        materials_per_hour={**machine.materials_per_hour, **fluid},
    )


def _job(rng: Random, job: Job, stages: dict[str, Stage], kwh_per_kg: dict[str, float]) -> Job:
    mass = job.mass or rng.randint(*BATCH_MASS)

    def powered(option: Option) -> Option:
        if option.machine in kwh_per_kg:
            return replace(option, power=None, energy=round(kwh_per_kg[option.machine] * mass, 4))
        worn = {**option.materials, "tool wear": draw(rng, TOOL_WEAR, 5)}
        power = draw(rng, stages[option.machine].power, 1)
        return replace(option, power=power, energy=None, materials=worn)

    first, *rest = with_options(job, powered).operations
    steel = round(PARTS_PER_JOB * draw(rng, STEEL_LOSS_PER_PART, 2), 2)
    first = replace(first, materials={**first.materials, "steel": steel})
    return replace(job, operations=[first, *rest], mass=mass)


def _setups(rng: Random, shop: Instance, families: list[str]) -> Table:
    rows = {
        before: {
            after: from_seconds(shop, rng.randint(*SETUP_SECONDS))
            for after in families
            if after != before
        }
        for before in families
    }
    return {before: row for before, row in rows.items() if row}
