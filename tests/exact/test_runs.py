"""Starts, limits, interruptions, ``polish`` and ``hea``."""

import math
import threading

import pytest

import gfjsp_fast as gf
from gfjsp_fast._exact import limits
from gfjsp_fast._exact.cpsat import CpsatAttempt
from gfjsp_fast._exact.milp import MilpAttempt
from shops import random_genomes, random_shop

WEAK = gf.algorithms.Ga(population=2, generations=1)


@pytest.fixture(scope="module")
def hard():
    return random_shop(3, jobs=12, machines=5, operations=5, longest=99, rest=False)


@pytest.fixture(scope="module")
def example(instances):
    return gf.read(instances / "fekih-4x3.json")


@pytest.fixture(scope="module")
def start(hard):
    return gf.solve(hard, "flow_time", max_iterations=3, threads=1)


@pytest.mark.parametrize("seed", range(4))
def test_cp_sat_finds_the_hint_complete_and_feasible(seed, capsys):
    shop = random_shop(seed, jobs=2, machines=2, operations=2, rest=True)
    sequence, choice = random_genomes(shop, 1, seed)
    given = gf.Evaluator(shop).decode(sequence[0], choice[0])
    goal = gf.Weighted(dict.fromkeys(gf.OBJECTIVES, 1))
    algorithm = gf.algorithms.Cpsat(log=True)
    gf.solve(shop, goal, algorithm=algorithm, start=given, max_iterations=1, threads=1)

    verdicts = [line for line in capsys.readouterr().err.splitlines() if "solution hint is" in line]
    assert "is complete and is feasible" in verdicts[0]


@pytest.mark.parametrize("algorithm", ["cpsat", "milp"])
def test_with_no_time_the_start_comes_back(hard, start, algorithm):
    result = gf.solve(hard, "flow_time", algorithm=algorithm, start=start, time_limit=0)
    assert (result.status, result.value) == ("feasible", start.value)


