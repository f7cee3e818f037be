"""Replanning 500 operations after a breakdown, beside shifting the old plan to the right."""

import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
from plain_shops import plain_shop


@pytest.mark.benchmark(group="replan")
@pytest.mark.parametrize("seconds", [0, 0.05, 1], ids="{}s".format)
@pytest.mark.parametrize("goal", ["makespan", "flow_time"])
def test_after_a_breakdown(benchmark, goal, seconds):
    shop = plain_shop(50, 10, 10)
    old = gf.solve(shop, goal, max_iterations=5000, threads=2)
    at, (first, *others) = old.best.objectives["makespan"] // 4, shop.machines
    now = shop.replace(machines=[replace(first, downtime=[(at, 2 * at)]), *others])
    budget = {"time_limit": seconds, "threads": 2}
    new = benchmark.pedantic(gf.replan, (now, old, at), budget, rounds=3)
    # So heavy a weight on change leaves the old plan, pushed back.
    shifted = gf.replan(now, old, at, change_weight=1e6, time_limit=0)
    benchmark.extra_info.update({"before": old.value, "shifted": shifted.value, "new": new.value})
