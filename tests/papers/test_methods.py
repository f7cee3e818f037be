"""What the published methods achieve, and how they spend their budgets."""

import moocore
import numpy as np
import pytest

import gfjsp_fast as gf
from gfjsp_fast.algorithms import Ga, Hea, Indbo, Insga2, Lns, Nsga2, Pso
from shops import random_genomes, random_shop

OBJECTIVES = ["flow_time", "carbon"]
WEIGHTED = gf.Weighted({"flow_time": 0.5, "carbon": 0.5})
NDBO = Indbo(population=30, global_share=0, local_share=0, crossover=0, mutation=0)
METHODS = {
    "pso": Pso(swarm=30, stall=0),
    "pso with the sigmoid": Pso(swarm=30, stall=0, sigmoid=True, rank_machines=False),
    "ga": Ga(population=29, h1=0.1, h2=0.1),
    "lns": Lns(stall_factor=0),
    "nsga2": Nsga2(population=29),
    "insga2": Insga2(population=29),
    "indbo": Indbo(population=29),
    "ndbo": NDBO,
}
#: The most in one iteration. `insga2` tries two children for each duplicate, in three rounds. `lns`
#: ranks 40 operations and puts up to 6 back, in about 45 places each.
EVALUATIONS = {"pso": 30, "ga": 29, "nsga2": 29, "indbo": 60, "insga2": 29 + 6 * 57, "lns": 310}

every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def solve(shop, method, **options):
    goal = gf.Pareto(OBJECTIVES) if method._takes_fronts else WEIGHTED
    return gf.solve(shop, goal, algorithm=method, **options)


def points(result):
    return np.array([[each.midpoints()[name] for name in OBJECTIVES] for each in result.schedules])


@pytest.fixture(scope="module")
def shop():
    return gf.generate("fekih", jobs=8, machines=5, operations=5, seed=1)


@every_method
def test_each_method_beats_random_sampling_with_as_many_evaluations(shop, method):
    result = solve(shop, method, max_iterations=60)
    genomes = random_genomes(shop, 61 * EVALUATIONS[method.name])
    sampled = gf.Evaluator(shop, OBJECTIVES).evaluate(*genomes)
    if method._takes_fronts:
        worst = sampled.max(axis=0)
        assert moocore.hypervolume(points(result), worst) > moocore.hypervolume(sampled, worst)
    else:
        weights = [0.5 / result.goal.scales[name] for name in OBJECTIVES]
        assert result.value < (sampled @ weights).min()


def test_hea_is_no_worse_than_its_genetic_phase_which_beats_random_sampling():
    shop = gf.generate("afsar", jobs=5, machines=4, operations=4, seed=1)
    hybrid, alone = (
        gf.solve(shop, "energy", algorithm=method, max_iterations=1, threads=1).value
        for method in (Hea(population=30), Ga(population=30, h2=1))
    )
    sampled = gf.Evaluator(shop, ["energy"]).evaluate(*random_genomes(shop, 60))
    assert hybrid <= alone < sampled.min()


@every_method
@pytest.mark.parametrize("seed", range(4))
def test_the_number_of_threads_does_not_change_the_result(method, seed):
    shop = random_shop(seed, jobs=8, operations=5, rest=None if seed else True)
    one, three = (solve(shop, method, max_iterations=12, threads=count) for count in (1, 3))
    assert one.iterations == three.iterations == 12
    assert one.schedules == three.schedules


@every_method
def test_another_seed_takes_another_path(shop, method):
    first, second = (solve(shop, method, max_iterations=10, seed=seed) for seed in (1, 2))
    assert first.schedules != second.schedules


@every_method
def test_every_kind_of_shop_gets_checked_schedules(method):
    for seed in range(40):
        shop = random_shop(seed)
        result = solve(shop, method, max_iterations=4, threads=1)
        assert len(result.best.operations) == sum(len(job.operations) for job in shop.jobs)
        gf.check(shop, result.best)


@every_method
def test_the_search_builds_on_its_start(method):
    shop = gf.generate("fekih", jobs=15, machines=6, operations=6, seed=1)
    start = solve(shop, Lns(), max_iterations=60)
    without, result = (solve(shop, method, max_iterations=15, start=each) for each in (None, start))
    scales = np.array([start.goal.scales[name] for name in OBJECTIVES])
    found = [point for point in points(result) if (point != points(start)[0]).any()]
    # Only the start's descendants come this close to it so soon. A swarm may not move it at all.
    best = min((point / scales).sum() for point in found or points(start))
    assert best < (points(without) / scales).sum(axis=1).min()


@pytest.mark.parametrize("name", ["nsga2", "insga2"])
def test_the_exact_front_of_fekih_and_hajjis_example_is_found(instances, name):
    result = gf.solve(
        gf.read(instances / "fekih-4x3.json"),
        gf.Pareto(OBJECTIVES),
        algorithm=name,
        max_iterations=100,
    )
    exact = [(27, 1.0206), (28, 0.9828), (29, 0.9612), (31, 0.945)]
    assert points(result) == pytest.approx(np.array(exact))


@pytest.mark.parametrize(
    "method",
    [
        Pso(iterations=7, stall=0),
        Ga(generations=7),
        Nsga2(generations=7),
        Insga2(generations=7),
        Indbo(iterations=7),
    ],
    ids=repr,
)
def test_max_iterations_replaces_a_methods_own_count(shop, method):
    assert solve(shop, method, time_limit=600).iterations == 7
    assert solve(shop, method, max_iterations=9).iterations == 9


@pytest.mark.parametrize("method", [Pso(stall=6), Ga(stall=6), Lns(stall_factor=2)], ids=repr)
def test_the_stall_limit_ends_a_search_that_cannot_improve(method):
    jobs = [gf.Job(name, [gf.Operation([gf.Option("M", 1)])]) for name in "abc"]
    shop = gf.Instance(machines=[gf.Machine("M")], jobs=jobs)
    assert gf.solve(shop, algorithm=method, max_iterations=100).iterations == 6


def test_each_seeding_heuristic_favours_its_own_objective():
    shop = gf.generate("afsar", jobs=8, machines=5, operations=6, seed=1)

    def first_best(objective, **shares):
        return gf.solve(shop, objective, algorithm=Ga(**shares), max_iterations=0).value

    assert first_best("makespan", h1=1) < first_best("makespan")
    assert first_best("energy", h2=1) < min(first_best("energy"), first_best("energy", h1=1))


def test_lns_sorts_one_machine_by_shortest_processing_time():
    durations = [7, 3, 9, 1, 5, 2]
    jobs = [gf.Job(str(each), [gf.Operation([gf.Option("M", each)])]) for each in durations]
    shop = gf.Instance(machines=[gf.Machine("M")], jobs=jobs)
    start = gf.Evaluator(shop, ["flow_time"]).decode(np.argsort(durations)[::-1], np.zeros(6, int))
    result = gf.solve(shop, "flow_time", algorithm="lns", start=start, max_iterations=100)
    assert result.value == np.cumsum(sorted(durations)).sum()
