"""Each paper's whole budget with its stall limit off, and `nsga2` beside pymoo's NSGA-II."""

import moocore
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

import gfjsp_fast as gf
from gfjsp_fast.algorithms import Ga, Indbo, Insga2, Nsga2, Pso
from gfjsp_fast.pymoo import ShopProblem
from racing import race

THREADS = 2
ROUNDS = {"pso": 3, "insga2": 3, "indbo": 10, "ga": 1}
POPULATION = 100
FRONT = ["makespan", "total_load"]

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
    result = benchmark.pedantic(gf.solve, (shop, goal), options, rounds=ROUNDS[name])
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


def pymoo_front(problem, generations, seed):
    # pymoo counts the first population as a generation.
    return minimize(problem, NSGA2(pop_size=POPULATION), ("n_gen", generations + 1), seed=seed).F


def own_front(shop, generations, seed):
    options = {"max_iterations": generations, "threads": THREADS, "seed": seed}
    result = gf.solve(shop, gf.Pareto(FRONT), algorithm=Nsga2(population=POPULATION), **options)
    return np.array([[each.objectives[name] for name in FRONT] for each in result.schedules])


def test_nsga2_speed_beside_pymoo(benchmark, public_data):
    shop = gf.read(public_data / "classic" / "brandimarte" / "mk10.txt")
    rivals = {
        "nsga2": lambda: own_front(shop, 30, seed=0),
        "pymoo": lambda: pymoo_front(PlainProblem(shop), 30, seed=0),
    }
    benchmark.group = "nsga2 for 30 generations"
    benchmark.pedantic(rivals["nsga2"], rounds=5)
    for name, seconds in race(rivals, rounds=2).items():
        benchmark.extra_info[f"{name} generations a second"] = round(30 / seconds)


@pytest.mark.parametrize("name", ["mk06", "mk10"])
def test_nsga2_hypervolume_beside_pymoo(benchmark, public_data, name):
    shop = gf.read(public_data / "classic" / "brandimarte" / f"{name}.txt")
    # It reads keys as `PlainProblem` does, in less time.
    problem, seeds = ShopProblem(shop, FRONT), range(5)
    benchmark.group = "nsga2 for 100 generations"
    ours = benchmark.pedantic(lambda: [own_front(shop, 100, seed) for seed in seeds])
    theirs = [pymoo_front(problem, 100, seed) for seed in seeds]
    corner = 1.1 * np.vstack(ours + theirs).max(axis=0)
    for rival, fronts in {"nsga2": ours, "pymoo": theirs}.items():
        volumes = [moocore.hypervolume(front / corner, [1, 1]) for front in fronts]
        spread = f"{np.mean(volumes):.4f} ({min(volumes):.4f} to {max(volumes):.4f})"
        benchmark.extra_info[f"{rival} hypervolume"] = spread
