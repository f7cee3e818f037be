"""PyJobShop's CP-SAT model of a plain shop, for the makespan."""

import time
from itertools import pairwise

import pyjobshop
from ortools.sat.python import cp_model
from pyjobshop.solvers.ortools.CPModel import CPModel


class Recorder(cp_model.CpSolverSolutionCallback):
    def __init__(self):
        super().__init__()
        self.began, self.history = time.perf_counter(), []

    def on_solution_callback(self):
        self.history.append((time.perf_counter() - self.began, self.objective_value))


def pyjobshop_history(shop, seconds, threads):
    """Return the seconds and makespan of each schedule. Building the model is not counted."""
    model = pyjobshop.Model()
    machines = {machine.name: model.add_machine() for machine in shop.machines}
    for job in shop.jobs:
        owner = model.add_job()
        tasks = [model.add_task(owner) for _ in job.operations]
        for task, operation in zip(tasks, job.operations, strict=True):
            for option in operation.options:
                model.add_mode(task, machines[option.machine], int(option.duration))
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
    # PyJobShop's own `solve` sets the same two parameters, but takes no callback.
    problem, solver = CPModel(model.data()).model, cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    recorder = Recorder()
    solver.solve(problem, recorder)
    return recorder.history
