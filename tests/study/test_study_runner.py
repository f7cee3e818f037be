import json
import os
import shutil
import signal
import subprocess
import sys

import pandas as pd
import pytest
from studying import FLEET, SMALL, carried_out, planned, small_shop, stored, wait_until, written

import gfjsp_fast as gf
from gfjsp_fast._policy import Policy
from gfjsp_fast.study._work.perform import perform
from gfjsp_fast.study._work.products import Products
from gfjsp_fast.study._work.store import Store

QUICK = "max_iterations = 2\n"
FICKLE = """
import os, sys
import gfjsp_fast as gf
from msgspec.structs import replace

def search(shop, goal, seed):
    print("this must not reach the pipe")
    best = gf.solve(shop, goal, max_iterations=0, threads=1).best
    if seed == 1: raise ValueError("no luck")
    if seed == 2: os._exit(7)
    if seed == 3: sys.exit("enough")
    if seed == 4: return replace(best, operations=best.operations[1:])
    if seed == 5: return None
    return replace(best, objectives={})
"""
# It holds its worker at seed 2 for as long as the file "hold" is there.
HELD = """
import os, pathlib, time
import gfjsp_fast as gf

def search(shop, goal, seed):
    here = pathlib.Path(__file__).parent
    while seed == 2 and (here / "hold").exists():
        (here / f"held-{os.getpid()}").touch()
        time.sleep(0.05)
    return gf.solve(shop, goal, max_iterations=0, threads=1)
"""


def performed(folder, text, **others):
    """Carry out a study's runs in this process."""
    return [perform(task).run for task in planned(folder, text, **others)._tasks()]


def test_rows_are_what_solve_gives_and_their_schedules_are_kept(tmp_path):
    text = 'algorithms = ["pso", "ga"]\nseeds = 2\nvary.vehicles = [1, 3]\nminimize = "carbon"'
    runs = carried_out(tmp_path, FLEET + QUICK + text)
    assert len(runs.drop_duplicates(["algorithm", "seed", "vehicles"])) == len(runs) == 8
    base = gf.generate("zhou", jobs=4, machines=3, operations=2)
    gf.write(base, tmp_path / "z.json")
    for row in runs.itertuples():
        shop = gf.read(tmp_path / "z.json", vehicles=row.vehicles)
        options = {"algorithm": row.algorithm, "seed": row.seed, "max_iterations": 2, "threads": 1}
        expected = gf.solve(shop, "carbon", **options).best.midpoints()
        assert {name: getattr(row, name) for name in gf.OBJECTIVES} == pytest.approx(expected)
        gf.check(shop, gf.Result.read(tmp_path / "out" / row.result))


def test_an_edit_reruns_only_what_changed(tmp_path):
    carried_out(tmp_path, SMALL + QUICK + 'algorithms = ["pso", "ga"]\nseeds = 2')
    before = stored(tmp_path)
    edited = SMALL + QUICK + 'algorithms = ["pso", "ga"]\nseeds = 3\nvary.population = [100, 4]'
    assert planned(tmp_path, edited).due == 5
    assert len(carried_out(tmp_path, edited)) == len(stored(tmp_path)) == 9
    assert before.items() <= stored(tmp_path).items()


def test_schedules_that_were_not_kept_are_made_when_wanted(tmp_path):
    text = SMALL + QUICK + 'algorithms = ["ga"]\n'
    assert carried_out(tmp_path, text + "keep_schedules = false")["result"].isna().all()
    assert planned(tmp_path, text + "keep_schedules = false").due == 0
    assert planned(tmp_path, text).due == 1


def test_failed_runs_are_recorded_and_the_rest_go_on(tmp_path):
    text = SMALL + 'algorithms = ["fickle.py:search"]\nseeds = 7'
    runs = carried_out(tmp_path, text, fickle=FICKLE, cores=1)
    assert runs["status"].tolist() == ["feasible", *["failed"] * 5, "feasible"]
    assert runs["makespan"].notna().tolist() == [True, *[False] * 5, True]
    causes = [
        "ValueError: no luck (fickle.py, line 9)",
        "status 7",
        "enough",
        "ScheduleError",
        "None",
    ]
    assert all(cause in error for cause, error in zip(causes, runs["error"][1:6], strict=True))
    assert (planned(tmp_path, text).due, planned(tmp_path, text, retry=True).due) == (0, 5)
    assert planned(tmp_path, text, fickle=FICKLE + "# edited").due == 7


@pytest.mark.skipif(sys.platform == "win32", reason="two processes cannot append to one log")
def test_threads_under_way_never_outnumber_the_cores(tmp_path):
    if len(os.sched_getaffinity(0)) < 2 if sys.platform == "linux" else os.cpu_count() < 2:
        pytest.skip("it takes two cores")
    source = """
import pathlib, time
import gfjsp_fast as gf

def search(shop, goal, threads):
    with pathlib.Path(__file__).with_name("log").open("a", buffering=1) as log:
        log.write(f"{threads}\\n")
        time.sleep(0.15)
        log.write(f"{-threads}\\n")
    return gf.solve(shop, goal, max_iterations=0, threads=threads)
"""
    text = """seeds = 5
    algorithms = ["busy.py:search", {algorithm = "busy.py:search", name = "wide", threads = 2}]"""
    carried_out(tmp_path, SMALL + text, busy=source, cores=2)
    in_use = pd.Series(map(int, (tmp_path / "log").read_text().split())).cumsum()
    assert (len(in_use), in_use.max()) == (20, 2)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT"])
