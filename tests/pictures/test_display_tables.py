"""The tables behind the pictures, against the core's accounts and against arithmetic."""

from itertools import pairwise

import numpy as np
import pytest
from pictured import random_case, small_schedule, small_shop, speeds_front

import gfjsp_fast as gf
from gfjsp_fast._display import front, power, shares, words
from gfjsp_fast._display.clock import Clock
from gfjsp_fast._display.floor import HIGH, Floor
from gfjsp_fast._display.lanes import Lanes, job_tags
from gfjsp_fast._instance import HOURS
from gfjsp_fast._pick import marks
from gfjsp_fast._schedule import midpoint, pair


def close(value):
    return pytest.approx(value, rel=1e-7, abs=1e-9)


@pytest.fixture(scope="module")
def floors():
    cases = [random_case(seed) for seed in range(250)]
    cases += [random_case(seed, rest=True) for seed in range(50)]
    return [Floor(*case) for case in cases]


def assert_integrates(floor, side):
    curve = power.power_curve(floor, side)
    hours = np.diff(curve.edges) * HOURS[floor.shop.time_unit]
    for source, booked in floor.schedule.breakdown["energy"].by_source.items():
        energy = curve.sources.get(source, 0 * hours) @ hours
        energy += sum(kwh for _, kwh in curve.bursts) if source == "processing" else 0
        assert energy == close(pair(booked)[side]), (floor.shop.name, source, side)
    return curve


def test_the_power_of_each_source_integrates_to_the_cores_energy(floors):
    curves = [assert_integrates(floor, side) for floor in floors for side in floor.sides]
    assert any(curve.bursts for curve in curves)
    assert {floor.shop.standby for floor in floors if floor.shop.has_intervals} == {
        *("first_to_last", "zero_to_last", "always", "setup_and_transport")
    }


def test_a_power_curve_that_is_averaged_keeps_its_energy():
    floor = Floor(*random_case(1, jobs=150, machines=8, operations=6, rest=True))
    assert all(assert_integrates(floor, side).averaged for side in floor.sides)


def test_power_times_price_integrates_to_the_cores_cost_so_each_draw_is_at_its_time(floors):
    for floor in floors:
        costs = []
        for side in floor.sides:
            curve = power.power_curve(floor, side)
            price = power.signal_curve(floor.shop, "price", curve.edges[-1] + 1)
            cost = curve.total @ np.diff(price.area_until(curve.edges))
            steps = np.searchsorted(price.edges, [time + 1e-9 for time, _ in curve.bursts]) - 1
            bursts = price.values[steps] @ [kwh for _, kwh in curve.bursts]
            costs.append(cost * HOURS[floor.shop.time_unit] + bursts)
        total = np.mean(costs) + shares.machine_time_cost(floor)
        assert total == close(midpoint(floor.schedule.objectives["cost"])), floor.shop.name


def test_a_signal_with_too_many_steps_to_draw_is_averaged():
    shop = small_shop(energy_price=gf.Signal([0, 1], [1, 5], period=4))
    assert power.signal_curve(shop, "price", 4 * 600 * 1000).values == close([4] * 600)


def test_completions_and_late_jobs_agree_with_the_cores_objectives(floors):
    for floor in floors:
        values = {name: pair(value)[HIGH] for name, value in floor.schedule.objectives.items()}
        jobs, late = floor.shop.jobs, floor.lateness
        assert floor.makespan == close(pair(floor.schedule.objectives["makespan"]))
        flow = sum(done[HIGH] for done in floor.completions) - sum(job.release for job in jobs)
        assert flow == close(values["flow_time"])
        assert len(late) == values["tardy_jobs"]
        assert sum(jobs[k].weight * by[HIGH] for k, by in late.items()) == close(
            values["tardiness"]
        )


def test_bars_never_overlap_in_a_lane_and_add_up_to_the_cores_load_and_setups(floors):
    for floor in floors:
        lanes = Lanes(floor)
        for side in floor.sides:
            bars = [b for b in lanes.bars if b.side in (None, side) and b.kind != "overdue"]
            bars = [bar for bar in bars if bar.end - bar.start > 1e-9]
            for a, b in pairwise(sorted(bars, key=lambda bar: (bar.lane, bar.start))):
                assert a.lane != b.lane or a.end <= b.start + 1e-6, (floor.shop.name, a, b)
            for kind, name in (("processing", "total_load"), ("setup", "setup_time")):
                length = sum(bar.end - bar.start for bar in bars if bar.kind == kind)
                assert length == close(pair(floor.schedule.objectives[name])[side])


