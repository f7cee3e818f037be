"""Policy files and ``pro-lns``, none of which needs the learn extra."""

import json
import pickle
import subprocess
import sys
from statistics import fmean

import pytest

import gfjsp_fast as gf
import reference
from gfjsp_fast._policy import SHIPPED, Policy, read_policy
from gfjsp_fast.algorithms import ProLns
from shops import random_shop

GOAL = gf.Weighted({"carbon": 0.5, "tardiness": 0.5}, {"carbon": 1, "tardiness": 1})
HIDE_THE_EXTRA = """
import runpy, sys
sys.modules.update(dict.fromkeys(["gymnasium", "torch", "stable_baselines3", "sb3_contrib"]))
runpy.run_module("gfjsp_fast", run_name="__main__")
"""


def alone(shop, goal=GOAL, policy=None, **options):
    return gf.solve(shop, goal, algorithm=ProLns(policy=policy, refine=False), **options)


def without_the_extra(folder, *arguments):
    command = [sys.executable, "-c", HIDE_THE_EXTRA, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture(scope="module")
def shop():
    return gf.generate("singh", jobs=20, machines=5, seed=7)


@pytest.fixture
def rule(tmp_path):
    Policy.earliest_completion().write(tmp_path / "rule.json")
    return tmp_path / "rule.json"


def test_the_shipped_policy_is_small_and_says_how_it_was_made():
    training = read_policy(SHIPPED).training
    assert SHIPPED.stat().st_size < 1_000_000
    assert training["note"].startswith("gfjsp train ")
    assert f"--seed {training['seed']}" in training["note"]


def test_the_rule_as_a_policy_takes_whatever_ends_first(shop, rule):
    free, ready = {machine.name: 0 for machine in shop.machines}, [0] * len(shop.jobs)
    left, expected = [list(job.operations) for job in shop.jobs], set()
    while any(left):
        end, job, _, machine = min(
            (max(ready[job], free[option.machine]) + option.duration, job, number, option.machine)
            for job, route in enumerate(left)
            for number, option in enumerate(route[0].options if route else ())
        )
        free[machine] = ready[job] = end
        del left[job][0]
        expected.add((shop.jobs[job].name, machine, end))
    rows = alone(shop, policy=rule).best.operations
    assert {(row.job, row.machine, row.end) for row in rows} == expected


def test_the_shipped_policy_beats_the_rule_and_its_untrained_network(rule, samples):
    shops = [gf.generate("singh", jobs=40, machines=size, seed=size) for size in (5, 10, 20)]
    trained, *others = (
        fmean(alone(shop, policy=policy).value for shop in shops)
        for policy in (None, rule, samples / "policy-v1.json")
    )
    assert trained < min(others)


def test_one_policy_follows_the_weights(shop):
    def objectives(share):
        goal = gf.Weighted({"carbon": share, "tardiness": 1 - share}, GOAL.scales)
        return alone(shop, goal).best.objectives

    green, punctual = objectives(0.95), objectives(0.05)
    assert green["carbon"] < punctual["carbon"]
    assert green["tardiness"] > punctual["tardiness"]


def test_the_lns_improves_on_the_policy_and_the_switch_skips_it(shop):
    first = alone(shop)
    refined = gf.solve(shop, GOAL, algorithm="pro-lns", max_iterations=60, threads=1)
    assert (first.iterations, refined.iterations) == (0, 60)
    assert refined.history[0].value == pytest.approx(first.value)
    assert refined.value < first.value


@pytest.mark.parametrize("time_limit", [0, 60])
@pytest.mark.parametrize("seed", range(12))
def test_any_shop_gets_a_valid_schedule_even_with_no_time(seed, time_limit):
    shop = random_shop(seed, setups=True)
    goal = [*gf.OBJECTIVES, gf.Lexicographic(["makespan", "cost"])][seed]
    best = alone(shop, goal, time_limit=time_limit).best
    gf.check(shop, best)
    assert best.midpoints() == pytest.approx(reference.midpoints(shop, best))


def test_a_policy_of_version_1_survives_a_round_trip(samples, tmp_path):
    read_policy(samples / "policy-v1.json").write(tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text() == (samples / "policy-v1.json").read_text()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda p: p.update(version=2), "version: it is 2.*upgrade"),
        (lambda p: p.update(format="gfjsp-result"), "gfjsp-policy"),
        (lambda p: p.pop("layers"), "layers"),
        (lambda p: p["features"].reverse(), "features: they must be"),
        (lambda p: p["layers"].clear(), "end in 20 numbers"),
        (lambda p: p["layers"].pop(), "end in 16 numbers"),
        (lambda p: p["layers"][0]["biases"].pop(), r"layers\[0\]: it has 16 rows"),
        (lambda p: p["layers"][1]["weights"][2].pop(), r"layers\[1\].weights\[2\]: it has 15"),
        (lambda p: p["layers"][2].update(biases=[1e300]), r"layers\[2\].biases\[0\]"),
        (lambda p: p["layers"][2].update(biases=[None]), r"layers\[2\].biases\[0\]"),
    ],
)
def test_a_damaged_or_newer_policy_is_refused_by_name(shop, samples, tmp_path, damage, message):
    policy = json.loads((samples / "policy-v1.json").read_text())
    damage(policy)
    (tmp_path / "mine.json").write_text(json.dumps(policy))
    with pytest.raises(gf.InputError, match=f"mine.json.*{message}"):
        alone(shop, policy=tmp_path / "mine.json")


@pytest.mark.parametrize("content", [None, b"", b'{"layers": [', pickle.dumps({"layers": []})])
def test_what_is_no_policy_at_all_is_refused_by_name(shop, tmp_path, content):
    if content is not None:
        (tmp_path / "mine.json").write_bytes(content)
    with pytest.raises(gf.InputError, match=r"mine\.json"):
        alone(shop, policy=tmp_path / "mine.json")


def test_pro_lns_runs_without_the_extra(instances, tmp_path):
    options = "--algorithm", "pro-lns", "--set", "refine=false", "--out", "-"
    done = without_the_extra(tmp_path, "solve", instances / "machine-shop.json", *options)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["parameters"]["refine"] is False


def test_training_without_the_extra_says_how_to_install_it(tmp_path):
    done = without_the_extra(tmp_path, "train", "--out", "policy.json")
    assert done.returncode == 2
    assert 'pip install "gfjsp-fast[learn]"' in done.stderr
    assert "Traceback" not in done.stderr
