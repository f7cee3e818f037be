"""How soon CP-SAT proves optima, and what it reaches beside PyJobShop's model where it cannot."""

import statistics
import time

import pytest

import gfjsp_fast as gf
from peers import pyjobshop_history
from shops import random_shop

SECONDS = 10
THREADS = 2
PUBLISHED = {
    "classic/kacem/k*.txt": [11, 11, 7],
    "classic/fattahi/sfjs*.txt": [66, 107, 221, 355, 119, 320, 397, 253, 210, 516],
    "classic/fattahi/mfjs*.txt": [468, 446, 466, 554, 514, 634, 879],
    "vehicles/FJSPT5.dat": [94],
    "setups/la01.fjs": [721],
}


def with_cpsat(shop, seconds, goal="makespan", *, warm_up=True):
    algorithm = gf.algorithms.Cpsat(warm_up=warm_up)
    return gf.solve(shop, goal, algorithm=algorithm, time_limit=seconds, threads=THREADS)


@pytest.fixture(scope="module", autouse=True)
def _load_the_solver(instances):
    with_cpsat(gf.read(instances / "fekih-4x3.json"), 60, "flow_time")


def prove_all(benchmark, cases, seconds):
    results = benchmark.pedantic(lambda: [with_cpsat(s, seconds, g) for s, g in cases], rounds=1)
    times = [result.run_time for result in results]
    proved = sum(result.status == "optimal" for result in results)
    benchmark.extra_info.update(
        {
            "proved": f"{proved} of {len(results)}",
            "median s": round(statistics.median(times), 2),
            "longest s": round(max(times), 2),
        }
    )
    return results


@pytest.mark.parametrize("files", PUBLISHED)
def test_published_optima(benchmark, public_data, files):
    paths = sorted(public_data.glob(files))[: len(PUBLISHED[files])]
    results = prove_all(benchmark, [(gf.read(path), "makespan") for path in paths], 6 * SECONDS)
    assert [result.value for result in results] == PUBLISHED[files]


def test_the_front_of_the_4_by_3_example(benchmark, instances):
    shop = gf.read(instances / "fekih-4x3.json")
    prove_all(benchmark, [(shop, gf.Pareto(["flow_time", "carbon"]))], SECONDS)


def on_one_thread(shop, goal, algorithm, cpu_seconds):
    """Counts CPU time, so that a long run's outcome does not depend on what else is running."""
    end = time.process_time() + cpu_seconds

    def watch(_):
        if time.process_time() > end:
            raise KeyboardInterrupt

    return gf.solve(shop, goal, algorithm=algorithm, time_limit=3600, threads=1, on_progress=watch)


@pytest.mark.parametrize("objective", gf.OBJECTIVES)
@pytest.mark.parametrize("rest", [None, True], ids=["some features", "all features"])
def test_random_shops_of_three_jobs(benchmark, rest, objective):
    seeds = range(1, 12, 2) if rest else range(0, 24, 2)
    shops = [random_shop(seed, jobs=3, rest=rest, setups=True) for seed in seeds]
    results = benchmark.pedantic(
        lambda: [on_one_thread(shop, objective, "cpsat", SECONDS) for shop in shops], rounds=1
    )
    proved = reached = 0
    for shop, result in zip(shops, results, strict=True):
        found = gf.solve(shop, objective, max_iterations=500, threads=1).value
        assert found >= result.lower_bound - 1e-9 * abs(found)
        proved += result.gap == 0
        reached += result.gap == 0 and found == pytest.approx(result.value, rel=1e-9)
    benchmark.extra_info.update({"shops": len(shops), "proved": proved, "reached by auto": reached})


@pytest.mark.parametrize("solver", ["cpsat", "cpsat without warm-up", "pyjobshop"])
def test_mk10_in_two_seconds(benchmark, public_data, solver):
    shop = gf.read(public_data / "classic" / "brandimarte" / "mk10.txt")

    def search():
        if solver == "pyjobshop":
            return min((value for _, value in pyjobshop_history(shop, 2, THREADS)), default=None)
        return with_cpsat(shop, 2, warm_up=solver == "cpsat").value

    benchmark.extra_info["makespan"] = benchmark.pedantic(search, rounds=1)
