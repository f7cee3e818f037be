"""What CP-SAT proves, against enumeration, arithmetic and published optima."""

import csv
import math

import pytest

import enumeration
import gfjsp_fast as gf
from gfjsp_fast._exact import prover
from gfjsp_fast._exact.run import Run
from gfjsp_fast._exact.solve import improve, load
from gfjsp_fast._exact.stage import Cap, Stage
from gfjsp_fast._search import Request
from shops import STANDBY, random_genomes, random_shop

ALONE = gf.algorithms.Cpsat(warm_up=False)
REGULAR = [name for name in gf.OBJECTIVES if name not in ("energy", "carbon", "cost")]


def prove(shop, goal="makespan"):
    result = gf.solve(shop, goal, algorithm=ALONE, max_iterations=5000, threads=1)
    gf.check(shop, result)
    assert result.status == "optimal"
    return result


def tiny_shop(seed, **features):
    return random_shop(seed, jobs=2, machines=2, operations=(1, 2), setups=True, **features)


def job(name, *options, **fields):
    return gf.Job(name, [gf.Operation([option]) for option in options], **fields)


@pytest.mark.parametrize("seed", range(8))
def test_objectives_that_never_gain_by_waiting_match_enumeration(seed):
    shop = tiny_shop(seed, speed_levels=False, destination=False)
    values = enumeration.all_values(shop)
    for name in REGULAR:
        assert prove(shop, name).value == pytest.approx(min(each[name] for each in values)), name


@pytest.mark.parametrize("seed", range(8))
def test_meters_match_the_enumeration_of_every_start_time(seed):
    shop = random_shop(
        seed,
        jobs=2,
        machines=2,
        operations=1,
        longest=3,
        standby=STANDBY[seed % 4],
        rest=True,
        fractions=False,
        speed_levels=False,
        destination=False,
        intervals=seed < 4,
        transport=seed >= 4,
        fleet=seed >= 4,
        origin=seed >= 4,
        masses=seed >= 4,
    )
    within = prove(shop).value + 2
    values = enumeration.all_values(shop, within)
    for name in ("energy", "carbon", "cost"):
        result = prove(shop, gf.Lexicographic(["makespan", name], {"makespan": within}))
        assert result.value == pytest.approx(min(each[name] for each in values)), name


@pytest.mark.parametrize("seed", range(6))
def test_auto_never_beats_a_proved_optimum(seed):
    shop = random_shop(seed, jobs=3, machines=2, operations=(1, 2), fractions=False, longest=5)
    for name in ("makespan", "tardiness", "energy", "carbon"):
        found = gf.solve(shop, name, max_iterations=20, threads=1).value
        assert prove(shop, name).value <= found + 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_a_search_near_the_start_proves_nothing_by_itself(seed, monkeypatch):
    monkeypatch.setattr(prover, "_MANY_OPERATIONS", 0)
    shop = random_shop(seed, jobs=3, machines=2, operations=(1, 2), rest=False, intervals=True)
    sequence, choice = random_genomes(shop, 1, seed)
    given = gf.Evaluator(shop).decode(sequence[0], choice[0])
    request = Request(
        shop=shop,
        goal="flow_time",
        algorithm=ALONE,
        time_limit=None,
        max_iterations=5000,
        threads=1,
        seed=0,
        starts=(),
        on_progress=None,
    )
    run = Run(request)
    run.offer([given])
    outcome = improve(run, load("cpsat"))
    least = min(each["flow_time"] for each in enumeration.all_values(shop))
    assert (outcome.status, outcome.lower_bound) == ("optimal", pytest.approx(least))


def test_weighted_and_lexicographic_goals_match_enumeration():
    shop = random_shop(5, jobs=3, machines=2, operations=(1, 2), rest=False, releases=True)
    values = enumeration.all_values(shop)
    weighted = gf.Weighted({"flow_time": 0.3, "carbon": 0.7}, {"flow_time": math.pi, "carbon": 0.7})
    least = min(0.3 * each["flow_time"] / math.pi + each["carbon"] for each in values)
    assert prove(shop, weighted).value == pytest.approx(least)

    best = prove(shop, gf.Lexicographic(["total_load", "flow_time"])).best.objectives
    expected = min((each["total_load"], each["flow_time"]) for each in values)
    assert (best["total_load"], best["flow_time"]) == expected


def test_a_goal_out_of_reach_is_missed_by_the_least_possible(instances):
    shop = gf.read(instances / "fekih-4x3.json")
    goal = gf.Lexicographic(["flow_time", "carbon"], {"flow_time": 20})
    result = gf.solve(shop, goal, algorithm=ALONE, max_iterations=5000, threads=1)

    assert (result.status, result.value, result.gap) == ("goal_missed", 27, 0)
    assert result.best.objectives["carbon"] == pytest.approx(1.0206)


def test_the_front_of_fekih_and_hajjis_example_is_exact(instances):
    result = prove(gf.read(instances / "fekih-4x3.json"), gf.Pareto(["flow_time", "carbon"]))
    points = [
        (s.objectives["flow_time"], round(s.objectives["carbon"], 9)) for s in result.schedules
    ]
    assert points == [(27, 1.0206), (28, 0.9828), (29, 0.9612), (31, 0.945)]


