"""Replanning: the past stays, the rest is valid and no worse than the old plan pushed back."""

import random

import msgspec
import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
from shops import random_shop

QUICK = {"max_iterations": 60, "threads": 1}


def job(name, *operations, **fields):
    """Each operation is a mapping from machines to durations."""
    ways = [[gf.Option(machine, time) for machine, time in each.items()] for each in operations]
    return gf.Job(name, [gf.Operation(options) for options in ways], **fields)


def shop_of(*jobs, down=(), **fields):
    machines = [gf.Machine("X", downtime=down), gf.Machine("Y")]
    return gf.Instance(machines, jobs, **fields)


def plan_of(*rows):
    return gf.Schedule(operations=tuple(gf.ScheduledOperation(*row) for row in rows))


def times(result):
    return {(r.job, r.operation): (r.machine, r.start) for r in result.best.operations}


def mid(figure):
    return figure if isinstance(figure, float) else sum(figure) / 2


def low(figure):
    return figure if isinstance(figure, float) else figure[0]


A, B = job("A", {"X": 4}, {"Y": 3}), job("B", {"X": 5, "Y": 6})
OLD = plan_of(("A", 0, 0, "X", 0, 4), ("B", 0, 0, "X", 4, 9), ("A", 1, 0, "Y", 4, 7))


def test_an_operation_caught_by_a_breakdown_is_done_again_in_full():
    new = gf.replan(shop_of(A, B, down=[(6, 20)]), OLD, 6, **QUICK)
    assert times(new) == {("A", 0): ("X", 0), ("A", 1): ("Y", 4), ("B", 0): ("Y", 7)}
    [lost] = new.changes.abandoned
    assert msgspec.structs.astuple(lost) == ("B", 0, "X", 4, 9, "breakdown")
    assert [msgspec.structs.astuple(move) for move in new.changes.moved] == [("B", 0, "X", "Y", 3)]


def test_a_new_job_starts_no_earlier_than_now():
    new = gf.replan(shop_of(A, B, job("C", {"Y": 1})), OLD, 2.5, "flow_time", **QUICK)
    assert times(new)["C", 0] == ("Y", 2.5)
    assert new.changes.added == ("C",)


def test_a_cancelled_job_keeps_its_machine_until_the_started_operation_ends():
    new = gf.replan(shop_of(job("B", {"X": 5})), OLD, 1, **QUICK)
    assert times(new) == {("B", 0): ("X", 4)}
    assert [(work.job, work.reason) for work in new.changes.abandoned] == [("A", "cancelled")]
    again = gf.replan(shop_of(job("B", {"X": 5})), new, 2, **QUICK)
    assert (times(again), again.changes.abandoned) == (times(new), new.changes.abandoned)


def test_a_job_cut_short_keeps_its_started_operations_in_the_schedule():
    new = gf.replan(shop_of(job("A", {"X": 4}), B), OLD, 1, **QUICK)
    assert times(new) == {("A", 0): ("X", 0), ("B", 0): ("Y", 1)}
    assert not new.changes.abandoned


@pytest.mark.parametrize(("weight", "place"), [(0, ("Y", 1)), (0.1, ("Y", 1)), (1, ("X", 4))])
def test_a_move_must_gain_more_than_its_weight_on_change(weight, place):
    # Moving B is a whole change, and shortens the plan from 9 to 7, or by 22%.
    new = gf.replan(shop_of(job("A", {"X": 4}), B), OLD, 1, change_weight=weight, **QUICK)
    assert times(new)["B", 0] == place


@pytest.mark.parametrize(("at", "family", "start"), [(5, "B", 7), (5, "C", 8), (3, "C", 7)])
def test_only_a_planned_setup_can_have_begun(at, family, start):
    machines = [gf.Machine("X", setups={"A": {"B": 3, "C": 3}})]
    old = plan_of(("A", 0, 0, "X", 0, 4), ("B", 0, 0, "X", 7, 8))
    shop = gf.Instance(machines, [job("A", {"X": 4}), job(family, {"X": 1})])
    assert times(gf.replan(shop, old, at, **QUICK))[family, 0] == ("X", start)


