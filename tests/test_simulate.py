"""Simulation, against the plain reference, arithmetic and a schedule's own bounds."""

import _thread
import json
import pickle
import random
import threading

import numpy as np
import pytest
from msgspec.structs import replace
from typer.testing import CliRunner

import gfjsp_fast as gf
import reference
from gfjsp_fast import _simulate
from gfjsp_fast._cli import app
from scenarios import replay
from shops import FEATURES, STANDBY, random_genomes, random_shop


def planned(seed, **features):
    """A random shop, and a schedule for it that waits on purpose here and there."""
    shop, rng = random_shop(seed, **features), random.Random(seed)
    choice = random_genomes(shop, 1, seed)[1][0]
    routing = reference.Routing(shop, choice)
    chains, order = [list(chain) for chain in routing.chains], []
    while chains := [chain for chain in chains if chain]:
        order.append(rng.choice(chains).pop(0))
    # Eighths lie off the shop's tick grid.
    waits = {s: [reference.exact(rng.randint(0, 200) / 8)] * 2 for s in order if rng.random() < 0.2}
    fleet = shop.transport.vehicles if shop.transport else None
    vehicles = {step: rng.randrange(fleet) for step in order} if fleet else None
    starts, vehicles, _ = reference.timetable(routing, order, vehicles, waits)
    return shop, reference.schedule_of(routing, starts, vehicles)


def chain(*durations, due=None, machine=None, **fields):
    """One job on one machine, and its earliest schedule."""
    steps = [gf.Operation([gf.Option("M", duration)]) for duration in durations]
    shop = gf.Instance([machine or gf.Machine("M")], [gf.Job("J", steps, due=due)], **fields)
    return shop, gf.Evaluator(shop).decode([0] * len(steps), [0] * len(steps))


def table(simulation):
    return np.column_stack(list(simulation.values.values()))


_MIXES = [{}] * 40 + [{"rest": True, "standby": policy} for policy in STANDBY] * 6
_MIXES += [{"rest": True, name: False} for name in FEATURES]


@pytest.mark.filterwarnings("ignore:spread changes nothing")
@pytest.mark.parametrize("early", [False, True])
def test_every_objective_of_a_scenario_is_that_of_the_plain_reference(early):
    for seed, features in enumerate(_MIXES):
        spread = [None, 30, 100][seed % 3]
        case = planned(seed, **features)
        simulation = gf.simulate(*case, samples=35, spread=spread, early=early, seed=seed)
        for scenario in (seed % 16, 16 + seed % 19):
            values = {name: column[scenario] for name, column in simulation.values.items()}
            assert values == pytest.approx(replay(simulation, scenario)[0], 1e-6, 1e-6), seed


@pytest.mark.parametrize("seed", range(4))
def test_a_jobs_chance_of_being_late_is_its_share_of_the_references_scenarios(seed):
    shop, schedule = planned(seed, intervals=False)
    ends = {row.job: row.end for row in schedule.operations}
    shop = shop.replace(jobs=[replace(job, due=ends[job.name] + 1) for job in shop.jobs])
    simulation = gf.simulate(shop, schedule, samples=21, spread=50)
    late = [name for scenario in range(21) for name in replay(simulation, scenario)[1]]
    assert simulation.chance_late == {job.name: late.count(job.name) / 21 for job in shop.jobs}
    assert late


def test_every_sampled_makespan_of_an_interval_schedule_lies_within_its_bounds():
    varied = 0
    for seed in range(300):
        shop, schedule = planned(seed, intervals=True)
        if seed % 10 == 0:
            schedule = gf.solve(shop, "carbon", max_iterations=2, threads=1, seed=seed).best
        simulation = gf.simulate(shop, schedule, samples=500, seed=seed)
        low, high = np.broadcast_to(simulation.schedule.objectives["makespan"], 2)
        makespans = simulation.values["makespan"]
        if shop.has_intervals:
            assert low - 1e-9 <= makespans.min() <= makespans.max() <= high + 1e-9, seed
            varied += makespans.min() < makespans.max()
    assert varied > 250


def test_without_a_spread_every_scenario_is_the_plan():
    for seed in range(150):
        simulation = gf.simulate(*planned(seed, intervals=False), samples=3, spread=0)
        for share in (0, 1):
            assert simulation.quantile(share) == pytest.approx(simulation.schedule.objectives), seed


