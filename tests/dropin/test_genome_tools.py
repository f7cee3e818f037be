"""What the evaluator offers beside values."""

from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy.stats import chisquare

import gfjsp_fast as gf
import reference
from shops import random_genomes, random_shop

DECODERS = ("append", "insert")
NAMES = ["makespan", "flow_time", "carbon"]


def machine_orders(schedule):
    orders = defaultdict(list)
    for row in schedule.operations:
        orders[row.machine].append((row.job, row.operation, row.option))
    return orders


def starts_in_job_order(shop, schedule):
    starts = {(row.job, row.operation): row.start for row in schedule.operations}
    return [starts[job.name, step] for job in shop.jobs for step in range(len(job.operations))]


def test_random_genomes_are_spread_evenly_over_all_valid_ones():
    either = gf.Operation([gf.Option("M", 1), gf.Option("N", 2)])
    jobs = [gf.Job("A", [either, either]), gf.Job("B", [either])]
    evaluator = gf.Evaluator(gf.Instance([gf.Machine("M"), gf.Machine("N")], jobs))
    counts = Counter(map(tuple, np.hstack(evaluator.random_genomes(4800, seed=0)).tolist()))
    assert {genome[:3] for genome in counts} == {(0, 0, 1), (0, 1, 0), (1, 0, 0)}
    assert len(counts) == 3 * 2**3
    assert chisquare(list(counts.values())).pvalue > 0.001


def test_random_genomes_follow_their_seed_and_not_the_threads():
    shop = random_shop(1, jobs=12, operations=5)
    one, three = (gf.Evaluator(shop, threads=count) for count in (1, 3))
    assert np.array_equal(one.random_genomes(8000, seed=4), three.random_genomes(8000, seed=4))
    generator = np.random.default_rng(4)
    first, second = one.random_genomes(2, seed=generator), one.random_genomes(2, seed=generator)
    assert np.array_equal(first, one.random_genomes(2, seed=4))
    assert not np.array_equal(first, second)


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("seed", range(12))
def test_bounds_and_start_times_are_those_of_the_reference(seed, decoder):
    shop = random_shop(seed, intervals=seed % 2 == 0)
    evaluator, genomes = gf.Evaluator(shop, NAMES, decoder=decoder), random_genomes(shop, 2, seed)
    bounds, starts = evaluator.evaluate_bounds(*genomes), evaluator.start_times(*genomes)
    for row, genome in enumerate(zip(*genomes, strict=True)):
        wanted = starts_in_job_order(shop, reference.decode(shop, *genome, decoder))
        np.testing.assert_allclose(starts[row], wanted, strict=True)
        checked = evaluator.decode(*genome).objectives
        np.testing.assert_allclose(bounds[row], [np.broadcast_to(checked[n], 2) for n in NAMES])


def test_bounds_are_ordered_where_the_low_scenario_uses_more_energy():
    # The machine is on from 0 to 10 in both scenarios, and draws more in standby than at work.
    machine = gf.Machine("M", power=1, idle_power=3)
    job = gf.Job("A", [gf.Operation([gf.Option("M", (4, 10))])])
    evaluator = gf.Evaluator(gf.Instance([machine], [job], time_unit="h"), ["makespan", "energy"])
    np.testing.assert_allclose(evaluator.evaluate_bounds([0], [0]), [[4, 10], [10, 4 + 6 * 3]])


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("seed", range(25))
def test_without_a_fleet_an_encoded_schedule_appends_to_itself(seed, decoder):
    shop = random_shop(seed, fleet=False)
    (sequence,), (choice,) = random_genomes(shop, 1, seed)
    schedule = reference.decode(shop, sequence, choice, decoder)
    again = gf.Evaluator(shop).decode(*gf.Evaluator(shop).encode(schedule))
    assert set(again.operations) == set(schedule.operations)
    assert machine_orders(again) == machine_orders(schedule)


def test_with_a_fleet_on_a_track_an_appended_schedule_is_found_again():
    for seed in range(40):
        shop = random_shop(seed, jobs=6, fleet=True, zero_times=False)
        places = list(enumerate(shop.transport.times))
        track = {a: {b: abs(i - j) for j, b in places} for i, a in places}
        ends = {"origin": shop.transport.origin, "destination": shop.transport.destination}
        shop = shop.replace(transport=gf.Transport(track, vehicles=1 + seed % 3, **ends))
        evaluator = gf.Evaluator(shop)
        (sequence,), (choice,) = random_genomes(shop, 1, seed)
        schedule = evaluator.decode(sequence, choice)
        again = evaluator.decode(*evaluator.encode(schedule))
        assert set(again.operations + again.trips) == set(schedule.operations + schedule.trips)


