"""The disjunctive model, its refusals and its export."""

import pytest
from ortools.linear_solver.python import model_builder

import enumeration
import gfjsp_fast as gf
from gfjsp_fast._exact import highs
from gfjsp_fast._exact.milp import MilpAttempt
from shops import random_genomes, random_shop

ALONE = gf.algorithms.Milp(warm_up=False)


def crisp_shop(seed):
    features = {"releases": True, "fractions": True, "zero_times": True, "auxiliary_power": True}
    return random_shop(seed, jobs=3, machines=2, operations=(1, 2), rest=False, **features)


@pytest.fixture
def in_process(monkeypatch):
    """Saves the second that a new process takes to import MathOpt."""
    monkeypatch.setattr(MilpAttempt, "_ask", lambda _, order: highs.solve(order))


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize("seed", range(3))
def test_every_objective_matches_enumeration(seed):
    shop = crisp_shop(seed)
    values = enumeration.all_values(shop)
    for name in gf.OBJECTIVES[:-1]:
        result = gf.solve(shop, name, algorithm=ALONE, max_iterations=10_000)
        least = min(each[name] for each in values)
        assert (result.status, result.value) == ("optimal", pytest.approx(least)), name


@pytest.mark.usefixtures("in_process")
def test_highs_finds_the_hint_feasible(instances, capfd):
    shop = gf.read(instances / "fekih-4x3.json")
    sequence, choice = random_genomes(shop, 1)
    given = gf.Evaluator(shop).decode(sequence[0], choice[0])
    algorithm = gf.algorithms.Milp(log=True)
    gf.solve(shop, "flow_time", algorithm=algorithm, start=given, max_iterations=1)
    assert "MIP start solution is feasible" in capfd.readouterr().out


def test_a_lexicographic_goal_finds_a_point_of_the_published_front(instances):
    goal = gf.Lexicographic(["flow_time", "carbon"], {"flow_time": 28})
    shop = gf.read(instances / "fekih-4x3.json")
    result = gf.solve(shop, goal, algorithm=ALONE, max_iterations=100_000)
    assert (result.status, result.value) == ("optimal", pytest.approx(0.9828))


@pytest.mark.parametrize(
    ("feature", "named"),
    [
        ("intervals", "interval durations"),
        ("setups", "setups"),
        ("clamps", "clamping"),
        ("downtime", "downtime"),
        ("transport", "transport"),
        ("idle_power", "standby"),
        ("signals", "signals"),
    ],
)
def test_other_features_are_refused_by_name(feature, named):
    shop = random_shop(0, rest=False, **{feature: True})
    with pytest.raises(gf.InputError, match=f"shop's {named}[^,]*Use cpsat"):
        gf.solve(shop, "carbon", algorithm="milp")


def test_another_solver_finds_the_same_optimum_in_the_exported_file(tmp_path):
    shop, path = crisp_shop(1), tmp_path / "shop.mps"
    gf.solve(shop, "flow_time", algorithm=gf.algorithms.Milp(export=str(path)), time_limit=0)
    model, solver = model_builder.Model(), model_builder.Solver("scip")

    assert model.import_from_mps_file(str(path))
    assert solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    least = min(each["flow_time"] for each in enumeration.all_values(shop))
    assert solver.objective_value == pytest.approx(least)


def test_an_export_that_cannot_be_written_is_refused(tmp_path):
    algorithm = gf.algorithms.Milp(export=str(tmp_path / "missing" / "shop.mps"))
    with pytest.raises(gf.InputError, match="does not exist"):
        gf.solve(crisp_shop(0), algorithm=algorithm)