def test_rates_with_many_short_steps_are_met_as_the_reference_meets_them():
    rates = [step * 7 % 11 - 2 for step in range(40)]
    price = gf.Signal([step / 20 for step in range(40)], rates, period=2.05)
    factor = gf.Signal([step / 4 for step in range(40)], list(map(abs, rates)))
    for seed, policy in enumerate(STANDBY):
        shop, schedule = planned(seed, jobs=2, rest=True, standby=policy)
        shop = shop.replace(energy_price=price, emission_factor=factor)
        vector, scalar = (
            _simulate.run(shop, schedule, 40, 50, seed, 1, early=True, scalar=scalar)
            for scalar in (False, True)
        )
        assert np.array_equal(table(vector), table(scalar))
        values = {name: column[seed] for name, column in vector.values.items()}
        assert values == pytest.approx(replay(vector, seed)[0], 1e-6, 1e-6)


def test_the_scalar_path_gives_the_same_bits():
    for seed, features in enumerate(_MIXES):
        shop, schedule = planned(seed, **features)
        vector, scalar = (
            _simulate.run(shop, schedule, 333, 40, seed, 1, early=seed % 2 == 0, scalar=scalar)
            for scalar in (False, True)
        )
        assert np.array_equal(table(vector), table(scalar)), seed
        assert vector.chance_late == scalar.chance_late


def test_a_scenario_depends_on_the_seed_but_not_on_threads_or_the_number_of_samples():
    case = planned(1, jobs=50, machines=8, operations=8, rest=False, setups=True)
    # Enough for one thread to need two rounds.
    one, three = (gf.simulate(*case, samples=50_021, threads=n) for n in (1, 3))
    assert np.array_equal(table(one), table(three))
    assert one.chance_late == three.chance_late
    assert len(np.unique(one.values["total_load"])) > 49_900
    assert sum(one.chance_late.values()) == pytest.approx(one.mean()["tardy_jobs"])
    assert np.array_equal(table(gf.simulate(*case, samples=7)), table(one)[:7])
    other = gf.simulate(*case, samples=7, seed=1).values["total_load"]
    assert not np.isin(other, one.values["total_load"]).any()


def test_two_plans_meet_the_same_durations_under_one_seed():
    shop = random_shop(2, jobs=6, rest=False)
    sequences, choices = random_genomes(shop, 2)
    plans = [gf.Evaluator(shop).decode(sequence, choices[0]) for sequence in sequences]
    first, second = (gf.simulate(shop, plan, samples=50).values for plan in plans)
    assert first["total_load"] == pytest.approx(second["total_load"])
    assert first["flow_time"] != pytest.approx(second["flow_time"])


def test_the_sum_of_two_even_draws_has_a_triangles_mean_quantiles_and_tail():
    simulation = gf.simulate(*chain((0, 1), (0, 1), due=1.5), samples=200_000)
    assert simulation.mean()["makespan"] == pytest.approx(1, abs=0.004)
    assert simulation.quantile(0.08)["makespan"] == pytest.approx(0.4, abs=0.006)
    assert simulation.chance_late == {"J": pytest.approx(1 / 8, abs=0.003)}
    assert simulation.mean()["tardiness"] == pytest.approx(1 / 48, abs=0.001)


def test_crisp_durations_vary_by_a_tenth_and_only_an_early_start_gains_from_a_short_one():
    held, early = (gf.simulate(*chain(100, 0), early=early) for early in (False, True))
    assert held.values["makespan"].min() == 100
    assert held.mean()["makespan"] == pytest.approx(102.5, abs=0.15)
    ends = [early.quantile(share)["makespan"] for share in (0, 1)]
    assert ends == pytest.approx([90, 110], abs=0.02)


def test_an_operation_that_no_longer_fits_before_downtime_waits_for_its_end():
    values = gf.simulate(*chain(10, machine=gf.Machine("M", downtime=[(10, 50)]))).values
    duration = values["total_load"]
    assert values["makespan"] == pytest.approx(np.where(duration > 10, 50 + duration, duration))


def test_rounding_neither_meets_downtime_nor_makes_a_job_late():
    case = chain(0.1, 0.2, due=0.3, machine=gf.Machine("M", downtime=[(0.3, 9)]))
    simulation = gf.simulate(*case, spread=0, early=True)
    assert (simulation.mean()["makespan"], simulation.chance_late) == (0.3, {"J": 0})


