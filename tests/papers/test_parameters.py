"""The published methods' parameter records."""

import json
import re
from pathlib import Path

import msgspec
import pytest

import gfjsp_fast as gf
from gfjsp_fast.algorithms import Ga, Indbo, Insga2, Lns, Nsga2, Pso
from gfjsp_fast.algorithms._base import from_settings
from shops import random_shop

MANUAL = Path(__file__).parents[2] / "docs" / "algorithms.md"


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("pso", {"swarm": "1"}, "pso, swarm: expected int >= 2"),
        ("pso", {"social": "nan"}, "pso, social: expected float >= 0"),
        ("nsga2", {"crossover": "1.5"}, "nsga2, crossover: expected float <= 1"),
        ("indbo", {"k": "0.3"}, "indbo, k: expected float <= 0.2"),
        ("indbo", {"rolling": "0.7"}, "rolling + breeding + foraging is 1.1; it must be at most 1"),
        ("ga", {"h1": "0.6", "h2": "0.6"}, "h1 + h2 is 1.2; it must be at most 1"),
        ("lns", {"min_removal": "0.5"}, "min_removal is 0.5; it must be at most max_removal"),
        ("insga2", {"max_mutation": "0"}, "min_mutation is 0.01; it must be at most max_mutation"),
    ],
)
def test_a_setting_out_of_range_is_refused_with_its_limit(name, settings, message):
    with pytest.raises(gf.InputError, match=re.escape(message)):
        from_settings(name, settings)


@pytest.mark.parametrize("record", [Pso(swarm=0), Ga(h1="all"), Lns(noise=-1)], ids=repr)
def test_a_bad_record_is_refused_before_the_search(record):
    with pytest.raises(gf.InputError, match=rf"{record.name}, \w+: expected"):
        gf.solve(random_shop(1), algorithm=record)


@pytest.mark.parametrize(
    "record",
    [
        Pso(swarm=2, first_inertia=1, last_inertia=1, cognitive=1000, social=1000, perturbation=0),
        Pso(time_weight=0, energy_weight=0, factor_weight=0, sigmoid=True),
        Ga(population=2, crossover=0, mutation=1, h1=1),
        Lns(min_removal=0, max_removal=0, noise=0),
        Lns(min_removal=1, max_removal=1, noise=1),
        Nsga2(population=2, crossover=1, mutation=1),
        Insga2(population=2, elite_share=0, quota_decay=0, duplicate_rounds=0),
        Insga2(population=3, elite_share=1, quota_decay=1, max_crossover=1, max_mutation=1),
        Indbo(population=2, rolling=1, breeding=0, foraging=0, global_share=1, local_share=0),
        Indbo(population=3, s=1000, crossover=0),
    ],
    ids=lambda record: record.name,
)
def test_parameters_at_their_limits_work(record):
    goal = gf.Pareto(["makespan", "cost", "energy", "max_load"]) if record._takes_fronts else "cost"
    result = gf.solve(random_shop(3, rest=True), goal, algorithm=record, max_iterations=10)
    assert result.iterations == 10


def test_the_command_line_sets_parameters(gfjsp, instances):
    settings = ["--set", "swarm=12", "--set", "sigmoid=true", "--set", "iterations=3"]
    done = gfjsp(
        "solve", instances / "agv-cell.json", "--algorithm", "pso", *settings, "--out", "-"
    )
    result = json.loads(done.stdout)
    assert (result["parameters"]["swarm"], result["parameters"]["sigmoid"]) == (12, True)
    assert result["iterations"] == 3


@pytest.mark.parametrize("kind", [Pso, Nsga2, Insga2, Indbo, Ga, Lns])
def test_the_manual_gives_every_parameter_with_its_default(kind):
    section = MANUAL.read_text(encoding="utf-8").split(f"\n## {kind().name}\n")[1].split("\n## ")[0]
    listed = {}
    for names, defaults in re.findall(r"^\| `(.+?)` \| (.+?) \|", section, re.MULTILINE):
        listed |= zip(names.split("`, `"), map(json.loads, defaults.split(", ")), strict=True)
    assert listed == msgspec.structs.asdict(kind())