def test_a_stopped_study_leaves_no_worker_and_resumes(tmp_path, name):
    text = SMALL + 'algorithms = ["held.py:search"]\nseeds = 4'
    path = written(tmp_path, text, held=HELD)
    (tmp_path / "hold").touch()
    command = [sys.executable, "-m", "gfjsp_fast", "study", path, "--out", "out", "--cores", "1"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_until(lambda: any(tmp_path.glob("held-*")) and len(stored(tmp_path)) == 2)
            process.send_signal(getattr(signal, name))
            # The worker shares this pipe, so it ends only once the worker has.
            _, said = process.communicate(timeout=180)
        finally:
            process.kill()
            (tmp_path / "hold").unlink()
    if name == "SIGINT":
        assert (process.returncode, "Traceback" in said) == (130, False)
        assert pd.read_csv(tmp_path / "out/runs.csv")["seed"].tolist() == [0, 1]
    before = stored(tmp_path)
    assert carried_out(tmp_path, text)["seed"].tolist() == [0, 1, 2, 3]
    assert before.items() < stored(tmp_path).items()


@pytest.mark.parametrize("name", ["SPEA2", "NSGA2", "NSGA3", "UNSGA3", "SMSEMOA", "MOEAD"])
def test_pymoo_finds_repeatable_fronts(tmp_path, name):
    text = f'algorithms = ["pymoo.{name}"]\npareto = "makespan,carbon"\nvary.population = [8]'
    first, again = (performed(tmp_path, FLEET + QUICK + text)[0] for _ in range(2))
    assert (first.error, first.iterations, first.front) == (None, 2, again.front)
    assert min(first.front)[0] == first.objectives["makespan"]


@pytest.mark.parametrize("name", ["GA", "DE", "PSO"])
def test_pymoo_minimizes_a_weighted_sum_within_a_time_limit(tmp_path, name):
    text = f"""algorithms = [{{algorithm = "pymoo.{name}", set = {{population = 8}}}}]
    weighted = "makespan=1,carbon=2"
    scale = "makespan=1,carbon=1"
    time_limit = 0.05"""
    (run,) = performed(tmp_path, SMALL + text)
    assert run.error is None
    assert run.value == pytest.approx(run.history[-1][1] + 2 * run.history[-1][2])


def test_a_function_gets_its_parameters_and_no_credit_for_another_goal(tmp_path):
    source = """
import gfjsp_fast as gf

def search(shop, goal, *, aim, **budget):
    assert budget == {"seed": 0, "time_limit": None, "max_iterations": 2, "threads": 1}
    return gf.solve(shop, aim, **budget)
"""
    text = 'algorithms = ["aims.py:search"]\nvary.aim = ["carbon"]'
    (run,) = performed(tmp_path, SMALL + QUICK + text, aims=source)
    expected = gf.solve(small_shop(), "carbon", max_iterations=2, threads=1)
    assert expected.status == "optimal"
    assert (run.status, run.lower_bound) == ("feasible", None)
    assert run.value == expected.best.objectives["makespan"]


def test_a_policy_travels_with_its_task(tmp_path):
    Policy.earliest_completion().write(policy := tmp_path / "rule.json")
    method = gf.algorithms.ProLns(policy=policy, refine=False)
    expected = gf.solve(small_shop(), algorithm=method, threads=1).value
    text = 'algorithms = [{algorithm = "pro-lns", set = {policy = "rule.json", refine = false}}]'
    (task,) = planned(tmp_path, SMALL + text)._tasks()
    policy.unlink()
    assert perform(task).run.value == expected


def test_a_damaged_run_is_named(tmp_path):
    text = SMALL + QUICK + 'algorithms = ["ga"]'
    carried_out(tmp_path, text)
    next(iter(stored(tmp_path))).write_text("{")
    with pytest.raises(gf.InputError, match=r"0\.json, .*Delete the file"):
        planned(tmp_path, text)


def test_the_samples_of_version_1_are_read(tmp_path, samples):
    (tmp_path / "runs/key").mkdir(parents=True)
    shutil.copy(samples / "study-run-v1.json", tmp_path / "runs/key/0.json")
    shutil.copy(samples / "study-files-v1.json", tmp_path / "runs/files.json")
    run = Store(tmp_path).read("key", 0)
    assert run.front == json.loads((samples / "study-run-v1.json").read_text())["front"]
    (tmp_path / "summary.html").touch()
    with Products(tmp_path).renewed():
        assert not (tmp_path / "summary.html").exists()
    assert planned(tmp_path, (samples / "study-v1.toml").read_text()).total == 4
