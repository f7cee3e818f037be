"""The quick lower bounds, against arithmetic and enumeration."""

import pytest

import enumeration
import gfjsp_fast as gf
from shops import random_shop


def bounds_of(shop):
    return gf.solve(shop, max_iterations=0, threads=1).bounds


def job(name, *options, **fields):
    return gf.Job(name, [gf.Operation([option]) for option in options], **fields)


@pytest.mark.parametrize("seed", range(12))
def test_no_schedule_of_a_crowded_shop_beats_a_bound(seed):
    few = {"jobs": 4, "machines": 1 + seed % 2, "operations": 1, "speed_levels": False}
    shop = random_shop(seed, setups=True, fleet=False, origin=False, destination=False, **few)
    values = enumeration.all_values(shop)
    for name, bound in bounds_of(shop).items():
        assert bound <= min(each[name] for each in values) + 1e-9, name


def test_jobs_that_queue_for_one_machine_complete_at_best_shortest_first():
    lengths_and_dues = {"P": (4, 5), "Q": (1, 2), "R": (2, 2)}
    jobs = [
        job(k, gf.Option("M", n), due=due, weight=3) for k, (n, due) in lengths_and_dues.items()
    ]
    bounds = bounds_of(gf.Instance([gf.Machine("M")], jobs))

    assert (bounds["makespan"], bounds["flow_time"]) == (7, 1 + 3 + 7)
    assert (bounds["tardiness"], bounds["max_tardiness"]) == (3 * (0 + 1 + 2), 2)
    assert bounds["tardy_jobs"] == 1


@pytest.mark.parametrize(("initial", "least"), [(None, 3 + 1), ("b", 3 + 2 + 1), ("c", 3 + 1)])
def test_each_family_needs_a_setup_unless_it_comes_first(initial, least):
    setups = {"a": {"a": 1, "b": 4}, "b": {"a": 3, "b": 2}}
    jobs = [job(f"J{n}", gf.Option("M", 1), family=family) for n, family in enumerate("aab")]
    shop = gf.Instance([gf.Machine("M", setups=setups, initial_family=initial)], jobs)
    assert bounds_of(shop)["setup_time"] == least


def test_the_energy_bound_has_each_operation_on_its_best_machine_and_no_standby():
    machines = [gf.Machine("A", power=10, idle_power=2), gf.Machine("B", power=4, idle_power=3)]
    first = gf.Operation([gf.Option("A", (1, 3)), gf.Option("B", (5, 9))])
    second = gf.Operation([gf.Option("A", (2, 4)), gf.Option("B", (3, 5))])
    shop = gf.Instance(machines, [gf.Job("J", [first, second])], time_unit="h")
    assert bounds_of(shop)["energy"] == pytest.approx(10 * 2 + 4 * 4)


@pytest.mark.parametrize("algorithm", ["auto", "cpsat"])
def test_meeting_every_goal_does_not_make_the_value_a_bound(algorithm):
    step = gf.Operation([gf.Option("M", 1, energy=9), gf.Option("M", 5, energy=2)])
    shop = gf.Instance([gf.Machine("M")], [gf.Job("J", [step])])
    given = gf.Evaluator(shop).decode([0], [0])
    goal = gf.Lexicographic(["makespan", "energy"], {"makespan": 10, "energy": 10})
    result = gf.solve(shop, goal, algorithm=algorithm, start=given, max_iterations=5)
    assert (result.status, result.value, result.lower_bound) == ("optimal", 9, 2)
