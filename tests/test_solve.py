"""What `solve` promises, whatever it finds."""

import random

import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
import reference
from shops import random_genomes, random_shop

GOALS = [
    "makespan",
    "cost",
    gf.Weighted({"carbon": 0.5, "tardiness": 0.5}),
    gf.Lexicographic(["makespan", "energy"], {"makespan": 80}),
    gf.Pareto(["flow_time", "carbon", "max_load"]),
]
SHORT = 40


@pytest.fixture(scope="module")
def shop():
    """Too large for any search to finish with."""
    return random_shop(2, jobs=12, machines=4, operations=4, rest=True)


@pytest.mark.parametrize("seed", range(300, 325))
def test_every_kind_of_goal_gets_valid_schedules_on_every_kind_of_shop(seed):
    shop = random_shop(seed)
    for goal in [*GOALS[2:], random.Random(seed).choice(gf.OBJECTIVES[:-1])]:
        result = gf.solve(shop, goal, max_iterations=SHORT, threads=1 + seed % 2, seed=seed)
        gf.check(shop, result)
        values = result.best.midpoints()
        assert values == pytest.approx(reference.midpoints(shop, result.best))
        assert all(bound <= values[name] + 1e-9 for name, bound in result.bounds.items())
        assert values["makespan"] <= result.horizon


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("goal", GOALS, ids=str)
def test_the_same_iterations_seed_and_threads_give_the_same_schedules(shop, goal, threads):
    first, second = (
        gf.solve(shop, goal, max_iterations=SHORT, threads=threads, seed=5) for _ in range(2)
    )
    assert (first.schedules, first.iterations) == (second.schedules, second.iterations)


def test_another_seed_takes_another_path(shop):
    found = [gf.solve(shop, "flow_time", max_iterations=SHORT, seed=seed) for seed in range(4)]
    assert len({result.best.operations for result in found}) > 1


@pytest.mark.parametrize("objective", ["makespan", "cost", "tardiness"])
def test_the_result_is_never_worse_than_its_start(shop, objective):
    good = gf.solve(shop, objective, max_iterations=10 * SHORT, threads=1)
    for start, iterations in [(good, 0), (good.best, 10)]:
        again = gf.solve(shop, objective, max_iterations=iterations, seed=9, start=start)
        assert again.value <= good.value + 1e-9


def test_a_start_keeps_the_waits_that_make_it_cheap():
    job = gf.Job("A", [gf.Operation([gf.Option("M", 2)])])
    price = gf.Signal([0, 700, 702], [9, 1, 9])
    shop = gf.Instance([gf.Machine("M", power=1)], [job], time_unit="h", energy_price=price)
    start = gf.Schedule(operations=(gf.ScheduledOperation("A", 0, 0, "M", 700, 702),))
    assert gf.solve(shop, "cost", max_iterations=0, start=start).value == 2


def test_a_start_that_is_not_valid_for_the_shop_is_refused(shop):
    start = gf.Evaluator(shop).decode(*(genes[0] for genes in random_genomes(shop, 1)))
    with pytest.raises(gf.InputError, match=r"start.* is not scheduled"):
        gf.solve(shop, start=replace(start, operations=start.operations[1:]))


def test_the_result_records_how_it_was_found(shop):
    result = gf.solve(shop, "flow_time", max_iterations=SHORT, threads=2, seed=7)
    assert (result.instance, result.instance_hash) == (shop.name, shop.content_hash)
    assert (result.goal, result.algorithm, result.status) == ("flow_time", "auto", "feasible")
    assert (result.seed, result.threads, result.package_version) == (7, 2, gf.__version__)
    assert result.lower_bound == result.bounds["flow_time"] < result.value
    assert set(result.best.objectives) == set(gf.OBJECTIVES)
    values, seconds = zip(*((each.value, each.seconds) for each in result.history), strict=True)
    assert list(values) == sorted(values, reverse=True)
    assert values[-1] == pytest.approx(result.value)
    assert [*seconds, result.run_time] == sorted([*seconds, result.run_time])


def test_a_scale_that_is_not_given_is_recorded_and_never_zero():
    job = gf.Job("A", [gf.Operation([gf.Option("M", 4)])], due=99)
    shop = gf.Instance([gf.Machine("M")], [job])
    goal = gf.Weighted({"makespan": 3, "tardiness": 1, "flow_time": 1}, {"flow_time": 8})
    result = gf.solve(shop, goal, max_iterations=1)
    assert result.goal.scales == {"makespan": 4, "tardiness": 1, "flow_time": 8}
    assert result.value == 3 * 4 / 4 + 0 + 4 / 8