def test_each_machines_shares_add_up_to_the_makespan(floors):
    for floor in (floor for floor in floors if floor.makespan[HIGH]):
        totals = np.sum(list(shares.utilization(floor).values()), axis=0)
        assert totals == close([100] * len(floor.shop.machines))


def test_the_bars_of_a_schedule_worked_out_by_hand():
    lanes = Lanes(Floor(small_shop(), small_schedule()))
    assert lanes.names == ["Lathe", "Mill", "Vehicle 0"]
    assert sorted((bar.lane, bar.start, bar.end, bar.kind) for bar in lanes.bars) == [
        (0, 0.5, 1, "clamping"),
        (0, 1, 3, "processing"),
        (0, 3, 3.5, "clamping"),
        (0, 3.5, 4.5, "setup"),
        (0, 4.5, 5.5, "processing"),
        (1, 0.5, 2, "downtime"),
        (1, 4, 7, "processing"),
        (1, 6, 7, "overdue"),
        (2, 0, 0.5, "trip"),
        (2, 0.5, 1, "empty run"),
        (2, 1, 1.5, "trip"),
        (2, 3.5, 4, "trip"),
        (2, 4, 5, "empty run"),
    ]


def test_parts_beyond_the_room_for_them_are_summed_in_one_row():
    _, schedule = random_case(2, jobs=12)
    parts = shares.parts(schedule, "energy", "job", 5)
    assert len(parts) == 5
    assert parts[-1][0].endswith(" others")
    assert sum(midpoint(part) for _, part in parts) == close(schedule.midpoints()["energy"])


def test_a_fronts_schedules_are_marked_and_a_sample_keeps_the_marked_ones():
    _, result = speeds_front()
    assert marks(result) == {0: ["fastest"], 4: ["cleanest"], 3: ["cheapest"], 1: ["knee"]}
    assert front.sample(result, 2) == [0, 1, 3, 4]


def test_the_marks_of_neighbouring_points_are_lifted_off_each_other():
    marked = {0: ["fastest"], 1: ["knee"], 2: ["cleanest", "cheapest"]}
    assert front.lifts(marked, [[0, 99, 100], [50, 1, 0]]) == {0: 0, 1: 2, 2: 0}


@pytest.mark.parametrize(
    ("names", "tags"),
    [
        (["A", "Shaft"], ["A", "Shaft"]),
        (["Order 7", "Order 12"], ["7", "12"]),
        (["Hub 1", "Hub 2", "Flange 1"], ["H1", "H2", "F1"]),
        (["Rush order", "Order 12"], ["#1", "#2"]),
        (["Order 1000001", "Order 2000002"], ["#1", "#2"]),
    ],
)
def test_a_short_bar_shows_the_number_in_its_jobs_name_if_that_is_clear(names, tags):
    jobs = [gf.Job(name, [gf.Operation([gf.Option("M", 1)])]) for name in names]
    shop = gf.Instance([gf.Machine("M")], jobs)
    schedule = gf.Evaluator(shop).decode(range(len(jobs)), [0] * len(jobs))
    assert job_tags(Floor(shop, schedule)) == tags


def test_clock_ticks_fall_on_round_times_whenever_the_shop_starts():
    clock = Clock("min", "2026-03-02T22:50+01:00", 300)
    assert list(map(clock.cell, clock.ticks(0, 200, 4))) == [
        *("Mon 2 Mar 23:00", "Tue 3 Mar 00:00", "Tue 3 Mar 01:00", "Tue 3 Mar 02:00")
    ]
    assert clock.axis_title == "Clock time (UTC+01:00)"
    assert clock.text((0.5, 20)) == "Mon 2 Mar 22:50:30 to 23:10"


def test_times_beyond_the_calendar_are_plain_numbers():
    assert Clock("h", "2026-03-02T06:00", 1e9).text(1e9) == "1,000,000,000 h"
    assert Clock("h", "2026-03-02T06:00", 10).cell(1e12) == "1,000,000,000,000 h"


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (2150, "2150"), (0.1 + 0.2, "0.3"), (-1234567.8, "-1,234,568"), (2e-7, "0.0000002")],
)
def test_numbers_have_no_exponent_or_rounding_noise(value, text):
    assert words.number(value) == text
