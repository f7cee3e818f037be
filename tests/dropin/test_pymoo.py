"""The shop as a pymoo problem."""

import copy
import pickle

import numpy as np
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.algorithms.soo.nonconvex.brkga import BRKGA
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.algorithms.soo.nonconvex.pso import PSO
from pymoo.optimize import minimize

import gfjsp_fast as gf
import reference
from gfjsp_fast.pymoo import LocalSearch, ShopProblem, operators
from shops import random_genomes, random_shop

SHOP = random_shop(6, jobs=5, operations=3, machines=3, rest=True)
TWO = ["makespan", "carbon"]
DIRECTIONS = np.linspace([0, 1], [1, 0], 12)
ALGORITHMS = {
    "NSGA2": (TWO, lambda **settings: NSGA2(12, **settings)),
    "NSGA3": (TWO, lambda **settings: NSGA3(DIRECTIONS, **settings)),
    "SPEA2": (TWO, lambda **settings: SPEA2(12, **settings)),
    "MOEAD": (TWO, lambda eliminate_duplicates=None, **settings: MOEAD(DIRECTIONS, 4, **settings)),
    "GA": (["cost"], lambda **settings: GA(12, **settings)),
    "PSO": (["cost"], lambda **settings: PSO(12, **settings)),
    "BRKGA": (["cost"], lambda: BRKGA(3, 8, 2)),
}
RUNS = [(name, "keys") for name in ALGORITHMS] + [(name, "integers") for name in [*ALGORITHMS][:5]]


def points(result, names):
    return np.array([[each.midpoints()[name] for name in names] for each in result.schedules])


@pytest.fixture(scope="module")
def fekih(instances):
    return gf.read(instances / "fekih-4x3.json")


@pytest.mark.parametrize(("name", "encoding"), RUNS)
def test_a_stock_algorithm_improves_and_its_result_converts(name, encoding, tmp_path):
    names, make = ALGORITHMS[name]
    problem = ShopProblem(SHOP, names, encoding=encoding)
    algorithm = make(**operators()) if encoding == "integers" else make()
    first = minimize(problem, algorithm, ("n_gen", 1), seed=3).pop.get("F")
    outcome = minimize(problem, algorithm, ("n_gen", 8), seed=3)
    assert (outcome.F.reshape(-1, len(names)).min(axis=0) < first.min(axis=0)).any()

    result = problem.to_result(outcome)
    assert (result.algorithm, result.seed, result.iterations) == (f"pymoo.{name}", 3, 8)
    found = points(result, names)
    assert found[0, 0] == pytest.approx(outcome.F.reshape(-1, len(names))[:, 0].min())
    assert (np.diff(found[:, 0]) > 0).all()
    assert (np.diff(found[:, -1]) < 0).all()
    result.write(tmp_path / "plan.json")
    gf.check(SHOP, gf.Result.read(tmp_path / "plan.json"))


def test_values_and_constraints_are_those_of_the_reference():
    keys = np.random.default_rng(0).random(2 * SHOP.operation_count)
    wanted = reference.midpoints(SHOP, reference.decode(SHOP, *reference.genes(SHOP, keys)))
    limits = {"energy": wanted["energy"] / 2, "tardy_jobs": 0, "makespan": wanted["makespan"]}
    values, excess = ShopProblem(SHOP, TWO, limits=limits).evaluate(keys)
    assert values == pytest.approx([wanted[name] for name in TWO])
    assert excess.tolist() == [pytest.approx(1), wanted["tardy_jobs"], 0]

    goal = gf.Weighted({"cost": 3, "makespan": 1}, scales={"cost": 2, "makespan": 10})
    total = 3 * wanted["cost"] / 2 + wanted["makespan"] / 10
    assert ShopProblem(SHOP, goal).evaluate(keys) == pytest.approx([total])


def test_a_memetic_nsga2_finds_the_exact_front_of_the_papers_example(fekih):
    problem = ShopProblem(fekih, ["flow_time", "carbon"], encoding="integers")
    algorithm = NSGA2(40, repair=LocalSearch(moves=100), **operators())
    result = problem.to_result(minimize(problem, algorithm, ("n_gen", 15), seed=0))
    exact = [(27, 1.0206), (28, 0.9828), (29, 0.9612), (31, 0.945)]
    np.testing.assert_allclose(points(result, ["flow_time", "carbon"]), exact)


