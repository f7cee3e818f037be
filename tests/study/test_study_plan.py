import re
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest
from studying import FLEET, SMALL, planned, small_shop

import gfjsp_fast as gf
from gfjsp_fast.study._plan.designs import variations
from gfjsp_fast.study._plan.study import plan

GA = SMALL + 'algorithms = ["ga"]\n'
IN_ORDER = GA + 'lexicographic = "makespan,energy"\n'
PAIR = 'pareto = "makespan,carbon"\n'


def cells(folder, text, **others):
    return [c for each in planned(folder, text, **others).study.experiments for c in each.cells]


@pytest.mark.parametrize(
    ("design", "levels", "columns"), [("L9", 3, 4), ("L16", 4, 5), ("L16", 2, 15), ("L25", 5, 6)]
)
def test_any_two_columns_of_an_array_hold_all_pairs_equally(design, levels, columns):
    rows = variations(design, dict.fromkeys(range(columns), range(levels)))
    for a, b in combinations(range(columns), 2):
        counts = Counter((row[a], row[b]) for row in rows)
        assert list(counts.values()) == [int(design[1:]) // levels**2] * levels**2


def test_one_at_a_time_starts_from_the_first_levels():
    rows = variations("one-at-a-time", {"a": [2, 1, 3], "b": ["x", "y"]})
    assert [tuple(row.values()) for row in rows] == [(2, "x"), (1, "x"), (3, "x"), (2, "y")]


def test_a_factor_reaches_only_the_algorithms_that_leave_it_open(tmp_path):
    text = """algorithms = [
        "ga", "pso",
        {algorithm = "ga", name = "fixed", set = {population = 7}, time_limit = 1},
    ]
    vary = {population = [4, 6], max_iterations = [1, 2]}"""
    found = [
        (c.algorithm, c.work.method.parameters.get("population"), c.work.max_iterations)
        for c in cells(tmp_path, SMALL + text)
    ]
    ga = [("ga", size, steps) for size in (4, 6) for steps in (1, 2)]
    assert Counter(found) == Counter([*ga, ("pso", None, 1), ("pso", None, 2), ("fixed", 7, None)])


def test_goals_vary_by_weights_by_value_and_by_slack(tmp_path):
    weights = 'vary.weighted = ["makespan=1,carbon=3", {makespan = 2, carbon = 1}]'
    first, second = (c.work.goal for c in cells(tmp_path, GA + 'scale = "carbon=5"\n' + weights))
    assert (first.weights["carbon"], second.weights["makespan"], second.scales["carbon"]) == (
        3,
        2,
        5,
    )
    (cell,) = cells(tmp_path, IN_ORDER + 'vary.goal = ["makespan=90"]')
    assert cell.work.goal == gf.Lexicographic(["makespan", "energy"], {"makespan": 90})
    known = IN_ORDER.replace('"a"', '"a", best_makespan = 200') + "vary.slack = [0, 0.1]"
    assert [c.work.goal.goals["makespan"] for c in cells(tmp_path, known)] == [200, 220]


def test_an_instance_may_bring_its_own_scales(tmp_path):
    text = (
        GA.replace('"a"', '"a", scale = "carbon=9"') + 'weighted = "carbon=1"\nscale = "carbon=2"'
    )
    assert cells(tmp_path, text)[0].work.goal.scales == {"carbon": 9}


def test_experiments_inherit_and_share_runs(tmp_path):
    text = (
        IN_ORDER
        + """goal = "makespan=9"
    time_limit = 3
    seeds = 2
    [experiment.same]
    [experiment.more]
    seeds = [1, 5]
    [experiment.other]
    minimize = "carbon"
    max_iterations = 4"""
    )
    batch = planned(tmp_path, text)
    other = batch.study.experiments[2].cells[0].work
    assert (other.goal, other.time_limit, other.max_iterations) == ("carbon", None, 4)
    assert (batch.total, batch.budget()) == (5, (9, 2))


def test_patterns_start_from_the_study_file_and_equal_names_get_their_paths(tmp_path):
    for name in ("x/s08", "x/s09", "x/s10", "y/s10"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.fjs").write_text("1 1\n1 1 1 5\n")
    found = cells(tmp_path, 'instances = ["x/s{08..10}.fjs", "y/*.fjs"]\nalgorithms = ["ga"]')
    assert [c.case.instance for c in found] == ["s08", "s09", "x/s10.fjs", "y/s10.fjs"]
    assert {c.case.group for c in found} == {"1x1"}


def test_a_key_follows_the_content_and_not_the_spelling(tmp_path):
    gf.write(small_shop(), tmp_path / "other.json")
    spelled_out = """instances = ["other.json"]
    algorithms = [{algorithm = "ga", name = "mine", set = {population = 100}, threads = 1}]
    time_limit = 10.0"""
    changes = ["time_limit = 9", 'minimize = "carbon"', "vary.population = [99]", "polish = 1"]
    keys = [cells(tmp_path, text)[0].key for text in (spelled_out, GA, *(GA + x for x in changes))]
    assert keys[0] == keys[1]
    assert len(set(keys)) == len(keys) - 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seeds = ", "not valid TOML"),
        (GA + "version = 2", "version: it is 2"),
        (GA + "seed = 3", 'unknown field "seed". Did you mean "seeds"?'),
        (SMALL, '"algorithms" is missing'),
        (GA + "seeds = 0", "seeds is 0"),
        (GA + "seeds = [1, 1]", "none twice"),
        (GA + 'seeds = "6"', "seeds: expected"),
        (GA + "time_limit = nan", "time_limit is nan"),
        (GA + "max_iterations = -1", "max_iterations is -1"),
        (GA + "threads = 1000", "threads is 1000, but the study has only"),
        (GA + 'minimize = "carbn"', 'minimize, unknown objective "carbn"'),
        (IN_ORDER + PAIR, "lexicographic and pareto each state a goal"),
        (GA + PAIR, 'algorithm "ga" on "a", ga takes single'),
        ('instances = ["*.fjs"]\nalgorithms = ["ga"]', 'instances[0], no file matches "*.fjs"'),
        ('instances = ["no.fjs"]\nalgorithms = ["ga"]', "no.fjs: cannot read it"),
        (
            'instances = [{path = "x", jobs = 3}]\nalgorithms = ["ga"]',
            '"jobs" goes with "generate"',
        ),
        (SMALL + 'algorithms = ["ga", "psoo"]', 'algorithms[1], unknown algorithm "psoo". Did'),
        (SMALL + 'algorithms = ["ga", "ga"]', '"ga" is there twice'),
        (SMALL + 'algorithms = [{algorithm = "ga", set = {swarm = 3}}]', 'parameter "swarm"'),
        (SMALL + 'algorithms = ["pymoo.SPEA"]', 'Did you mean "pymoo.SPEA2"?'),
        (SMALL + 'algorithms = ["pymoo.SPEA2"]', "takes only Pareto goals"),
        (SMALL + 'algorithms = [{algorithm = "pro-lns", set = {policy = "p.json"}}]', "p.json"),
        (FLEET + 'algorithms = ["milp"]', "milp does not model"),
        (SMALL + 'algorithms = ["mine.py:serch"]', 'no function "serch". Did you mean "search"?'),
        (SMALL + 'algorithms = ["mine.py:search"]', "missing a required argument: 'depth'"),
        (SMALL + 'algorithms = ["broken.py:f"]', "division by zero (broken.py, line 2)"),
        (GA + "vary.populaton = [2]", 'Did you mean "population"?'),
        (GA + "vary.population = [4, 1]", "population: expected int >= 2"),
        (GA + "vary.population = [4, 4]", "the level 4 is there twice"),
        (GA + "vary.population = 4", "must be a list of levels"),
        (GA + "[vary]\nseeds = 4", "move it above [vary]"),
        (GA + "vary.vehicles = [1]", "has no travel times"),
        (GA + "vary.slack = [0.1]", "slack needs a goal such as"),
        (IN_ORDER + "vary.slack = [0.1]", 'needs a "best_makespan"'),
        (GA + 'design = "L9"\nvary.stall = [1, 2]', "all have 3 levels; stall has 2"),
        (GA + 'design = "L8"', 'unknown design "L8"'),
        (GA + "[experiment.one]\n[experiment.two]\nsedes = 1", "experiment.two, unknown field"),
        (GA + '[experiment."a b"]', "use letters"),
    ],
)
def test_a_mistake_is_reported_before_anything_is_written(tmp_path, text, message):
    sources = {"mine": "def search(shop, goal, depth): ...", "broken": "\n1 / 0"}
    with pytest.raises(gf.InputError, match=f"study.toml.*{re.escape(message)}"):
        planned(tmp_path, text, **sources)
    assert not (tmp_path / "out").exists()


def test_an_objective_without_data_is_warned_of(tmp_path):
    with pytest.warns(gf.DataWarning, match="tardiness is 0 in every schedule"):
        planned(tmp_path, GA + 'minimize = "tardiness"')


@pytest.mark.parametrize("paper", ["afsar", "fekih", "liao", "singh", "zhou"])
@pytest.mark.usefixtures("public_data")
def test_the_shipped_studies_are_sound_and_have_auto(paper):
    experiments = plan(Path(__file__).parents[2] / f"studies/{paper}.toml", 1).experiments
    assert "auto" in {cell.algorithm for cell in experiments[0].cells}
