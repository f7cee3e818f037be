"""Minimize flow time with SciPy's differential evolution: ``python scipy_evolution.py SHOP``."""

import sys

from scipy.optimize import differential_evolution

import gfjsp_fast as gf

shop = gf.read(sys.argv[1])
evaluator = gf.Evaluator(shop, ["flow_time"])

# SciPy hands over a population with one solution in each column.
found = differential_evolution(
    lambda keys: evaluator.evaluate_keys(keys.T)[:, 0],
    bounds=[(0, 1)] * (2 * shop.operation_count),
    init=evaluator.to_keys(*evaluator.random_genomes(60, seed=1)),
    maxiter=150,
    recombination=0.2,
    vectorized=True,
    updating="deferred",
    polish=False,
    seed=1,
)

schedule = evaluator.decode(*evaluator.from_keys(found.x))
print(f"flow_time {schedule.midpoints()['flow_time']:g}")