@pytest.mark.parametrize("seed", range(10))
def test_encoding_a_solved_schedule_keeps_its_options_and_machine_orders(seed):
    shop = random_shop(seed, fleet=seed % 2 == 0)
    best, evaluator = gf.solve(shop, "cost", max_iterations=1, threads=1).best, gf.Evaluator(shop)
    assert machine_orders(evaluator.decode(*evaluator.encode(best))) == machine_orders(best)


def test_only_a_valid_schedule_is_encoded():
    shop = random_shop(0)
    evaluator = gf.Evaluator(shop)
    rows = evaluator.decode(*(genes[0] for genes in random_genomes(shop, 1))).operations
    with pytest.raises(gf.ScheduleError):
        evaluator.encode(gf.Schedule(operations=rows[1:]))
    with pytest.raises(gf.InputError, match=r"result\.best, not tuple"):
        evaluator.encode(rows)


def test_keys_and_genomes_convert_both_ways():
    shop = random_shop(2, jobs=9)
    evaluator, genomes = gf.Evaluator(shop), random_genomes(shop, 5)
    keys = evaluator.to_keys(*genomes)
    assert np.array_equal(evaluator.from_keys(keys), genomes)
    assert np.array_equal(reference.genes(shop, keys[3]), [genomes[0][3], genomes[1][3]])


def test_keys_outside_the_unit_range_are_clipped():
    shop = random_shop(2, jobs=9)
    keys = np.random.default_rng(0).normal(0.5, 1, 2 * shop.operation_count)
    keys[[0, 1, 2, -1, -2]] = np.inf, 0.0, -0.0, np.inf, -np.inf
    wanted = reference.genes(shop, keys.clip(0, 1))
    assert np.array_equal(gf.Evaluator(shop).from_keys(keys), wanted)


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("seed", range(20))
def test_improving_makes_no_objective_of_any_row_worse(seed, decoder):
    shop = random_shop(seed, jobs=5, operations=3, machines=3)
    names = [["makespan"], ["cost"], NAMES, gf.OBJECTIVES[:-1]][seed % 4]
    evaluator, genomes = gf.Evaluator(shop, names, decoder=decoder), random_genomes(shop, 12, seed)
    before = evaluator.evaluate(*genomes)
    after = evaluator.evaluate(*evaluator.improve(*genomes, seed=seed))
    assert (after <= before + 1e-9 * abs(before)).all()
    assert after.sum() < before.sum()
    assert np.array_equal(genomes, random_genomes(shop, 12, seed))


def test_improving_for_one_goal_may_give_up_another_objective():
    options = [gf.Option("M", 1, energy=9), gf.Option("N", 5, energy=1)]
    shop = gf.Instance([gf.Machine("M"), gf.Machine("N")], [gf.Job("A", [gf.Operation(options)])])
    evaluator = gf.Evaluator(shop, ["makespan", "energy"])
    assert evaluator.improve([0], [0], seed=0)[1] == [0]
    assert evaluator.improve([0], [0], goal="energy", seed=0)[1] == [1]
    mostly_time = gf.Weighted({"makespan": 100, "energy": 1})
    assert evaluator.improve([0], [1], goal=mostly_time, seed=0)[1] == [0]
    with pytest.raises(gf.InputError, match="names cost, but this evaluator has only"):
        evaluator.improve([0], [0], goal="cost")


@pytest.mark.parametrize("rest", [False, True])
def test_improving_follows_its_seed_and_not_the_threads(rest):
    shop = random_shop(3, jobs=8, operations=4, rest=rest)
    genomes = random_genomes(shop, 100)
    one, three = (gf.Evaluator(shop, ["cost"], threads=count) for count in (1, 3))
    assert np.array_equal(one.improve(*genomes, seed=1), three.improve(*genomes, seed=1))
    assert not np.array_equal(one.improve(*genomes, seed=1), one.improve(*genomes, seed=2))
