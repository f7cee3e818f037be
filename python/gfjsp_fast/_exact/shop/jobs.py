"""Operations, their options, and their order in each job."""

from gfjsp_fast._exact.linear import TRUE, Linear, add_up
from gfjsp_fast._exact.shop.floor import HIGH, LOW, Floor, Mode, Task
from gfjsp_fast._exact.shop.hint import operation_id
from gfjsp_fast._exact.shop.transport import carry
from gfjsp_fast._instance import Job
from gfjsp_fast._schedule import pair


def add_tasks(floor: Floor) -> None:
    """Give every operation one option, and a start and an end in each scenario."""
    for number, job in enumerate(floor.shop.jobs):
        floor.jobs.append([_task(floor, number, job, i) for i in range(len(job.operations))])
    for task in floor.tasks():
        for machine in task.on:
            floor.candidates[machine].append(task)


def _task(floor: Floor, number: int, job: Job, index: int) -> Task:
    model, clock, operation = floor.model, floor.clock, job.operations[index]
    step, label = operation_id(number, index), f"{number}_{index}"
    chosen = model.one_of(range(len(operation.options)), floor.hint.options[step], f"pick_{label}")
    modes = [
        Mode(option, [clock.ceil(pair(option.duration)[side]) for side in floor.sides], literal)
        for option, literal in zip(operation.options, chosen.values(), strict=True)
    ]
    on = model.grouped((mode.option.machine, mode.chosen) for mode in modes)
    families = operation.family, job.family, job.name
    task = Task(
        id=step,
        instant=any(mode.durations[HIGH] == 0 for mode in modes),
        operation=operation,
        family=next(family for family in families if family is not None),
        modes=modes,
        on=dict.fromkeys(on, TRUE) if len(on) == 1 else on,
    )
    for side in floor.sides:
        latest = floor.horizon - min(mode.durations[side] for mode in modes)
        hint = floor.hint.starts[step][side]
        start = model.integer(clock.ceil(job.release), latest, hint, f"start_{label}")
        duration = add_up(mode.chosen * mode.durations[side] for mode in modes)
        task.start.append(start)
        task.end.append(floor.time(start + duration, f"end_{label}"))
    model.at_least(task.start[HIGH], task.start[LOW])
    return task


def chain_jobs(floor: Floor) -> None:
    """Lead each job from its release through its operations to its completion."""
    for number, (job, tasks) in enumerate(zip(floor.shop.jobs, floor.jobs, strict=True)):
        ready = [Linear(floor.clock.ceil(job.release)) for _ in floor.sides]
        for index, task in enumerate(tasks):
            for side, arrival in enumerate(carry(floor, number, index, ready)):
                floor.model.at_least(task.taken(side), arrival)
            ready = [task.freed(side) for side in floor.sides]
        floor.completions.append([floor.time(t) for t in carry(floor, number, len(tasks), ready)])
        floor.model.at_least(Linear(floor.horizon), floor.completions[-1][HIGH])
