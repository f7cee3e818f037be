"""The shipped policy beside a rule, each with and without LNS, and the default search."""

from pathlib import Path
from statistics import fmean

import pytest

import gfjsp_fast as gf
from gfjsp_fast._policy import Policy
from gfjsp_fast.algorithms import ProLns

THREADS = 2
SECONDS = 2
SHOPS = ["sm02_3", "sm03_1", "sm04_5", "med03_3", "med04_5", "lar04_5"]
#: Singh and Gupta's baselines (Table 5), by the first letter of a shop's name.
SCALES = {
    "s": {"carbon": 1869.3974, "tardiness": 4425.480},
    "m": {"carbon": 2005.0144, "tardiness": 2878.902},
    "l": {"carbon": 1820.9377, "tardiness": 2651.852},
}
#: What ``gfjsp train --steps 0`` writes: the shipped policy's network before its first update.
UNTRAINED = Path(__file__).parent.parent / "tests" / "samples" / "policy-v1.json"


@pytest.fixture(scope="module")
def cases(public_data):
    def case(seed, name):
        base = public_data / "classic" / "behnke" / f"{name}.txt"
        goal = gf.Weighted({"carbon": 0.5, "tardiness": 0.5}, SCALES[name[0]])
        return gf.generate("singh", base=base, seed=seed), goal

    return {name: case(seed, name) for seed, name in enumerate(SHOPS, 1)}


def methods(rule):
    return {
        "untrained": ProLns(policy=UNTRAINED, refine=False),
        "rule": ProLns(policy=rule, refine=False),
        "policy": ProLns(refine=False),
        "rule+lns": ProLns(policy=rule),
        "policy+lns": ProLns(),
        "auto": "auto",
    }


@pytest.mark.parametrize("name", methods(None))
def test_carbon_and_tardiness(benchmark, cases, tmp_path, name):
    Policy.earliest_completion().write(tmp_path / "rule.json")
    method = methods(tmp_path / "rule.json")[name]

    def solve_all():
        options = {"algorithm": method, "time_limit": SECONDS, "threads": THREADS}
        return {key: gf.solve(*case, **options).value for key, case in cases.items()}

    benchmark.group = f"six shops, {SECONDS} s each at most"
    values = benchmark.pedantic(solve_all, rounds=1)
    values["mean"] = fmean(values.values())
    benchmark.extra_info.update({key: round(value, 4) for key, value in values.items()})


@pytest.mark.parametrize("name", ["sm04_5", "lar04_5", "generated"])
def test_policy_alone(benchmark, cases, name):
    shop, goal = cases["lar04_5" if name == "generated" else name]
    if name == "generated":
        shop = gf.generate("singh", jobs=100, machines=60)
    benchmark.group = "the policy alone on 500 operations"
    result = benchmark.pedantic(
        gf.solve, (shop, goal), {"algorithm": ProLns(refine=False)}, rounds=5
    )
    assert len(result.best.operations) == 500
    benchmark.extra_info["options"] = sum(len(s.options) for j in shop.jobs for s in j.operations)