def test_in_an_interval_shop_plain_durations_vary_only_when_asked():
    assert np.ptp(gf.simulate(*chain((1, 1), 10)).values["makespan"]) == 0
    varied = gf.simulate(*chain((1, 1), 10), spread=20).values["makespan"]
    assert (varied.min(), varied.max()) == pytest.approx((9, 13), abs=0.01)
    with pytest.warns(gf.DataWarning, match="spread changes nothing"):
        gf.simulate(*chain((1, 2)), spread=20)


def test_a_simulation_is_read_only_pickles_and_shows_in_a_notebook():
    shop, schedule = chain(10, due=10)
    shop = shop.replace(jobs=[replace(shop.jobs[0], name="<b>")])
    simulation = gf.simulate(shop, gf.solve(shop, max_iterations=1), samples=20)
    with pytest.raises(ValueError, match="read-only"):
        simulation.values["makespan"][0] = schedule.objectives["makespan"]
    assert pickle.loads(pickle.dumps(simulation)).mean() == simulation.mean()
    assert "<td>&lt;b&gt;</td>" in simulation._repr_html_()
    assert "20 scenarios" in repr(simulation)
    with pytest.raises(gf.InputError, match="share is 95; it must be a number from 0 to 1"):
        simulation.quantile(95)


def test_ctrl_c_ends_a_long_simulation():
    case = chain(*[1] * 3000)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        gf.simulate(*case, samples=10_000_000, threads=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"samples": 0}, "samples is 0; it must be a whole number from 1 to 10000000"),
        ({"samples": 1e4}, "samples is 10000.0"),
        ({"spread": 101}, "spread is 101; it must be a percentage from 0 to 100"),
        ({"spread": float("nan")}, "spread is nan"),
        ({"spread": "10%"}, "spread is '10%'"),
        ({"early": "no"}, "early is 'no'"),
        ({"seed": -1}, "seed is -1"),
        ({"threads": 0}, "threads is 0"),
        ({"pick": 1}, "there is no schedule 1"),
    ],
)
def test_a_bad_argument_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(gf.InputError, match=cause):
        gf.simulate(*chain(1), **arguments)


def test_a_schedule_of_another_shop_is_refused():
    with pytest.raises(gf.InputError, match=r"does not belong to the shop .* its duration is 2"):
        gf.simulate(chain(2)[0], chain(1)[1])


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shop, schedule = chain(100, due=105, name="line", start_time="2026-03-02T06:00")
    gf.write(shop, "shop.json")
    gf.Result(schedules=(schedule,)).write("plan.json")

    def run(*options):
        arguments = ["simulate", "shop.json", "plan.json", *options]
        return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout

    return run


def test_the_command_prints_the_spread_and_the_chances(command, tmp_path):
    printed = command("--samples=400000", "--spread=20", "--out=a.json", "--report=a.html")
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    (makespan,) = (line.split()[1:-1] for line in lines if line.startswith("makespan"))
    assert "objective planned mean best 5% median 95% worst unit" in lines
    assert list(map(float, makespan)) == pytest.approx([100, 100, 80, 82, 100, 118, 120], abs=0.15)
    assert any(line.startswith("Done by Mon 2 Mar 07:5") for line in lines)
    chance = json.loads((tmp_path / "a.json").read_bytes())["chance_late"]["J"]
    assert chance == pytest.approx(15 / 40, abs=0.003)
    assert f"Chance late {chance:.1%} J" in lines
    assert lines[-2:] == ["Wrote a.json", "Wrote a.html"]
    assert "Scenarios: 400,000" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_the_command_can_print_json_and_never_replaces_its_input(command):
    assert json.loads(command("--out=-", "--early", "--seed=3", "--report=a.html"))["early"]
    with pytest.raises(gf.InputError, match="would replace the result"):
        command("--out=plan.json")


def test_the_version_1_file_is_written_as_it_always_was(samples, tmp_path):
    shop, result = gf.read(samples / "instance-v1.json"), gf.Result.read(samples / "result-v1.json")
    gf.simulate(shop, result, samples=100).write(tmp_path / "spread.json")
    written, stored = (
        json.loads(path.read_bytes(), parse_float=lambda text: round(float(text), 7))
        for path in (tmp_path / "spread.json", samples / "simulation-v1.json")
    )
    assert written == stored
