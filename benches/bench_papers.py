"""Each paper's whole budget with its stall limit off, and `nsga2` beside pymoo's NSGA-II."""

import time

import moocore
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

import gfjsp_fast as gf
from gfjsp_fast.algorithms import Ga, Indbo, Insga2, Nsga2, Pso

THREADS = 2

#: The recipe and base of a shop, the goal, the method and its iterations.
BUDGETS = {
    "pso": (
        ("fekih", "rdata/la31"),
        gf.Weighted({"flow_time": 0.5, "carbon": 0.5}),
        Pso(stall=0),
        1000,
    ),
    "insga2": (
        ("zhou", "brandimarte/mk03"),
        gf.Pareto(["makespan", "carbon", "total_load"]),
        Insga2(),
        500,
    ),
    "indbo": (("liao", None), gf.Pareto(["makespan", "carbon", "cost"]), Indbo(), 200),
    "ga": (
        ("afsar", "dauzere/18a"),
        gf.Lexicographic(["makespan", "energy"], goals={"makespan": 2500}),
        Ga(h2=1),
        10_000,
    ),
}


def shop_of(public_data, recipe, base):
    if base is None:
        return gf.generate(recipe, operations=5)
    return gf.generate(recipe, base=public_data / "classic" / f"{base}.txt")


@pytest.mark.parametrize("name", BUDGETS)
def test_whole_budget(benchmark, public_data, name):
    source, goal, method, iterations = BUDGETS[name]
    shop = shop_of(public_data, *source)
    options = {"algorithm": method, "max_iterations": iterations, "threads": THREADS}
    benchmark.group = "a paper's whole budget"
    result = benchmark.pedantic(gf.solve, (shop, goal), options, rounds=1 if name == "ga" else 3)
    assert result.iterations == iterations
    benchmark.extra_info["operations"] = len(result.best.operations)


class PlainProblem(ElementwiseProblem):
    """Makespan and total load from random keys, as one would write it without this package."""

    def __init__(self, shop):
        machines = {machine.name: number for number, machine in enumerate(shop.machines)}
        self.routes = [
            [[(machines[o.machine], o.duration) for o in step.options] for step in job.operations]
            for job in shop.jobs
        ]
        self.jobs = [job for job, route in enumerate(self.routes) for _ in route]
        self.firsts = [self.jobs.index(job) for job in range(len(self.routes))]
        self.machines = len(machines)
        super().__init__(n_var=2 * len(self.jobs), n_obj=2, xl=0, xu=1)

    def _evaluate(self, keys, out):
        count, load = len(self.jobs), 0
        picks = keys[count:].tolist()
        done, ready, free = [0] * len(self.routes), [0] * len(self.routes), [0] * self.machines
        for gene in np.argsort(keys[:count], kind="stable").tolist():
            job = self.jobs[gene]
            options = self.routes[job][done[job]]
            pick = int(picks[self.firsts[job] + done[job]] * len(options))
            machine, duration = options[min(pick, len(options) - 1)]
            ready[job] = free[machine] = max(ready[job], free[machine]) + duration
            done[job] += 1
            load += duration
        out["F"] = [max(ready), load]


@pytest.mark.parametrize("name", ["mk06", "mk10"])
def test_nsga2_beside_pymoo(benchmark, public_data, name):
    shop = gf.read(public_data / "classic" / "brandimarte" / f"{name}.txt")
    objectives, generations = ["makespan", "total_load"], 100
    began = time.perf_counter()
    # pymoo counts the first population as a generation.
    theirs = minimize(PlainProblem(shop), NSGA2(pop_size=100), ("n_gen", generations + 1), seed=0).F
    their_seconds = time.perf_counter() - began
    options = {
        "algorithm": Nsga2(population=100),
        "max_iterations": generations,
        "threads": THREADS,
    }
    benchmark.group = "nsga2 for 100 generations"
    result = benchmark.pedantic(gf.solve, (shop, gf.Pareto(objectives)), options, rounds=5)
    ours = np.array([[each.objectives[key] for key in objectives] for each in result.schedules])
    corner = 1.1 * np.vstack([ours, theirs]).max(axis=0)
    volumes = [moocore.hypervolume(front / corner, [1, 1]) for front in (ours, theirs)]
    benchmark.extra_info.update(
        {
            "pymoo's seconds": round(their_seconds, 2),
            "times as fast": round(their_seconds / result.run_time),
            "hypervolume": round(volumes[0], 4),
            "pymoo's hypervolume": round(volumes[1], 4),
        }
    )
