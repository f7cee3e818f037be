"""What the default search makes of fronts, and of a week of real prices."""

import random

import pytest

import gfjsp_fast as gf
from plain_shops import plain_shop

BUDGET = {"time_limit": 10, "threads": 2}


@pytest.mark.benchmark(group="the ends of a front")
@pytest.mark.parametrize(
    ("jobs", "names"),
    [(20, ["flow_time", "carbon"]), (50, ["makespan", "flow_time", "carbon"])],
    ids=["200", "500"],
)
def test_ends_of_a_front(benchmark, jobs, names):
    shop = plain_shop(jobs, 10, 10)
    front = benchmark.pedantic(gf.solve, (shop, gf.Pareto(names)), BUDGET, rounds=1)
    for name in names:
        excess = front.pick(name).objectives[name] / gf.solve(shop, name, **BUDGET).value - 1
        benchmark.extra_info[f"% above {name} alone"] = round(100 * excess, 2)
    benchmark.extra_info["schedules"] = len(front.schedules)


def four_days_of_work():
    """160 operations of half an hour to five hours, on machines of 10 to 60 kW."""
    rng = random.Random(1)
    powers = [rng.randint(10, 60) for _ in range(6)]
    park = [gf.Machine(f"M{n}", power=kw, idle_power=kw / 10) for n, kw in enumerate(powers)]

    def operation():
        minutes, able = rng.randint(30, 300), rng.sample(park, 3)
        return gf.Operation(
            [gf.Option(m.name, round(minutes * rng.uniform(0.8, 1.3))) for m in able]
        )

    return gf.Instance(park, [gf.Job(f"J{j}", [operation() for _ in range(8)]) for j in range(20)])


@pytest.mark.benchmark(group="a week of prices")
def test_waiting_for_cheap_hours(benchmark, public_data, tmp_path):
    gf.write(four_days_of_work(), tmp_path / "shop.json")
    prices = public_data / "grid" / "smard_2024-06-10_week.csv"
    grid = {"prices": prices, "price_column": "Deutschland", "start_time": "2024-06-10T00:00"}
    shop = gf.read(tmp_path / "shop.json", **grid)
    shortest = benchmark.pedantic(gf.solve, (shop,), BUDGET | {"time_limit": 3}, rounds=1)
    before = shortest.best.objectives
    benchmark.extra_info.update({"makespan": shortest.value, "cost": round(before["cost"], 2)})
    for percent in 0, 10, 25, 50:
        limit = {"makespan": shortest.value * (1 + percent / 100)}
        goal = gf.Lexicographic(["makespan", "cost"], limit)
        after = gf.solve(shop, goal, start=shortest, **BUDGET).best.objectives
        saved = [round(100 * (1 - after[name] / before[name]), 1) for name in ("cost", "energy")]
        benchmark.extra_info[f"% of cost and energy saved with {percent}% more time"] = saved
