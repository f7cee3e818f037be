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
        tasks = [_task(floor, number, job, index) for index in range(len(job.operations))]
        floor.jobs.append(tasks)
        for side in floor.sides:
            _add_times(floor, job, tasks, side)
        for task in tasks:
            floor.model.at_least(task.start[HIGH], task.start[LOW])
    for task in floor.tasks():
        for machine in task.on:
            floor.candidates[machine].append(task)


def _task(floor: Floor, number: int, job: Job, index: int) -> Task:
    model, clock, operation = floor.model, floor.clock, job.operations[index]
    step, name = operation_id(number, index), f"pick_{number}_{index}"
    chosen = model.one_of(range(len(operation.options)), floor.hint.options[step], name)
    modes = [
        Mode(option, [clock.ceil(pair(option.duration)[side]) for side in floor.sides], literal)
        for option, literal in zip(operation.options, chosen.values(), strict=True)
    ]
    on = model.grouped((mode.option.machine, mode.chosen) for mode in modes)
    families = operation.family, job.family, job.name
    return Task(
        id=step,
        instant=any(mode.durations[HIGH] == 0 for mode in modes),
        operation=operation,
        family=next(family for family in families if family is not None),
        modes=modes,
        on=dict.fromkeys(on, TRUE) if len(on) == 1 else on,
    )


def _add_times(floor: Floor, job: Job, tasks: list[Task], side: int) -> None:
    # A solver would find these ranges too, but in one pass over the whole model per operation.
    shortest = [min(mode.durations[side] for mode in task.modes) for task in tasks]
    head, tail = floor.clock.ceil(job.release), sum(shortest)
    for index, (task, least) in enumerate(zip(tasks, shortest, strict=True)):
        label, hint = f"{task.id[0]}_{index}", floor.hint.starts[task.id][side]
        window = max(head, hint - floor.leeway), min(floor.horizon - tail, hint + floor.leeway)
        start = floor.model.integer(*window, hint, f"start_{label}")
        head, tail = head + least, tail - least
        end = start + add_up(mode.chosen * mode.durations[side] for mode in task.modes)
        task.start.append(start)
        task.end.append(floor.model.variable(end, (head, floor.horizon - tail), f"end_{label}"))
        if side == LOW:
            task.head, task.tail = head - least, tail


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