ONE_VEHICLE = gf.Transport(
    {a: {b: 10 for b in "DXY" if b != a} for a in "DXY"}, vehicles=1, origin="D"
)


def test_a_vehicle_carries_on_from_where_it_is():
    shop = shop_of(job("A", {"X": 1}), transport=ONE_VEHICLE)
    old = gf.solve(shop, **QUICK)
    new = gf.replan(shop.replace(jobs=[*shop.jobs, job("B", {"Y": 1})]), old, 15, **QUICK)
    # It has stood at X since 10, sets out at 15, and fetches the new job from the origin.
    assert [(trip.job, trip.start) for trip in new.best.trips] == [("A", 0), ("B", 25)]


@pytest.mark.parametrize(("at", "start"), [(4.5, (2, 6)), (3.9, (3.9, 6)), (4, (4, 6))])
def test_an_interval_has_started_by_its_midpoint(at, start):
    shop = shop_of(job("A", {"X": (2, 6)}, {"Y": (1, 2)}))
    old = plan_of(("A", 0, 0, "X", (0, 0), (2, 6)), ("A", 1, 0, "Y", (2, 6), (3, 8)))
    assert times(gf.replan(shop, old, at, **QUICK))["A", 1] == ("Y", start)


def test_actual_starts_replace_the_planned_ones():
    slower = shop_of(job("A", {"X": 7}, {"Y": 3}), job("B", {"X": 5}))
    new = gf.replan(slower, OLD, 6, actual_starts={("A", 0): 1}, **QUICK)
    assert times(new) == {("A", 0): ("X", 1), ("A", 1): ("Y", 8), ("B", 0): ("X", 8)}


def test_a_removed_job_keeps_its_machine_from_its_actual_start():
    new = gf.replan(shop_of(job("B", {"X": 5})), OLD, 4, actual_starts={("A", 0): 3}, **QUICK)
    assert times(new) == {("B", 0): ("X", 7)}
    assert [(work.start, work.end) for work in new.changes.abandoned] == [(3, 7)]


def test_actual_starts_may_show_that_a_vehicle_took_another_order():
    shop = shop_of(job("A", {"X": 50}), job("B", {"Y": 1}), transport=ONE_VEHICLE)
    old = gf.solve(shop, **QUICK)
    assert times(old) == {("A", 0): ("X", 10), ("B", 0): ("Y", 30)}
    new = gf.replan(shop, old, 31, actual_starts={("B", 0): 10, ("A", 0): 30}, **QUICK)
    assert [(trip.job, trip.start) for trip in new.best.trips] == [("B", 0), ("A", 20)]


def test_what_a_replan_cannot_do_gets_a_warning():
    shop = shop_of(job("A", {"X": 50, "Y": 60}), job("B", {"Y": 1}), transport=ONE_VEHICLE)
    old = gf.solve(shop, **QUICK)
    with pytest.warns(gf.DataWarning, match='"A", operation 0 .* waits for the machine'):
        gf.replan(shop_of(*shop.jobs, down=[(12, 99)], transport=ONE_VEHICLE), old, 12, **QUICK)
    with pytest.warns(gf.DataWarning, match='"A" was removed'):
        gf.replan(shop.replace(jobs=shop.jobs[1:]), old, 5, **QUICK)
    with pytest.warns(gf.DataWarning, match="change_weight has no effect"):
        gf.replan(
            shop, old, 5, gf.Lexicographic(["makespan"], {"makespan": 99}), change_weight=1, **QUICK
        )


def test_time_does_not_run_backwards():
    new = gf.replan(shop_of(A, B), OLD, 6, **QUICK)
    with pytest.raises(gf.InputError, match="itself made at 6"):
        gf.replan(shop_of(A, B), new, 2, **QUICK)


