"""For each rule of the model, a schedule that breaks it."""

import math

import pytest
from msgspec.structs import replace

import gfjsp_fast as gf
from gfjsp_fast import Job, Machine, Operation, Option, ScheduledOperation
from gfjsp_fast._schedule import Breakdown

PLACES = ("In", "M", "N", "Out")
SHOP = gf.Instance(
    [
        Machine("M", power=60, initial_family="B", setups={"B": {"A": 2}, "A": {"B": 3}}),
        Machine("N", downtime=[(30, 32), (0, 2)], setups={"B": {"B": 1}}),
    ],
    [
        Job("A", [Operation([Option("M", 4, clamp=1, unclamp=1), Option("N", 9)])], release=1),
        Job(
            "B",
            [
                Operation([Option("M", 2)]),
                Operation([Option("N", 3, clamp=1, unclamp=5)]),
                Operation([Option("N", 2, clamp=5, unclamp=1)]),
            ],
        ),
    ],
    transport=gf.Transport(
        {a: dict.fromkeys(PLACES, 2) for a in PLACES},
        {a: dict.fromkeys(PLACES, 1) for a in PLACES},
        vehicles=2,
        origin="In",
        destination="Out",
    ),
)


def trip(job, operation, source, target, vehicle, start):
    ends = {"source": source, "target": target, "start": start, "end": start + 2}
    return gf.Trip(job=job, operation=operation, vehicle=vehicle, **ends)


VALID = gf.Schedule(
    operations=(
        ScheduledOperation("A", 0, 0, "M", 4, 8),
        ScheduledOperation("B", 0, 0, "M", 12, 14),
        ScheduledOperation("B", 1, 0, "N", 17, 20),
        ScheduledOperation("B", 2, 0, "N", 21, 23),
    ),
    trips=(
        trip("A", 0, "In", "M", 0, 1),
        trip("B", 0, "In", "M", 0, 4),
        trip("A", 1, "M", "Out", 1, 9),
        trip("B", 1, "M", "N", 0, 14),
        trip("B", 3, "N", "Out", 0, 40),
    ),
)


def edited(field, number, **changes):
    rows = list(getattr(VALID, field))
    rows[number] = replace(rows[number], **changes)
    return replace(VALID, **{field: tuple(rows)})


def moved(field, number, by):
    row = getattr(VALID, field)[number]
    return edited(field, number, start=row.start + by, end=row.end + by)


def listed(field, *numbers):
    return replace(VALID, **{field: tuple(getattr(VALID, field)[number] for number in numbers)})


BROKEN = {
    "missing operation": (listed("operations", 0, 1, 2), '2 of job "B" is not scheduled'),
    "repeated operation": (listed("operations", 0, 0, 1, 2, 3), '"A" is listed twice'),
    "unknown job": (edited("operations", 0, job="C"), 'no job "C"'),
    "unknown operation": (edited("operations", 0, operation=1), '"A" has no operation 1'),
    "negative operation": (edited("operations", 0, operation=-1), "no operation -1"),
    "unknown option": (edited("operations", 0, option=2), "no option 2"),
    "machine of another option": (edited("operations", 0, machine="N"), 'runs on "M"'),
    "too short": (edited("operations", 0, end=7.999), "its duration is 4"),
    "too long": (edited("operations", 3, end=24), "its duration is 2"),
    "no time": (edited("operations", 0, start=math.nan), "not finite"),
    "endless": (moved("trips", 4, math.inf), "not finite"),
    "overlap": (moved("operations", 1, -5), 'machine "M" .* not free until 9'),
    "no room for the setup": (moved("operations", 1, -0.5), "setup of 3 .* not free until 9"),
    "no room for the first setup": (moved("operations", 0, -1.5), "setup of 2 .* until 0"),
    "no setup within a family": (moved("operations", 3, -1), "setup of 1 .* until 20"),
    "rows out of order": (listed("operations", 1, 0, 2, 3), "not free until 14"),
    "processing in downtime": (moved("operations", 3, 9), "downtime from 30 to 32"),
    "unclamp in downtime": (moved("operations", 3, 7), "downtime from 30 to 32"),
    "setup in downtime": (moved("operations", 3, 11), "downtime from 30 to 32"),
    "clamp before arrival": (moved("operations", 2, -0.5), "before the job arrives at 16"),
    "trip before release": (moved("trips", 0, -1), "before the job is released at 1"),
    "trip before unclamp": (moved("trips", 2, -1), "leaves at 8, before .* at 9"),
    "missing trip": (listed("trips", 0, 1, 2, 4), 'from "M" to "N" is missing'),
    "missing delivery": (listed("trips", 0, 1, 2, 3), 'from "N" to "Out" is missing'),
    "repeated trip": (listed("trips", 0, 1, 2, 3, 4, 4), "listed twice"),
    "trip on the spot": (
        replace(VALID, trips=(*VALID.trips, trip("B", 2, "N", "N", 1, 20))),
        "does not change place",
    ),
    "trip to no operation": (edited("trips", 4, operation=4), "names operation 4"),
    "trip from elsewhere": (edited("trips", 3, source="In"), 'must go from "M" to "N"'),
    "trip too quick": (edited("trips", 3, end=15), "the travel time is 2"),
    "no time for the empty run": (moved("trips", 1, -1), "vehicle 0 cannot be there until 4"),
    "two jobs on board": (moved("trips", 1, -3), "vehicle 0 cannot be there"),
    "trips out of order": (listed("trips", 1, 0, 2, 3, 4), "vehicle 0 cannot be there"),
    "vehicle beyond the fleet": (edited("trips", 0, vehicle=2), "a vehicle from 0 to 1"),
    "no vehicle": (edited("trips", 0, vehicle=None), "a vehicle from 0 to 1"),
    "makespan without delivery": (
        replace(VALID, objectives={"makespan": 24}),
        "makespan is reported as 24 but is 42",
    ),
    "wrong energy": (replace(VALID, objectives={"energy": 6.001}), "energy is reported as 6.001"),
    "energy that is no number": (replace(VALID, objectives={"energy": math.nan}), "energy is"),
    "unknown objective": (replace(VALID, objectives={"makespn": 42}), 'Did you mean "makespan"'),
    "wrong part": (
        replace(VALID, breakdown={"energy": Breakdown({"processing": 6}, {"N": 6}, {})}),
        'energy of machine "M" is reported as 0 but is 6',
    ),
}


