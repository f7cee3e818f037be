"""What every algorithm does. A new one joins these tests by having a parameter record."""

from itertools import pairwise

import pytest

import gfjsp_fast as gf
import reference
from gfjsp_fast.algorithms._base import by_name, from_settings
from shops import random_shop

KINDS = by_name()
FOR_FRONTS = [name for name, kind in KINDS.items() if kind._takes_fronts]
FOR_RANKED_GOALS = [name for name, kind in KINDS.items() if kind._takes_ranked_goals]
FOR_PLAIN_SHOPS_ONLY = ["milp"]
RANKED_GOALS = [
    "carbon",
    gf.Weighted({"flow_time": 0.5, "energy": 0.5}),
    gf.Lexicographic(["makespan", "energy"], goals={"makespan": 30}),
]
FRONT = gf.Pareto(["flow_time", "total_load"])
BRIEFLY = {"max_iterations": 5, "threads": 2}

every_algorithm = pytest.mark.parametrize("name", KINDS)


def goal_for(name):
    return "flow_time" if name in FOR_RANKED_GOALS else FRONT


def without_stall_limits(name):
    limits = (field for field in KINDS[name].__struct_fields__ if field.startswith("stall"))
    return from_settings(name, dict.fromkeys(limits, 0))


def small_shop(name, seed):
    rest = False if name in FOR_PLAIN_SHOPS_ONLY else None
    return random_shop(seed, jobs=(2, 3), operations=(1, 3), rest=rest)


def assert_valid(shop, result):
    for schedule in result.schedules:
        gf.check(shop, schedule)
        assert schedule.midpoints() == pytest.approx(reference.midpoints(shop, schedule))


@pytest.fixture(scope="module")
def shop():
    return random_shop(1, jobs=4, machines=3, operations=2, rest=False)


@pytest.fixture(scope="module")
def hard_shop():
    """No algorithm can be done with it before its first report."""
    return random_shop(2, jobs=15, machines=5, operations=5, longest=99, rest=False)


@pytest.mark.parametrize("name", FOR_RANKED_GOALS)
@pytest.mark.parametrize("seed", range(6))
def test_a_ranked_goal_gets_one_valid_schedule(name, seed):
    shop = small_shop(name, seed)
    result = gf.solve(shop, RANKED_GOALS[seed % len(RANKED_GOALS)], algorithm=name, **BRIEFLY)
    assert (result.algorithm, len(result.schedules)) == (name, 1)
    assert result.lower_bound <= result.value + 1e-9
    assert_valid(shop, result)


@pytest.mark.parametrize("name", FOR_FRONTS)
@pytest.mark.parametrize("seed", range(4))
def test_a_front_is_valid_and_trades_one_objective_for_the_other(name, seed):
    shop = small_shop(name, seed)
    result = gf.solve(shop, FRONT, algorithm=name, **BRIEFLY)
    for before, after in pairwise(schedule.midpoints() for schedule in result.schedules):
        assert before["flow_time"] < after["flow_time"]
        assert before["total_load"] > after["total_load"]
    assert_valid(shop, result)


@every_algorithm
def test_a_shop_of_one_operation_is_solved(name):
    job = gf.Job("J", [gf.Operation([gf.Option("M", 3)])])
    shop = gf.Instance(machines=[gf.Machine("M")], jobs=[job])
    result = gf.solve(shop, goal_for(name), algorithm=name, **BRIEFLY)
    assert (result.best.objectives["flow_time"], result.status) == (3, "optimal")


@every_algorithm
@pytest.mark.parametrize("budget", [{"time_limit": 0}, {"max_iterations": 0}], ids=str)
def test_no_budget_still_gives_a_schedule(name, shop, budget):
    result = gf.solve(shop, goal_for(name), algorithm=name, **budget)
    assert result.iterations == 0
    assert_valid(shop, result)


@every_algorithm
def test_the_same_iterations_seed_and_threads_give_the_same_schedules(name, shop):
    first, second = (gf.solve(shop, goal_for(name), algorithm=name, **BRIEFLY) for _ in "12")
    assert first.schedules == second.schedules


@every_algorithm
def test_the_result_is_never_worse_than_its_start(name, hard_shop):
    start = gf.solve(hard_shop, "flow_time", algorithm="lns", max_iterations=100)
    result = gf.solve(hard_shop, goal_for(name), algorithm=name, start=start, time_limit=0.1)
    assert result.best.objectives["flow_time"] <= start.value


@every_algorithm
def test_the_history_improves_and_ends_at_the_result(name, shop):
    result = gf.solve(shop, goal_for(name), algorithm=name, **BRIEFLY)
    for before, after in pairwise(result.history):
        assert before.seconds <= after.seconds
        assert before.iteration <= after.iteration <= result.iterations
        assert before.objectives["flow_time"] >= after.objectives["flow_time"]
    assert result.history[-1].objectives["flow_time"] == result.best.objectives["flow_time"]


@every_algorithm
def test_an_interrupt_returns_the_best_so_far(name, hard_shop):
    shown = []

    def interrupt(progress):
        shown.append(progress.objectives["flow_time"])
        raise KeyboardInterrupt

    endless = {"algorithm": without_stall_limits(name), "max_iterations": 10**9, "time_limit": 60}
    result = gf.solve(hard_shop, goal_for(name), on_progress=interrupt, **endless)
    assert result.status == "interrupted"
    assert result.best.objectives["flow_time"] <= shown[0]
    gf.check(hard_shop, result.best)


@every_algorithm
def test_the_recorded_parameters_give_the_same_record(name, shop):
    result = gf.solve(shop, goal_for(name), algorithm=name, max_iterations=0)
    assert from_settings(name, result.parameters) == KINDS[name]()


@every_algorithm
def test_an_unknown_parameter_is_refused(name):
    with pytest.raises(gf.InputError, match=f'{name}, unknown parameter "colour"'):
        from_settings(name, {"colour": "red"})


@pytest.mark.parametrize("name", sorted(set(FOR_FRONTS) ^ set(FOR_RANKED_GOALS)))
def test_a_goal_of_the_wrong_kind_is_refused_with_the_algorithms_that_take_it(name, shop):
    goal, others = ("makespan", FOR_RANKED_GOALS) if name in FOR_FRONTS else (FRONT, FOR_FRONTS)
    with pytest.raises(gf.InputError, match=f"choose from: {', '.join(others)}"):
        gf.solve(shop, goal, algorithm=name)
