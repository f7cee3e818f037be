"""100,000 scenarios of 400 operations, in vector registers and one at a time."""

import random

import numpy as np
import pytest

import gfjsp_fast as gf
from gfjsp_fast import _simulate
from plain_shops import plain_shop
from shops import random_shop

SAMPLES = 100_000
SIZE = {"jobs": 40, "operations": 10, "machines": 15}


def featured(**features):
    return random_shop(1, **SIZE, longest=99, standby="first_to_last", **features)


def with_hourly_signals(shop):
    rng = random.Random(0)
    price, factor = (
        gf.Signal([*range(0, 1440, 60)], [rng.random() for _ in range(24)], period=1440)
        for _ in "pf"
    )
    return shop.replace(time_unit="min", energy_price=price, emission_factor=factor)


SHOPS = {
    "plain": lambda: plain_shop(**SIZE),
    "intervals and standby": lambda: featured(rest=False, intervals=True, idle_power=True),
    "hourly signals": lambda: with_hourly_signals(plain_shop(**SIZE)),
    "every feature": lambda: with_hourly_signals(featured(rest=True)),
}


@pytest.fixture(scope="module", params=SHOPS)
def case(request):
    shop = SHOPS[request.param]()
    return request.param, shop, gf.solve(shop, max_iterations=1, threads=1).best


@pytest.mark.parametrize("path", ["vector", "scalar"])
def test_100000_scenarios_of_400_operations(benchmark, case, path):
    benchmark.group, shop, schedule = case
    expected = gf.simulate(shop, schedule, samples=SAMPLES, threads=2)

    def run():
        settings = SAMPLES, expected.spread, expected.seed, 2
        return _simulate.run(shop, schedule, *settings, early=False, scalar=path == "scalar")

    simulation = benchmark.pedantic(run, rounds=1 if path == "scalar" else 2)
    assert all(np.array_equal(v, expected.values[name]) for name, v in simulation.values.items())
    assert simulation.chance_late == expected.chance_late


def test_the_whole_call_with_its_check_means_and_quantiles(benchmark, case):
    benchmark.group, shop, schedule = case

    def run():
        simulation = gf.simulate(shop, schedule, samples=SAMPLES, threads=2)
        return simulation.mean(), simulation.quantile(0.95)

    benchmark.pedantic(run, rounds=2)
