"""The default search and the lower bounds, against enumeration and published optima."""

from random import Random

import pytest

import gfjsp_fast as gf
from enumeration import all_values, front
from shops import random_shop

pytestmark = pytest.mark.filterwarnings("ignore:setup_time is 0")
ITERATIONS = 200
WITHOUT_WAITING = [name for name in gf.OBJECTIVES if name not in ("energy", "carbon", "cost")]


def solve(shop, goal, iterations=ITERATIONS):
    return gf.solve(shop, goal, max_iterations=iterations, threads=1)


@pytest.mark.parametrize("seed", range(400, 416))
def test_a_tiny_mixed_shop_gets_its_optimum_and_no_bound_is_above_it(seed):
    few = {"fleet": True, "operations": (1, 2)} if seed % 2 else {"fleet": False, "operations": 2}
    shop = random_shop(seed, jobs=2, machines=2, destination=False, **few)
    values = all_values(shop)
    for name in WITHOUT_WAITING:
        result, optimum = solve(shop, name), min(each[name] for each in values)
        assert result.value == pytest.approx(optimum), name
        assert result.lower_bound <= optimum + 1e-9, name


@pytest.mark.parametrize("seed", range(500, 516))
def test_under_a_makespan_goal_the_search_finds_the_best_orders_and_start_times(seed):
    whole = {"fractions": False, "intervals": False, "speed_levels": False, "destination": False}
    shop = random_shop(seed, 2, 2, (1, 2), longest=3, signals=seed % 4 > 0, **whole)
    limit = min(each["makespan"] for each in all_values(shop)) + 2
    values = all_values(shop, within=limit)
    for name in ("energy", "carbon", "cost"):
        result = solve(shop, gf.Lexicographic(["makespan", name], {"makespan": limit}), 3000)
        optimum = min(each[name] for each in values)
        assert result.best.objectives["makespan"] <= limit
        assert result.best.objectives[name] == pytest.approx(optimum), name
        assert result.bounds[name] <= optimum + 1e-9, name


@pytest.mark.parametrize("seed", range(600, 604))
def test_with_intervals_the_search_times_both_scenarios_for_the_least_energy(seed):
    features = {"rest": False, "intervals": True, "idle_power": True, "releases": True}
    shop = random_shop(seed, 2, 2, (1, 2), longest=2, standby="first_to_last", **features)
    limit = min(each["makespan"] for each in all_values(shop)) + 1
    optimum = min(each["energy"] for each in all_values(shop, within=limit))
    result = solve(shop, gf.Lexicographic(["makespan", "energy"], {"makespan": limit}))
    assert result.status != "goal_missed"
    assert result.best.midpoints()["energy"] <= optimum + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_under_a_makespan_goal_a_thrifty_machine_gets_the_work_that_saves_most(seed):
    random = Random(seed)
    lengths, savings = ([random.randint(2, 20) for _ in range(60)] for _ in range(2))
    jobs = []
    for length, saving in zip(lengths, savings, strict=True):
        options = [gf.Option("Old", 1, energy=30), gf.Option("New", length, energy=30 - saving)]
        jobs.append(gf.Job(f"J{len(jobs)}", [gf.Operation(options)]))
    shop, limit = gf.Instance([gf.Machine("Old"), gf.Machine("New")], jobs), 150
    # The new machine is a knapsack. This is the most that it saves within each time.
    most = [0] * (limit + 1)
    for length, saving in zip(lengths, savings, strict=True):
        most = most[:length] + [
            max(a, b + saving) for a, b in zip(most[length:], most, strict=False)
        ]
    result = solve(shop, gf.Lexicographic(["makespan", "energy"], {"makespan": limit}), 2000)
    assert result.best.objectives["makespan"] <= limit
    assert result.best.objectives["energy"] == pytest.approx(30 * len(jobs) - most[limit])


def test_work_waits_for_the_cheap_hours_and_no_longer():
    price = gf.Signal([0, 10, 16], [5, 1, 5], period=24)
    jobs = [gf.Job(name, [gf.Operation([gf.Option("Oven", 2)])]) for name in "AB"]
    shop = gf.Instance([gf.Machine("Oven", power=3)], jobs, time_unit="h", energy_price=price)
    best = solve(shop, "cost").best.objectives
    assert (best["cost"], best["makespan"]) == (2 * 2 * 3 * 1, 14)


def test_the_front_of_the_published_4_by_3_example_is_exact(instances):
    names = ["flow_time", "carbon"]
    result = solve(gf.read(instances / "fekih-4x3.json"), gf.Pareto(names), 25 * ITERATIONS)
    points = [tuple(round(each.objectives[name], 9) for name in names) for each in result.schedules]
    assert points == [(27, 1.0206), (28, 0.9828), (29, 0.9612), (31, 0.945)]


def test_a_long_line_runs_each_family_in_one_batch():
    jobs, families, duration, setup = 600, "ABCDEF", 7, 40
    setups = {old: {new: setup for new in families if new != old} for old in families}
    machines = [gf.Machine(name, setups=setups) for name in ("saw", "lathe", "mill")]
    route = [gf.Operation([gf.Option(machine.name, duration)]) for machine in machines]
    orders = [gf.Job(f"J{n}", route, family=families[n % len(families)]) for n in range(jobs)]
    result = solve(gf.Instance(machines, orders), "makespan", iterations=1)
    assert result.value == (jobs + len(machines) - 1) * duration + (len(families) - 1) * setup


def test_a_front_includes_a_point_that_no_weighted_sum_reaches():
    speeds = [gf.Option("M", time, energy=kwh) for time, kwh in [(1, 10), (8, 9), (10, 1)]]
    shop = gf.Instance([gf.Machine("M")], [gf.Job("A", [gf.Operation(speeds)])])
    result = solve(shop, gf.Pareto(["makespan", "energy"]))
    assert [each.objectives["makespan"] for each in result.schedules] == [1, 8, 10]


@pytest.mark.parametrize("seed", range(700, 704))
def test_a_front_of_three_objectives_equals_the_enumerated_one(seed):
    shop = random_shop(seed, jobs=2, machines=3, operations=2, rest=False, setups=True)
    names = ["makespan", "carbon", "max_load"]
    result = solve(shop, gf.Pareto(names), 5 * ITERATIONS)
    found = [each.objectives for each in result.schedules]
    assert front(found, names) == front(all_values(shop), names)


@pytest.mark.parametrize(
    ("name", "optimum"), [("kacem/k1", 11), ("brandimarte/mk01", 40), ("brandimarte/mk03", 204)]
)
def test_small_classic_shops_get_their_proven_makespan(public_data, name, optimum):
    result = solve(gf.read(public_data / "classic" / f"{name}.txt"), "makespan", 25 * ITERATIONS)
    assert result.lower_bound <= result.value == optimum
