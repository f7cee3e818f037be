"""The default search beside PyJobShop's CP-SAT model: the makespan that each reaches in time."""

import csv
from itertools import pairwise

import pyjobshop
import pytest

import gfjsp_fast as gf

THREADS = 2
SHOPS = ["brandimarte/mk06", "brandimarte/mk10", "dauzere/07a", "behnke/lar03_1"]

pytestmark = [
    pytest.mark.parametrize("seconds", [1, 10], ids="{}s".format),
    pytest.mark.parametrize("name", SHOPS),
]


def with_auto(shop, seconds):
    return gf.solve(shop, time_limit=seconds, threads=THREADS).value


def with_pyjobshop(shop, seconds):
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
    return model.solve(time_limit=seconds, display=False, num_workers=THREADS).objective


def best_known(public_data, name):
    with (public_data / "classic" / "best-known.csv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file)
        return next(float(row["makespan_best_known"]) for row in rows if row["shop"] == name)


@pytest.mark.parametrize("search", [with_auto, with_pyjobshop])
def test_makespan(benchmark, public_data, name, seconds, search):
    shop = gf.read(public_data / "classic" / f"{name}.txt")
    benchmark.group = f"search {name} for {seconds} s"
    makespan = benchmark.pedantic(search, (shop, seconds), rounds=1)
    gap = 100 * (makespan / best_known(public_data, name) - 1)
    benchmark.extra_info.update({"makespan": makespan, "% above the best known": round(gap, 2)})