def test_the_unbroken_schedule_passes_with_any_of_its_objectives():
    gf.check(SHOP, replace(VALID, objectives={"makespan": 42, "energy": 6, "setup_time": 6}))


def test_a_block_may_touch_downtime_on_either_side():
    gf.check(SHOP, replace(moved("operations", 3, 6), objectives={"makespan": 42}))
    gf.check(SHOP, replace(moved("operations", 3, 12), objectives={"makespan": 42}))


@pytest.mark.parametrize("fault", BROKEN)
def test_a_broken_schedule_is_rejected_with_the_rule_it_breaks(fault):
    schedule, message = BROKEN[fault]
    with pytest.raises(gf.ScheduleError, match=message):
        gf.check(SHOP, schedule)


def test_trips_need_transport_and_vehicles_need_a_fleet():
    with pytest.raises(gf.ScheduleError, match="the shop has no transport"):
        gf.check(SHOP.replace(transport=None), VALID)
    with pytest.raises(gf.ScheduleError, match="the shop has no fleet"):
        gf.check(SHOP.replace(transport=replace(SHOP.transport, vehicles=None)), VALID)


def test_every_schedule_of_a_result_is_checked():
    with pytest.raises(gf.ScheduleError, match=r"schedule 1: .* not scheduled"):
        gf.check(SHOP, gf.Result(schedules=(VALID, listed("operations", 0))))


def check_rows(routes, rows, **machine):
    """Checks `rows` of (job, operation, start, end) against jobs with one option a step."""
    jobs = [Job(name, [Operation([option]) for option in route]) for name, route in routes.items()]
    shop = gf.Instance([Machine(name, **machine) for name in "MN"], jobs)
    operations = [ScheduledOperation(j, k, 0, routes[j][k].machine, *span) for j, k, *span in rows]
    gf.check(shop, gf.Schedule(operations=tuple(operations)))


def test_a_job_runs_its_operations_in_order():
    with pytest.raises(gf.ScheduleError, match="before the job leaves its previous operation at 2"):
        check_rows({"A": [Option("M", 2), Option("N", 2)]}, [("A", 0, 0, 2), ("A", 1, 1, 3)])


def test_nothing_starts_before_time_zero():
    with pytest.raises(gf.ScheduleError, match="not free until 0"):
        check_rows({"A": [Option("M", 2)]}, [("A", 0, -2, 0)])


def test_even_an_empty_block_avoids_downtime():
    with pytest.raises(gf.ScheduleError, match="downtime from 1 to 3"):
        check_rows({"A": [Option("M", 0)]}, [("A", 0, 2, 2)], downtime=[(1, 3)])


def test_a_job_is_unclamped_when_another_comes_between_its_operations():
    routes = {"A": [Option("M", 2, clamp=1, unclamp=1)] * 2, "B": [Option("M", 0)]}
    check_rows(routes, [("B", 0, 0, 0), ("A", 0, 1, 3), ("A", 1, 3, 5)])
    with pytest.raises(gf.ScheduleError, match="not free until 4"):
        check_rows(routes, [("A", 0, 1, 3), ("B", 0, 3, 3), ("A", 1, 3, 5)])


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ((2, 4), (3, 5), "in the high scenario, .* not free until 5"),
        ((1, 5), (2, 6), "in the low scenario, .* not free until 2"),
        ((6, 5), (7, 6), "starts later in the low scenario"),
    ],
)
def test_both_scenarios_keep_the_rules_and_the_low_one_is_never_later(start, end, message):
    routes = {"A": [Option("M", (2, 5))], "B": [Option("M", 1)]}
    with pytest.raises(gf.ScheduleError, match=message):
        check_rows(routes, [("A", 0, (0, 0), (2, 5)), ("B", 0, start, end)])


def test_zero_times_do_not_hide_a_cycle_of_machines():
    routes = {"A": [Option("M", 0), Option("N", 0)], "B": [Option("N", 0), Option("M", 0)]}
    with pytest.raises(gf.ScheduleError, match="form a cycle"):
        check_rows(routes, [("A", 1, 0, 0), ("B", 0, 0, 0), ("B", 1, 0, 0), ("A", 0, 0, 0)])


def test_zero_times_do_not_hide_a_cycle_through_a_vehicle():
    times = {a: dict.fromkeys(("In", "M"), 0) for a in ("In", "M")}
    transport = gf.Transport(times, vehicles=1, origin="In", destination="In")
    shop = gf.Instance(
        [Machine("M")], [Job("A", [Operation([Option("M", 0)])])], transport=transport
    )
    back, out = trip("A", 1, "M", "In", 0, 0), trip("A", 0, "In", "M", 0, 0)
    rows, trips = (ScheduledOperation("A", 0, 0, "M", 0, 0),), (back, out)
    with pytest.raises(gf.ScheduleError, match="form a cycle"):
        gf.check(shop, gf.Schedule(operations=rows, trips=tuple(replace(t, end=0) for t in trips)))