@pytest.mark.parametrize(
    ("cap", "status", "best"), [(0.9612, "feasible", (29, 0.9612)), (0.9, "goal_missed", None)]
)
def test_a_carbon_cap_is_kept_or_reported_as_missed(fekih, cap, status, best):
    problem = ShopProblem(fekih, "flow_time", limits={"carbon": cap}, encoding="integers")
    algorithm = GA(40, repair=LocalSearch(moves=100), **operators())
    result = problem.to_result(minimize(problem, algorithm, ("n_gen", 15), seed=0))
    assert (result.status, result.parameters["limits"]) == (status, {"carbon": cap})
    np.testing.assert_allclose(points(result, ["flow_time", "carbon"]), [best or (31, 0.945)])


@pytest.mark.parametrize("limits", [{}, {"cost": 1e6}], ids=str)
def test_individuals_have_one_value_for_each_constraint(limits):
    population = minimize(ShopProblem(SHOP, limits=limits), GA(6), ("n_gen", 2), seed=0).pop
    assert [values.shape for values in population.get("G", "H")] == [(6, len(limits)), (6, 0)]


def test_more_than_four_objectives_convert_too():
    problem = ShopProblem(SHOP, gf.OBJECTIVES[:6])
    outcome = minimize(problem, NSGA2(8), ("n_gen", 2), seed=0)
    found = points(problem.to_result(outcome), gf.OBJECTIVES[:6])
    np.testing.assert_allclose(found, np.unique(outcome.F, axis=0))


@pytest.mark.parametrize("encoding", ["keys", "integers"])
def test_a_run_can_start_from_given_genomes(encoding):
    problem, genomes = ShopProblem(SHOP, encoding=encoding), random_genomes(SHOP, 6)
    start = problem.variables(*genomes)
    assert ((problem.xl <= start) & (start <= problem.xu)).all()
    outcome = minimize(problem, GA(6, sampling=start), ("n_gen", 1), seed=0)
    assert gf.Evaluator(SHOP).evaluate(*genomes).min() == outcome.F


def test_local_search_on_keys_helps_a_swarm_and_is_repeatable():
    def best(**settings):
        return minimize(ShopProblem(SHOP), PSO(8, **settings), ("n_gen", 3), seed=0).F

    assert best(repair=LocalSearch()) == best(repair=LocalSearch()) < best()


@pytest.mark.parametrize("copier", [copy.deepcopy, lambda run: pickle.loads(pickle.dumps(run))])
def test_a_checkpoint_goes_on_exactly_as_the_run_does(copier):
    problem = ShopProblem(SHOP, TWO, limits={"cost": 1e6}, encoding="integers")
    run = NSGA2(10, repair=LocalSearch(moves=5), **operators())
    run.setup(problem, termination=("n_gen", 6), seed=2, save_history=True)
    for _ in range(3):
        run.next()
    resumed, outcome = copier(run).run(), run.run()
    assert np.array_equal(resumed.pop.get("X"), outcome.pop.get("X"))
    assert [len(moment.pop) for moment in resumed.history] == [10] * 6
    assert problem.to_result(copier(outcome)).schedules == problem.to_result(outcome).schedules


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ShopProblem("shop.json"), "expected an Instance"),
        (lambda: ShopProblem(SHOP, encoding="integer"), 'Did you mean "integers"'),
        (lambda: ShopProblem(SHOP, gf.Lexicographic(TWO)), "as limits"),
        (lambda: ShopProblem(SHOP, limits={"carbn": 1}), 'Did you mean "carbon"'),
        (lambda: ShopProblem(SHOP, limits={"carbon": np.nan}), "the limit of carbon is nan"),
        (lambda: ShopProblem(SHOP, limits=[120]), "limits must map"),
        (lambda: ShopProblem(SHOP).evaluate(np.zeros((2, 3))), r"shape \(2, 3\).* 30 columns"),
        (lambda: ShopProblem(SHOP).to_result(np.zeros(30)), "what pymoo's minimize returns"),
        (lambda: minimize(ShopProblem(SHOP), GA(**operators())), 'encoding="integers"'),
        (lambda: minimize(ShopProblem(SHOP, encoding="integers"), GA()), r"operators\(\)"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(call, message):
    with pytest.raises(gf.InputError, match=message):
        call()
