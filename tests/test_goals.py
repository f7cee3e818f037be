"""Stating a goal."""

import math
import pickle

import pytest

import gfjsp_fast as gf
from shops import random_shop

CHOICES = "Choose from: makespan, flow_time, .*setup_time"


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        (gf.Weighted, [{"carbn": 1}], f'"carbn". Did you mean "carbon"\\? {CHOICES}'),
        (gf.Weighted, [{"carbon": -1}], "the weight of carbon is -1; a weight is 0 or more"),
        (gf.Weighted, [{"carbon": math.nan}], "weight of carbon .* not a finite number"),
        (gf.Weighted, [{"carbon": "1"}], "weight of carbon .* not a finite number"),
        (gf.Weighted, [{"carbon": 0}], "all weights are 0"),
        (gf.Weighted, [{}], CHOICES),
        (gf.Weighted, [["carbon"]], "must map objectives to numbers"),
        (gf.Weighted, [{"carbon": 1}, {"carbon": 0}], "the scale of carbon is 0"),
        (gf.Weighted, [{"carbon": 1}, {"cost": 2}], "cost has a scale, but is not among: carbon"),
        (gf.Lexicographic, [["cost", "cost"]], f'"cost" is named twice. {CHOICES}'),
        (gf.Lexicographic, [["speed"]], f'unknown objective "speed". {CHOICES}'),
        (gf.Lexicographic, [[]], CHOICES),
        (gf.Lexicographic, [["cost"], {"makespan": 9}], "makespan has a goal, but is not among"),
        (gf.Lexicographic, [["cost"], {"cost": math.inf}], "not a finite number"),
        (gf.Pareto, [["cost"]], "two to four objectives, not 1"),
        (gf.Pareto, [gf.OBJECTIVES[:5]], "two to four objectives, not 5"),
        (gf.Pareto, [["cost", "energy", "cost"]], f"named twice. {CHOICES}"),
        (gf.Pareto, [["cost", "time"]], CHOICES),
    ],
)
def test_a_bad_goal_is_refused_as_it_is_made(kind, arguments, message):
    with pytest.raises(gf.InputError, match=message):
        kind(*arguments)


@pytest.mark.parametrize(
    ("goal", "message"), [("Makespan", 'Did you mean "makespan"'), ({"cost": 1}, "Weighted")]
)
def test_solve_refuses_what_is_not_a_goal(goal, message):
    with pytest.raises(gf.InputError, match=message):
        gf.solve(random_shop(0), goal)


def test_a_goal_is_fixed_once_it_is_made():
    weights = {"carbon": 1}
    goal = gf.Weighted(weights)
    weights["carbon"] = -1
    assert goal.weights == {"carbon": 1}
    with pytest.raises(TypeError):
        goal.weights["carbon"] = -1


@pytest.mark.parametrize(
    "goal",
    [
        gf.Weighted({"carbon": 0.5, "tardiness": 2}, {"carbon": 30, "tardiness": 4}),
        gf.Lexicographic(["makespan", "energy"], {"makespan": 70}),
        gf.Pareto(["makespan", "carbon", "cost"]),
    ],
)
def test_a_result_keeps_its_goal_through_a_file_and_a_pickle(goal, tmp_path):
    result = gf.solve(random_shop(1, rest=True), goal, max_iterations=20, threads=1)
    result.write(tmp_path / "plan.json")
    assert result.goal == goal
    assert gf.Result.read(tmp_path / "plan.json") == result
    assert pickle.loads(pickle.dumps(result)) == result
