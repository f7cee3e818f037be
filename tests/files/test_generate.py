from itertools import permutations

import pytest

import gfjsp_fast as gf

RECIPES = ["fekih", "zhou", "liao", "afsar", "singh"]


def options(shop):
    return [option for job in shop.jobs for step in job.operations for option in step.options]


def routes(shop):
    def middle(duration):
        return sum(duration) / 2 if isinstance(duration, tuple) else duration

    steps = [step for job in shop.jobs for step in job.operations]
    return [[(o.machine, middle(o.duration)) for o in step.options] for step in steps]


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_seed_fixes_the_shop(recipe):
    first, again, other = (gf.generate(recipe, jobs=4, machines=6, seed=s) for s in (1, 1, 2))
    assert first == again
    assert routes(first) != routes(other)


@pytest.mark.parametrize("recipe", RECIPES)
def test_the_shop_has_the_size_asked_for_and_can_be_scheduled(recipe):
    shop = gf.generate(recipe, jobs=7, machines=6, operations=3)
    assert (len(shop.jobs), len(shop.machines), shop.operation_count) == (7, 6, 21)
    assert shop.name == f"generated-{recipe}-7x6-seed0"
    assert gf.solve(shop, "energy", max_iterations=1, threads=1).best.midpoints()["energy"] > 0


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.parametrize("earlier", RECIPES)
def test_a_base_keeps_its_routes_and_durations(recipe, earlier):
    base = gf.generate(earlier, jobs=3, machines=5, operations=3)
    shop = gf.generate(recipe, base=base, seed=5)
    assert routes(shop) == routes(base)
    assert base.transport is None or shop.transport.times == base.transport.times


def test_fekih_energies_lie_in_the_range_of_table_3():
    shop = gf.generate("fekih")
    assert shop.emission_factor == 0.54
    assert all(0.10 <= o.energy <= 0.42 and 1 <= o.duration <= 100 for o in options(shop))
    assert all(2 <= len(job.operations) <= 10 for job in shop.jobs)


def test_singh_due_dates_follow_equation_38():
    shop = gf.generate("singh", jobs=30, machines=8)
    for job in shop.jobs:
        longest = sum(max(o.duration for o in step.options) for step in job.operations)
        assert 0.5 * longest - 0.5 <= job.due <= 1.5 * longest + 0.5
        assert job.weight == 0.1
    assert all(10 <= machine.power <= 20 for machine in shop.machines)


def test_afsar_durations_are_intervals_and_processing_draws_more_than_standby():
    shop = gf.generate("afsar", jobs=3)
    passive = {machine.name: machine.idle_power for machine in shop.machines}
    assert shop.has_intervals
    assert all(2.49 <= o.power / passive[o.machine] <= 3.51 for o in options(shop))


def test_zhou_travel_times_are_distances_on_a_floor():
    transport = gf.generate("zhou").transport
    times = transport.times
    assert (transport.vehicles, transport.vehicle_mass, transport.empty_power) == (4, 150, 0.285)
    assert len(times) == 10
    for a, b, c in permutations(times, 3):
        assert 0 < times[a][b] == times[b][a] <= times[a][c] + times[c][b] + 0.015


def test_zhou_never_machines_a_whole_job_away():
    (job,) = gf.generate("zhou", jobs=1, operations=400).jobs
    assert sum(step.mass_loss for step in job.operations) < job.mass / 2


def test_liao_has_the_papers_machines_and_heat_treatment_follows_equation_6():
    shop = gf.generate("liao", jobs=20)
    steps = [(job, step) for job in shop.jobs for step in job.operations]
    assert {step.name: len(step.options) for _, step in steps} == {
        "turning": 4,
        "milling": 3,
        "drilling": 3,
        "heat treatment": 3,
        "grinding": 2,
    }
    for job, step in steps:
        if step.name == "heat treatment":
            expected = [0.28 * beta * job.mass for beta in (1.2 * 1.4, 1.5, 1.5)]
            assert [o.energy for o in step.options] == pytest.approx(expected)


def test_liao_carbon_and_cost_are_of_the_size_in_table_14():
    values = gf.solve(gf.generate("liao"), "carbon", max_iterations=1, threads=1).best.objectives
    assert values["carbon"] == pytest.approx(7508, rel=0.35)
    assert values["cost"] == pytest.approx(6769, rel=0.35)


@pytest.mark.parametrize(
    ("recipe", "arguments", "message"),
    [
        ("sing", {}, 'Did you mean "singh"'),
        ("zhou", {"jobs": 0}, "jobs is 0"),
        ("zhou", {"seed": -1}, "seed is -1"),
        ("liao", {"machines": 4}, "5 stages"),
        ("fekih", {"jobs": 100_000, "machines": 1000}, "the limit is 5,000,000"),
        ("zhou", {"jobs": 3, "base": "shop.json"}, "its own size"),
    ],
)
def test_bad_arguments_are_refused(recipe, arguments, message):
    with pytest.raises(gf.InputError, match=message):
        gf.generate(recipe, **arguments)