def test_a_solver_that_overruns_is_left_behind(hard, start, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(CpsatAttempt, "solve", lambda *_: released.wait(60))
    try:
        result = gf.solve(hard, "flow_time", algorithm="cpsat", start=start, time_limit=0.3)
    finally:
        released.set()
    assert (result.status, result.value) == ("feasible", start.value)
    assert result.run_time < 60


@pytest.mark.parametrize("solver", [CpsatAttempt, MilpAttempt])
def test_ctrl_c_stops_the_solver_and_keeps_the_best(hard, start, solver, monkeypatch):
    began, ended, solve = threading.Event(), threading.Event(), solver.solve

    def watched(*arguments):
        began.set()
        solve(*arguments)
        ended.set()

    def interrupt(_):
        if began.is_set():
            raise KeyboardInterrupt

    monkeypatch.setattr(solver, "solve", watched)
    name = "milp" if solver.disjunctive else "cpsat"
    settings = {"start": start, "time_limit": 600, "threads": 1, "on_progress": interrupt}
    result = gf.solve(hard, "flow_time", algorithm=name, **settings)

    assert result.status == "interrupted"
    assert result.value <= start.value
    assert ended.wait(60)


def test_an_unproved_result_has_a_gap_and_is_repeatable(hard):
    runs = [
        gf.solve(hard, "flow_time", algorithm="cpsat", max_iterations=2, threads=2) for _ in "ab"
    ]
    assert runs[0].schedules == runs[1].schedules
    assert runs[0].status == "feasible"
    assert runs[0].bounds["flow_time"] <= runs[0].lower_bound < runs[0].value


def test_a_start_between_ticks_is_not_made_worse():
    price = gf.Signal([0, 1, 2], [9, 1, 9])
    options = [gf.Option("M", (1, 1), energy=1)]
    shop = gf.Instance(
        [gf.Machine("M")], [gf.Job("J", [gf.Operation(options)])], energy_price=price
    )
    row = gf.ScheduledOperation("J", 0, 0, "M", (0.9, 0.9), (1.9, 1.9))
    given = gf.Schedule(operations=(row,))
    result = gf.solve(shop, "cost", algorithm="cpsat", start=given, max_iterations=0)
    assert result.value <= 0.1 * 9 + 0.9 * 1 + 1e-9


@pytest.mark.parametrize("settings", [{"algorithm": "cpsat"}, {"algorithm": "milp"}, {"polish": 5}])
def test_a_model_that_is_too_large_is_refused(settings):
    step = gf.Operation([gf.Option("M", 1 if settings.get("algorithm") == "milp" else (1, 2))])
    shop = gf.Instance([gf.Machine("M")], [gf.Job(f"J{n}", [step]) for n in range(2000)])
    with pytest.raises(gf.InputError, match=r"too large for .* Use auto"):
        gf.solve(shop, time_limit=600, **settings)


def test_a_front_of_three_objectives_is_refused(example):
    with pytest.raises(gf.InputError, match=r"two objectives, not 3\. Use auto"):
        gf.solve(example, gf.Pareto(["makespan", "flow_time", "carbon"]), algorithm="cpsat")


def test_polish_takes_a_weak_result_to_the_published_optimum(example):
    settings = {"algorithm": WEAK, "max_iterations": 1, "threads": 1}
    rough, seen = gf.solve(example, "flow_time", **settings), []
    result = gf.solve(example, "flow_time", polish=60, on_progress=seen.append, **settings)

    assert rough.value > 27
    assert (result.status, result.value, result.gap) == ("optimal", 27, 0)
    values = [progress.value for progress in result.history]
    assert values == sorted(values, reverse=True)
    assert (values[-1], rough.value in values) == (27, True)
    for moments in (seen, result.history):
        assert [each.seconds for each in moments] == sorted(each.seconds for each in moments)


def test_polish_completes_a_front(example):
    goal = gf.Pareto(["flow_time", "carbon"])
    result = gf.solve(example, goal, max_iterations=0, threads=1, polish=60)
    assert result.status == "optimal"
    assert [each.objectives["flow_time"] for each in result.schedules] == [27, 28, 29, 31]


@pytest.mark.parametrize("seconds", [-1, math.nan, "5"])
def test_polish_must_be_a_length_of_time(example, seconds):
    with pytest.raises(gf.InputError, match="polish is"):
        gf.solve(example, polish=seconds)


def test_the_command_polishes(gfjsp, instances, tmp_path):
    options = "--minimize", "flow_time", "--max-iterations", 0, "--polish", 60
    gfjsp("solve", instances / "fekih-4x3.json", *options, "--out", "plan.json")
    result = gf.Result.read(tmp_path / "plan.json")
    assert (result.status, result.lower_bound, result.parameters["polish"]) == ("optimal", 27, 60)


@pytest.mark.parametrize(("limit", "status"), [(1, "goal_missed"), (1000, "optimal")])
def test_hea_ends_on_makespan_or_on_energy_as_the_goal_decides(limit, status):
    shop = random_shop(2, jobs=3, machines=3, rest=False, intervals=True, idle_power=True)
    goal = gf.Lexicographic(["makespan", "energy"], {"makespan": limit})
    hea = gf.algorithms.Hea(population=2, generations=1)
    result = gf.solve(shop, goal, algorithm=hea, time_limit=60, threads=1)
    deciding = "makespan" if status == "goal_missed" else "energy"
    best = gf.solve(shop, deciding, algorithm="cpsat", max_iterations=5000, threads=1)

    assert (result.status, result.gap) == (status, 0)
    assert result.value == pytest.approx(best.value)


def test_hea_is_the_seeded_ga_alone_where_the_model_is_too_large(hard, monkeypatch):
    monkeypatch.setitem(limits._MAX_SIZE, "cpsat", 0)
    with pytest.warns(gf.DataWarning, match="CP-SAT is left out"):
        result = gf.solve(hard, algorithm="hea", max_iterations=3)
    seeded = gf.solve(hard, algorithm=gf.algorithms.Ga(h2=1), max_iterations=3)
    assert result.schedules == seeded.schedules