def test_the_search_stops_at_the_lower_bound_and_says_optimal():
    cut = gf.Operation([gf.Option("M", 3), gf.Option("N", 3)])
    shop = gf.Instance(list(map(gf.Machine, "MN")), [gf.Job(name, [cut]) for name in "ABCD"])
    result = gf.solve(shop, max_iterations=10**15)
    assert (result.status, result.value, result.lower_bound, result.gap) == ("optimal", 6, 6, 0)


def test_a_goal_out_of_reach_gives_the_closest_schedule_and_says_so():
    speeds = [gf.Option("M", 2, energy=9), gf.Option("M", 5, energy=1)]
    shop = gf.Instance([gf.Machine("M")], [gf.Job(name, [gf.Operation(speeds)]) for name in "AB"])
    for limit, makespan, energy in [(3, 4, 18), (4, 4, 18), (8, 7, 10), (50, 10, 2)]:
        goal = gf.Lexicographic(["makespan", "energy"], {"makespan": limit})
        result = gf.solve(shop, goal, max_iterations=10 * SHORT, threads=1)
        found = result.best.objectives
        assert (found["makespan"], found["energy"]) == (makespan, energy)
        assert (result.status == "goal_missed") == (limit < makespan)


def test_a_front_is_sorted_and_none_of_it_is_dominated(shop):
    goal = GOALS[-1]
    result = gf.solve(shop, goal, max_iterations=10 * SHORT, threads=2)
    points = [[each.midpoints()[name] for name in goal.objectives] for each in result.schedules]
    assert len(points) > 3
    assert points == sorted(points)
    for number, point in enumerate(points):
        assert not any(all(map(float.__le__, other, point)) for other in points[:number])


def test_an_objective_that_never_changes_does_not_stall_a_front():
    rng, machines = random.Random(0), [gf.Machine(name) for name in "XYZ"]
    routes = [
        [
            gf.Operation([gf.Option(m.name, rng.randint(1, 99) * 10_000)])
            for m in rng.sample(machines, 3)
        ]
        for _ in range(6)
    ]
    shop = gf.Instance(machines, [gf.Job(f"J{n}", route) for n, route in enumerate(routes)])
    names = ["makespan", "flow_time"]
    fronts = [
        gf.solve(shop, gf.Pareto(each), max_iterations=3000, threads=1)
        for each in (names, [*names, "total_load"])
    ]
    two, three = (
        {tuple(each.objectives[name] for name in names) for each in front.schedules}
        for front in fronts
    )
    assert two == three


def test_no_time_at_all_still_gives_a_schedule(shop):
    assert len(gf.solve(shop, time_limit=0).best.operations) == shop.operation_count


def test_an_interrupt_returns_the_best_schedule_so_far(shop):
    seen = []

    def watch(progress):
        seen.append(progress)
        if len(seen) == 3:
            raise KeyboardInterrupt

    result = gf.solve(shop, "flow_time", max_iterations=10**15, on_progress=watch)
    assert (result.status, len(seen)) == ("interrupted", 3)
    assert seen[0].seconds < seen[-1].seconds
    assert result.value <= seen[-1].objectives["flow_time"] + 1e-9


def test_an_error_in_the_progress_callback_ends_the_search_and_propagates(shop):
    with pytest.raises(ZeroDivisionError):
        gf.solve(shop, "flow_time", max_iterations=10**15, on_progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time_limit": -1}, "time_limit is -1"),
        ({"time_limit": float("nan")}, "time_limit is nan"),
        ({"max_iterations": 1.5}, "max_iterations is 1.5"),
        ({"threads": 0}, "threads is 0"),
        ({"seed": -1}, "seed is -1"),
        ({"algorithm": "atuo"}, 'Did you mean "auto"'),
        ({"start": "plan.json"}, "expected a Schedule or a Result"),
        ({"on_progress": True}, "on_progress"),
        ({"shop": "mk01.fjs"}, "gf.read opens a file"),
    ],
)
def test_a_bad_argument_is_refused(shop, arguments, message):
    with pytest.raises(gf.InputError, match=message):
        gf.solve(**{"shop": shop} | arguments)
