"""The eleven objectives as linear expressions."""

from collections.abc import Collection

from gfjsp_fast._exact.linear import Linear, add_up
from gfjsp_fast._exact.shop.floor import Floor
from gfjsp_fast._exact.shop.meters import METERS, Meters


def add_objectives(floor: Floor, names: Collection[str]) -> dict[str, Linear]:
    """Return each named objective in the shop's own units; its midpoint, with intervals."""
    meters = Meters(floor, names)

    def value(name: str, side: int) -> Linear:
        if name in METERS:
            return meters.reading(name, side)
        if name == "tardy_jobs":
            return _tardy_jobs(floor, side)
        return _ticks(floor, name, side) * floor.clock.tick

    share = 1 / len(floor.sides)
    return {name: add_up(value(name, side) for side in floor.sides) * share for name in names}


def _ticks(floor: Floor, name: str, side: int) -> Linear:
    model, jobs = floor.model, floor.shop.jobs
    match name:
        case "makespan":
            return floor.makespan(side)
        case "flow_time":
            releases = sum(job.release for job in jobs) / floor.clock.tick
            return add_up(job[side] for job in floor.completions) - releases
        case "tardiness":
            late = _lateness(floor, side).items()
            return add_up(model.maximum([by], f"late_{job}") * jobs[job].weight for job, by in late)
        case "max_tardiness":
            return model.maximum(_lateness(floor, side).values(), name)
        case "total_load":
            return add_up(floor.load(machine, side) for machine in floor.candidates)
        case "max_load":
            return model.maximum((floor.load(machine, side) for machine in floor.candidates), name)
        case _:
            return add_up(task.setup_on(machine) for task in floor.tasks() for machine in task.on)


def _lateness(floor: Floor, side: int) -> dict[int, Linear]:
    """Return completion minus due date for each job that could be late."""
    return {
        number: floor.completions[number][side] - due
        for number, job in enumerate(floor.shop.jobs)
        if job.due is not None and (due := floor.clock.ceil(job.due)) < floor.horizon
    }


def _tardy_jobs(floor: Floor, side: int) -> Linear:
    model, tardy = floor.model, []
    for job, lateness in _lateness(floor, side).items():
        tardy.append(model.boolean(model.hint(lateness) > 0, f"tardy_{job}"))
        model.at_least(Linear(0), lateness, ~tardy[-1])
    return add_up(tardy)
