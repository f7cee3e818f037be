"""What the evaluator costs another optimizer: by call, by kind of shop, and inside pymoo."""

import time
from collections import Counter
from functools import partial

import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import gfjsp_fast as gf
from gfjsp_fast.pymoo import ShopProblem, operators
from plain_pymoo import PlainProblem, plain_operators
from plain_shops import plain_shop
from racing import race
from shops import random_shop

OBJECTIVES = ["makespan", "flow_time", "carbon"]
KINDS = {
    "plain": {},
    "intervals": {"intervals": True},
    "setups": {"setups": True},
    "fleet": {"fleet": True},
    "signals": {"signals": True},
}
GENERATIONS = 25


def test_one_row_of_55_operations(benchmark):
    evaluator = gf.Evaluator(plain_shop(11, 5, 6), OBJECTIVES)
    genome = tuple(genes[0] for genes in evaluator.random_genomes(1, seed=0))
    benchmark.group = "one row"
    benchmark.pedantic(evaluator.evaluate, genome, rounds=200, iterations=200)


@pytest.mark.parametrize("decoder", ["append", "insert"])
@pytest.mark.parametrize("jobs", [6, 30, 300], ids=lambda jobs: f"{10 * jobs} operations")
def test_a_hundred_rows(benchmark, jobs, decoder):
    shop = plain_shop(jobs, 10, 15)
    one, two = (gf.Evaluator(shop, OBJECTIVES, decoder=decoder, threads=count) for count in (1, 2))
    genomes = one.random_genomes(100, seed=0)
    benchmark.group = "100 rows on two threads"
    benchmark.pedantic(two.evaluate, genomes, rounds=10)
    rivals = {
        "one thread": partial(one.evaluate, *genomes),
        "two threads": partial(two.evaluate, *genomes),
    }
    for name, seconds in race(rivals, rounds=20 + 3000 // jobs).items():
        benchmark.extra_info[f"{name} µs"] = round(1e6 * seconds)


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_of_shop(benchmark, kind):
    shop = random_shop(
        0, jobs=30, machines=15, operations=10, longest=99, rest=False, **KINDS[kind]
    )
    append, insert = (
        gf.Evaluator(shop, OBJECTIVES, decoder=decoder, threads=1)
        for decoder in ("append", "insert")
    )
    genomes = append.random_genomes(500, seed=0)
    benchmark.group = "append 500 rows of 300 operations"
    benchmark.pedantic(append.evaluate, genomes, rounds=10)
    rivals = {
        "append": partial(append.evaluate, *genomes),
        "insert": partial(insert.evaluate, *genomes),
        "append from keys": partial(append.evaluate_keys, append.to_keys(*genomes)),
    }
    for name, seconds in race(rivals, rounds=20).items():
        benchmark.extra_info[f"{name} ns"] = round(1e9 * seconds / genomes[0].size, 1)


def run_nsga2(problem, settings, clocked=None):
    """Make a whole run. With a counter, add up in it the seconds of each of pymoo's parts."""
    algorithm = NSGA2(pop_size=100, **settings)
    if clocked is not None:
        mating = algorithm.mating
        parts = [
            ("shop's evaluation", problem, "_evaluate"),
            ("crossover", mating.crossover, "do"),
            ("mutation", mating.mutation, "do"),
            ("duplicates", mating.eliminate_duplicates, "do"),
            ("tournaments", mating.selection, "do"),
            ("survival", algorithm.survival, "do"),
        ]
        for name, owner, method in parts:
            setattr(owner, method, with_clock(getattr(owner, method), clocked, name))
    minimize(problem, algorithm, ("n_gen", GENERATIONS), seed=0, copy_algorithm=False)


def with_clock(function, clocked, name):
    def timed(*arguments, **settings):
        began = time.perf_counter()
        result = function(*arguments, **settings)
        clocked[name] += time.perf_counter() - began
        return result

    return timed


def test_pymoo_nsga2_on_240_operations(benchmark):
    shop = plain_shop(20, 12, 15)

    def ours(clocked=None):
        problem = ShopProblem(shop, ["makespan", "carbon"], encoding="integers", threads=2)
        run_nsga2(problem, operators(), clocked)

    benchmark.group = f"pymoo's NSGA-II for {GENERATIONS} generations"
    benchmark.pedantic(ours, rounds=1)
    rivals = {"ours": ours, "plain": lambda: run_nsga2(PlainProblem(shop), plain_operators())}
    least, clocked = race(rivals, rounds=5), Counter()
    whole = race({"ours": partial(ours, clocked)}, rounds=1)["ours"]
    clocked["the rest of pymoo"] = whole - clocked.total()
    benchmark.extra_info.update(
        {f"{name} s": round(seconds, 2) for name, seconds in least.items()}
        | {name: f"{seconds / whole:.0%}" for name, seconds in clocked.items()}
    )
