"""How long a report and a Gantt chart take to write, and a report to open."""

import importlib.util
import random
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import gfjsp_fast as gf
from gfjsp_fast import plot


def large_shop(jobs, *, fleet):
    """Jobs of 30 operations on 50 machines. With a fleet come setups, clamping and intervals."""
    rng = random.Random(1)
    names = [f"Machine {number}" for number in range(50)]
    setups = {"a": {"b": 5}, "b": {"a": 8}} if fleet else {}

    def option(machine):
        time = rng.randint(5, 60)
        if not fleet:
            return gf.Option(machine, time)
        return gf.Option(machine, (time, time + rng.randint(0, 9)), clamp=1, unclamp=1)

    def job(number):
        steps = [gf.Operation(list(map(option, rng.sample(names, 2)))) for _ in range(30)]
        return gf.Job(
            f"Order {number}", steps, due=rng.randint(1, 30 * jobs), family="ab"[number % 2]
        )

    times = {source: {target: rng.randint(1, 5) for target in names} for source in names}
    return gf.Instance(
        [gf.Machine(name, rng.randint(5, 20), idle_power=1, setups=setups) for name in names],
        list(map(job, range(jobs))),
        name="large",
        start_time="2026-03-02T06:00",
        emission_factor=0.4,
        energy_price=gf.Signal([0, 480, 1200], [0.1, 0.3, 0.15], period=1440),
        transport=gf.Transport(times, vehicles=10, loaded_power=2, empty_power=1)
        if fleet
        else None,
    )


def solved(shop):
    return shop, gf.solve(shop, time_limit=0.1, threads=1)


@pytest.fixture(scope="module", params=["plain", "every-feature"])
def case(request):
    return solved(large_shop(1000, fleet=request.param != "plain"))


def test_writing_a_report_on_30000_operations(benchmark, case, tmp_path):
    path = tmp_path / "plan.html"
    benchmark.pedantic(plot.report, (*case, path), rounds=1)
    benchmark.extra_info["megabytes"] = round(path.stat().st_size / 1e6, 1)


def test_opening_a_report_on_30000_operations(benchmark, case, tmp_path):
    helper = Path(__file__).parent.parent / "tests" / "pictures" / "chromium.py"
    spec = importlib.util.spec_from_file_location("chromium", helper)
    chromium = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(chromium)
    with chromium.started() as browser:
        plot.report(*case, tmp_path / "plan.html")
        benchmark.pedantic(chromium.visit, (browser, tmp_path / "plan.html"), rounds=1)
        assert browser.get_log("browser") == []


def test_saving_a_gantt_chart_of_510_operations(benchmark, tmp_path):
    shop, result = solved(large_shop(17, fleet=False))

    def save():
        ax = Figure(figsize=(16, 14), layout="constrained").add_subplot()
        plot.save(plot.gantt(shop, result, ax=ax), tmp_path / "gantt.png")

    benchmark.pedantic(save, rounds=3)