@pytest.mark.parametrize(
    ("shop", "at", "message"),
    [
        (gf.Instance([gf.Machine("Y")], [job("B", {"Y": 6})]), 1, '"A", operation 0: .* "X"'),
        (shop_of(job("A", {"Y": 4}, {"Y": 3}), B), 1, '"A", operation 0: .* no longer an option'),
        (shop_of(job("A", {"X": 5}, {"Y": 3}), B), 6, '"A", operation 0: .* another duration'),
        (shop_of(A, replace(B, release=5)), 6, '"B", operation 0: it started at 4, .* before 5'),
        (shop_of(A, B, down=[(1, 2)]), 6, '"A", operation 0: .* downtime of "X"'),
        (shop_of(A, B), -1, "at is -1"),
    ],
)
def test_a_contradiction_of_the_past_is_refused(shop, at, message):
    with pytest.raises(gf.InputError, match=message):
        gf.replan(shop, OLD, at, **QUICK)


@pytest.mark.parametrize(
    ("actual", "message"),
    [
        ({("A", 1): 2}, "operation 0 has not"),
        ({("A", 2): 2}, "count from 0"),
        ({("A", 0): 9}, "after 6"),
        ({("A", 0): 0, ("B", 0): 2}, "could not have started before 4"),
    ],
)
def test_impossible_actual_starts_are_refused(actual, message):
    with pytest.raises(gf.InputError, match=message):
        gf.replan(shop_of(A, B), OLD, 6, actual_starts=actual, **QUICK)


GOALS = ["makespan", "carbon", "cost", gf.Lexicographic(["tardiness", "energy"])]


@pytest.mark.parametrize("seed", range(120))
def test_in_an_unchanged_shop_the_past_stays_and_the_rest_is_no_worse(seed):
    shop, goal = random_shop(seed), GOALS[seed % 4]
    old = gf.solve(shop, goal, max_iterations=seed % 5, threads=1)
    at = round(random.Random(seed).uniform(0, 1.1 * mid(old.best.objectives["makespan"])), 1)
    new = gf.replan(shop, old, at, change_weight=0.2 * (seed % 3 == 0), **QUICK)
    gf.check(shop, new)
    rows, before = ({*each.best.operations, *each.best.trips} for each in (new, old))
    started = {row for row in before if mid(row.start) < at}
    assert started <= rows
    assert all(low(row.start) >= at for row in rows - started)
    if not shop.has_intervals:
        name = goal if isinstance(goal, str) else "tardiness"
        assert new.best.objectives[name] <= old.best.objectives[name] + 1e-6


@pytest.mark.filterwarnings("ignore:.*waits for the machine:gfjsp_fast.DataWarning")
@pytest.mark.parametrize("seed", range(120))
def test_after_a_breakdown_and_a_new_job_all_else_that_started_stays(seed):
    shop, rng = random_shop(seed), random.Random(seed)
    old = gf.solve(shop, max_iterations=5, threads=1)
    at = round(rng.uniform(0, mid(old.best.objectives["makespan"])))
    broken = rng.choice(shop.machines)
    down = replace(broken, downtime=(*broken.downtime, (at, at + 9)))
    machines = [down if machine is broken else machine for machine in shop.machines]
    now = shop.replace(machines=machines, jobs=[replace(shop.jobs[0], name="rush"), *shop.jobs])
    new = gf.replan(now, old, at, GOALS[seed % 4], **QUICK)
    gf.check(now, new)
    lost = {(work.job, work.operation) for work in new.changes.abandoned}
    started = {row for row in old.best.operations if mid(row.start) < at}
    kept = {row for row in started if (row.job, row.operation) not in lost}
    assert kept <= set(new.best.operations)
    assert all(low(row.start) >= at for row in set(new.best.operations) - kept)
    assert {job for job, _ in lost} <= {row.job for row in started if row.machine == broken.name}


