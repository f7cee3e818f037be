"""Objectives and breakdowns, against arithmetic and against the plain reference."""

import random

import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
import reference
from gfjsp_fast._check import assess
from gfjsp_fast._schedule import Breakdown
from shops import random_genomes, random_shop


def job(name, *options, **fields):
    return gf.Job(name, [gf.Operation([option]) for option in options], **fields)


def run(machines, jobs, sequence=None, **fields):
    """The schedule of a shop in hours, by default one job after the other."""
    shop = gf.Instance(machines, jobs, **{"time_unit": "h"} | fields)
    sequence = sequence or [number for number, each in enumerate(jobs) for _ in each.operations]
    return gf.Evaluator(shop).decode(sequence, [0] * len(sequence))


def spans(rows):
    return [(row.start, row.end) for row in rows]


def test_all_eleven_objectives_of_a_small_shop():
    machines = [
        gf.Machine("M", power=10, cost_per_hour=3, setups={"A": {"B": 1}}),
        gf.Machine("N", power=4, idle_power=1, emission_factor=0.1),
    ]
    jobs = [
        job("A", gf.Option("M", 2), gf.Option("N", 1, power=6), release=1, due=3, weight=2),
        job("B", gf.Option("M", 3, energy=7), gf.Option("N", 2), due=5),
    ]
    schedule = run(machines, jobs, emission_factor=0.5, energy_price=0.2, auxiliary_power=2)
    # M runs A from 1 to 3, and B from 4 to 7. N runs A from 3 to 4, and B from 7 to 9.
    on_m, on_n, auxiliary = 10 * 2 + 7, 6 * 1 + 4 * 2 + 1 * 3, 2 * 9
    assert schedule.objectives == pytest.approx(
        {
            "makespan": 9,
            "flow_time": (4 - 1) + 9,
            "tardiness": 2 * 1 + 4,
            "max_tardiness": 4,
            "tardy_jobs": 2,
            "energy": on_m + on_n + auxiliary,
            "carbon": 0.5 * (on_m + auxiliary) + 0.1 * on_n,
            "cost": 0.2 * (on_m + on_n + auxiliary) + 3 * 5,
            "total_load": 8,
            "max_load": 5,
            "setup_time": 1,
        }
    )
    assert schedule.breakdown["energy"] == Breakdown(
        by_source={"processing": 41, "standby": 3, "transport": 0, "auxiliary": auxiliary},
        by_machine={"M": on_m, "N": on_n, "shared": auxiliary},
        by_job={"A": 20 + 6, "B": 7 + 8, "shared": 3 + auxiliary},
    )


@pytest.mark.parametrize(
    ("standby", "hours"),
    [
        ("first_to_last", {"M": 1 + 1, "N": 0, "Spare": 0}),
        ("zero_to_last", {"M": 2 + 1 + 1, "N": 9 - 1, "Spare": 10}),
        ("always", {"M": 15 - 2, "N": 15 - 1 - 1, "Spare": 15}),
        ("setup_and_transport", {"M": 2, "N": 3, "Spare": 0}),
    ],
)
def test_each_standby_policy_counts_its_own_hours(standby, hours):
    machines = [
        gf.Machine("M", idle_power=1, initial_family="old", setups={"old": {"A": 2}}),
        gf.Machine("N", idle_power=1, downtime=[(0, 1)]),
        gf.Machine("Spare", idle_power=1),
    ]
    # M sets up until 2 and holds the job until 6. N runs it from 9 to 10. It is delivered at 15.
    only = job("A", gf.Option("M", 2, clamp=1, unclamp=1), gf.Option("N", 1))
    transport = gf.Transport({"M": {"N": 3}, "N": {"Out": 5}}, destination="Out")
    schedule = run(machines, [only], standby=standby, transport=transport)
    assert schedule.breakdown["energy"].by_machine == hours | {"shared": 0}


def test_a_job_stays_clamped_between_its_own_consecutive_operations():
    option, machine = gf.Option("M", 3, clamp=1, unclamp=2), gf.Machine("M", downtime=[(5, 6)])
    jobs = [job("A", option, option), job("B", gf.Option("M", 0))]
    assert spans(run([machine], jobs).operations) == [(1, 4), (6, 9), (11, 11)]
    interrupted = run([machine], jobs, [0, 1, 0])
    assert spans(interrupted.operations) == [(7, 10), (12, 12), (13, 16)]


def test_a_setup_runs_before_its_job_arrives_and_also_within_a_family():
    machine = gf.Machine("M", initial_family="f", setups={"f": {"f": 2}})
    jobs = [job(name, gf.Option("M", 1), family="f", release=5) for name in "AB"]
    schedule = run([machine], jobs)
    assert spans(schedule.operations) == [(5, 6), (8, 9)]
    assert schedule.objectives["setup_time"] == 4