def test_it_waits_for_a_cheap_hour_and_no_longer():
    price = gf.Signal([0, 20, 23], [0.3, 0.1, 0.3], period=24)
    shop = gf.Instance(
        [gf.Machine("M", power=10)],
        [job("J", gf.Option("M", 2))],
        time_unit="h",
        energy_price=price,
    )
    best = prove(shop, "cost").best
    assert best.objectives["cost"] == pytest.approx(2 * 10 * 0.1)
    assert best.objectives["makespan"] == 22


def test_each_scenario_may_wait_for_its_own_cheap_hours():
    price = gf.Signal([0, 5, 8, 9], [100, 1, 100, 0], period=10)
    jobs = [job("J", gf.Option("M", (1, 3)))]
    shop = gf.Instance([gf.Machine("M", power=1)], jobs, time_unit="h", energy_price=price)
    best = prove(shop, "cost").best
    assert (best.objectives["cost"], best.operations[0].start) == ((0, 3), (9, 15))


@pytest.mark.parametrize("end", [40, 10**9])
def test_standby_is_not_drawn_in_a_downtime_that_outlasts_many_tariffs(end):
    price = gf.Signal([0, 2], [5, 1], period=4)
    machines = [gf.Machine("A", power=3), gf.Machine("B", idle_power=1, downtime=[(3, end)])]
    jobs = [job("J", gf.Option("A", 2), release=4)]
    shop = gf.Instance(machines, jobs, time_unit="h", energy_price=price, standby="always")
    assert prove(shop, "cost").value == pytest.approx(3 * 2 * 1 + (5 + 5 + 1))


def test_a_proof_outlives_rounding_noise_in_an_earlier_level():
    proved = Stage({"flow_time": 1}, [Cap({"energy": 1}, 0.3)])
    assert proved.covers(Stage({"flow_time": 1}, [Cap({"energy": 1}, 0.1 + 0.2)]))
    assert not proved.covers(Stage({"flow_time": 1}, [Cap({"energy": 1}, 0.300001)]))
    assert not proved.covers(Stage({"flow_time": 1}))
    assert not proved.covers(proved._replace(terms={"makespan": 1}))


def test_times_that_overflow_the_solver_prove_nothing_and_say_so():
    lengths = [10**11 + 7 * n for n in range(9000)]
    jobs = [job(f"J{n}", gf.Option("M", time), due=1) for n, time in enumerate(lengths)]
    shop = gf.Instance([gf.Machine("M")], [job("Late", gf.Option("M", 1), release=10**12), *jobs])
    with pytest.warns(gf.DataWarning, match="CP-SAT refuses the model"):
        result = gf.solve(shop, "tardiness", algorithm=ALONE, max_iterations=1, threads=1)
    assert result.status == "feasible"


def test_steps_that_take_no_time_cannot_save_a_setup_by_forming_a_cycle():
    # Each machine would rather see the other job's last operation first, which is circular.
    machines = [gf.Machine("A", setups={"P": {"Q": 3}}), gf.Machine("B", setups={"Q": {"P": 5}})]
    jobs = [
        job("P", gf.Option("A", 0), gf.Option("B", 0)),
        job("Q", gf.Option("B", 0), gf.Option("A", 0)),
    ]
    assert prove(gf.Instance(machines, jobs), "setup_time").value == 3


def test_a_fleet_may_stay_at_home():
    options = [gf.Option("A", 1), gf.Option("B", 2)]
    transport = gf.Transport({"A": {"B": 5}, "B": {"A": 5}}, vehicles=2)
    jobs = [gf.Job(name, [gf.Operation(options)] * 2) for name in "PQR"]
    result = prove(gf.Instance([gf.Machine("A"), gf.Machine("B")], jobs, transport=transport))
    assert (result.value, result.best.trips) == (4, ())


@pytest.mark.parametrize("unit", [1e-5, 1 / 3, 1e9 + 1])
def test_the_optimum_scales_with_very_fine_and_very_long_times(unit):
    machines = [gf.Machine("M", power=7.3, idle_power=0.9)]
    lengths = {"P": 3, "Q": 1, "R": 2}
    shop = gf.Instance(machines, [job(k, gf.Option("M", v * unit)) for k, v in lengths.items()])
    goal = gf.Weighted({"flow_time": 1, "energy": 1}, {"flow_time": 1, "energy": 1})
    assert prove(shop, goal).value == pytest.approx((10 + 6 * 7.3 / 60) * unit, rel=1e-5)


def test_times_with_endless_decimals_are_proved_on_the_finest_grid():
    first = gf.Option("A", 1 / 3, unclamp=1 / 3)
    jobs = [job(name, first, gf.Option("B", 1 / 3, unclamp=1 / 3)) for name in "PQ"]
    machines = [gf.Machine("A", idle_power=3), gf.Machine("B", idle_power=6)]
    shop = gf.Instance(machines, jobs, time_unit="h")
    assert prove(shop, "energy").value == pytest.approx((3 + 6) * 2 / 3, rel=1e-5)
    assert prove(shop, "flow_time").value == pytest.approx(4 / 3 + 2, rel=1e-5)


@pytest.mark.parametrize("name", ["kacem/k1", "kacem/k2", "fattahi/sfjs10", "fattahi/mfjs03"])
def test_published_optima_are_proved(public_data, name):
    with (public_data / "classic" / "best-known.csv").open(encoding="utf-8") as file:
        known = {shop: upper for shop, _, upper in csv.reader(file)}
    assert prove(gf.read(public_data / "classic" / f"{name}.txt")).value == float(known[name])