def pushed_back(old, window, machine):
    """The makespan of a plain shop's old orders, with nothing earlier than it was."""
    free = {}
    for row in old.best.operations:
        length = row.end - row.start
        start = max(row.start, free.get(row.job, 0), free.get(row.machine, 0))
        if row.machine == machine and start < window[1] and start + length > window[0]:
            start = window[1]
        free[row.job] = free[row.machine] = start + length
    return max(free.values())


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("iterations", [0, 100])
def test_a_replan_is_never_worse_than_shifting_to_the_right(seed, iterations):
    shop = random_shop(seed, jobs=8, machines=4, operations=4, rest=False)
    old = gf.solve(shop, **QUICK)
    at, (first, *others) = old.value // 3, shop.machines
    now = shop.replace(machines=[replace(first, downtime=[(at, at + 12)]), *others])
    new = gf.replan(now, old, at, max_iterations=iterations)
    assert new.value <= pushed_back(old, (at, at + 12), first.name)


@pytest.mark.parametrize(("pick", "machine"), [(None, "Y"), ("fastest", "X"), (2, "Z")])
def test_of_a_front_the_knee_is_in_force_unless_another_is_picked(pick, machine):
    ways = {"X": (1, 10), "Y": (2, 2), "Z": (10, 1)}
    options = [gf.Option(name, time, energy=energy) for name, (time, energy) in ways.items()]
    shop = gf.Instance(list(map(gf.Machine, ways)), [gf.Job("A", [gf.Operation(options)])])
    plans = tuple(gf.Evaluator(shop).decode([0], [option]) for option in range(3))
    front = gf.Result(goal=gf.Pareto(["makespan", "energy"]), schedules=plans)
    assert gf.replan(shop, front, 0.5, pick=pick, **QUICK).best.operations[0].machine == machine


def test_the_command_lists_what_moved_and_stores_it(gfjsp, tmp_path):
    gf.write(shop_of(A, B, down=[(6, 20)], start_time="2026-03-02T06:00"), tmp_path / "now.json")
    gf.Result(schedules=(OLD,)).write(tmp_path / "old.json")
    (tmp_path / "seen.csv").write_text("Job;Operation;Start\nA;0;0\nA;1;4,5\nB;0;\n")
    asked = "replan", "now.json", "old.json", "--max-iterations=60", "--out=new.json"
    shown = gfjsp(*asked, "--at", "2026-03-02 06:06").stdout
    assert "B, operation 0: X to Y, 3 min later" in shown
    assert "caught by downtime, done again" in shown
    assert gf.Result.read(tmp_path / "new.json").changes.at == 6
    gfjsp(*asked, "--at=6", "--actual=seen.csv")
    assert times(gf.Result.read(tmp_path / "new.json"))["B", 0] == ("Y", 7.5)
    assert '"2026-03-02 06:06:00"' in gfjsp(*asked, "--at=06:06:00", status=2).stderr
    (tmp_path / "seen.csv").write_text(
        "job,operation,start,actual start\nA,0,0,0\nA,1,4,5\nB,0,4,\n"
    )
    gfjsp(*asked, "--at=6", "--actual=seen.csv")
    assert times(gf.Result.read(tmp_path / "new.json"))["A", 1] == ("Y", 5)
    assert '--at, "noon" is not' in gfjsp(*asked, "--at=noon", status=2).stderr


def test_a_failed_run_leaves_the_old_result_file(gfjsp, tmp_path):
    gf.write(gf.Instance([gf.Machine("Y")], [job("B", {"Y": 6})]), tmp_path / "now.json")
    gf.Result(schedules=(OLD,)).write(tmp_path / "old.json")
    before = (tmp_path / "old.json").read_bytes()
    refused = gfjsp("replan", "now.json", "old.json", "--at=1", "--out=old.json", status=2)
    assert 'job "A", operation 0' in refused.stderr
    assert (tmp_path / "old.json").read_bytes() == before