def test_a_vehicle_drives_empty_to_each_pick_up_and_home_after_the_makespan():
    times = {"In": {"M": 2, "Out": 9}, "M": {"In": 9, "Out": 3}}
    empty = {"In": {"M": 1}, "M": {"In": 1}, "Out": {"In": 4, "M": 9}}
    transport = gf.Transport(times, empty, 1, "In", "Out", 0, 1, vehicle_mass=100, efficiency=0.5)
    cut = gf.Operation([gf.Option("M", 1)], mass_loss=30)
    jobs = [gf.Job(name, [cut], mass=50) for name in "AB"]
    schedule = run([gf.Machine("M")], jobs, transport=transport)
    assert spans(schedule.trips) == [(0, 2), (3, 6), (10, 12), (13, 16)]
    assert schedule.objectives["makespan"] == 16
    loaded = 2 * 150 / 50 + 3 * 120 / 50
    wanted = {"A": loaded, "B": loaded, "shared": 4 + 4}
    assert schedule.breakdown["energy"].by_job == pytest.approx(wanted)


@pytest.mark.parametrize(("period", "cost"), [(None, 1 * 5 - 6 * 1), (3, (1 + 2 + 2) * 5 - 2 * 1)])
def test_a_draw_meets_each_step_of_a_signal_for_as_long_as_it_lasts(period, cost):
    price = gf.Signal([0, 2], [5, -1], period)
    jobs = [job("A", gf.Option("M", 7), release=1)]
    assert run([gf.Machine("M", power=1)], jobs, energy_price=price).objectives["cost"] == cost


@pytest.mark.parametrize(("release", "price"), [(0, 5), (0.1, -1), (0.3, 5), (0.7, -1), (2.1, 5)])
def test_the_energy_of_an_instant_is_priced_at_its_start(release, price):
    signal = gf.Signal([0, 0.1], [5, -1], period=0.3)
    jobs = [job("A", gf.Option("M", 0, energy=2), release=release)]
    assert run([gf.Machine("M")], jobs, energy_price=signal).objectives["cost"] == 2 * price


@pytest.mark.parametrize(("unit", "hours"), [("s", 0.025), ("min", 1.5), ("h", 90)])
def test_power_and_materials_count_by_the_hour_in_any_time_unit(unit, hours):
    machine = gf.Machine("M", power=4, materials_per_hour={"oil": 2})
    cut = gf.Operation([gf.Option("M", 90, materials={"chips": 1})], materials={"chips": 4})
    factors = {"oil": 3, "chips": 0.5}
    schedule = run([machine], [gf.Job("A", [cut])], time_unit=unit, materials=factors)
    assert schedule.objectives["energy"] == pytest.approx(4 * hours)
    sources = schedule.breakdown["carbon"].by_source
    assert (sources["oil"], sources["chips"]) == pytest.approx((2 * hours * 3, 5 * 0.5))


def test_the_low_scenario_can_use_more_energy():
    machine = gf.Machine("M", power=1, idle_power=3)
    schedule = run([machine], [job("A", gf.Option("M", (2, 6)))])
    assert schedule.objectives["energy"] == (6, 2 + 3 * 4)
    assert schedule.breakdown["energy"].by_machine["M"] == (2 + 3 * 4, 6)
    assert schedule.midpoints()["energy"] == 10


def test_a_job_that_ends_on_a_fractional_due_date_is_not_late():
    schedule = run([gf.Machine("M")], [job("A", gf.Option("M", 0.1), gf.Option("M", 0.2), due=0.3)])
    assert schedule.objectives["makespan"] == 0.3
    assert schedule.objectives["tardy_jobs"] == schedule.objectives["tardiness"] == 0


def test_a_machine_named_shared_keeps_its_own_row():
    jobs = [job("A", gf.Option("shared", 1))]
    schedule = run([gf.Machine("shared", power=2)], jobs, auxiliary_power=5)
    assert schedule.breakdown["energy"].by_machine == {"shared": 2, "shared*": 5}


def with_waits(shop, seed):
    """A schedule in which steps wait on purpose, some until times off the shop's tick grid."""
    rng, routing = random.Random(seed), reference.Routing(shop, random_genomes(shop, 1, seed)[1][0])
    chains, order = [list(chain) for chain in routing.chains], []
    while any(chains):
        order.append(rng.choice([chain for chain in chains if chain]).pop(0))
    waits = {step: [reference.exact(rng.randrange(400) / 8)] * 2 for step in order[::2]}
    return reference.schedule_of(routing, *reference.timetable(routing, order, None, waits)[:2])


@pytest.mark.parametrize("seed", range(200, 280))
def test_check_finds_the_objectives_and_breakdowns_of_the_reference(seed):
    shop = random_shop(seed, rest=True if seed % 5 == 0 else None)
    schedule = with_waits(shop, seed)
    books, found = reference.scenarios(shop, schedule), assess(shop, schedule)

    def both(figure):
        return list(figure) if shop.has_intervals else [figure] * 2

    values = {name: sorted(float(each.values[name]) for each in books) for name in gf.OBJECTIVES}
    for name, figure in found.objectives.items():
        assert both(figure) == pytest.approx(values[name], rel=1e-9, abs=1e-9), name
    for meter in reference.METERS:
        for way in ("by_source", "by_machine", "by_job"):
            rows = {row: both(part) for row, part in getattr(found.breakdown[meter], way).items()}
            for row, part in rows.items():
                assert part == pytest.approx([b.parts[meter, way, row] for b in books], abs=1e-9)
            totals = sorted(map(sum, zip(*rows.values(), strict=True)))
            assert totals == pytest.approx(values[meter], abs=1e-9)
    gf.check(shop, replace(schedule, objectives={name: tuple(v) for name, v in values.items()}))
