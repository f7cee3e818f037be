"""A genetic algorithm for the makespan, in NumPy alone: ``python numpy_ga.py SHOP``."""

import sys

import numpy as np

import gfjsp_fast as gf

shop, size, rng = gf.read(sys.argv[1]), 100, np.random.default_rng(1)
evaluator, rows = gf.Evaluator(shop, ["makespan"]), np.arange(size)[:, None]
sequence, choice = evaluator.random_genomes(size, seed=rng)

for _ in range(200):
    best = evaluator.evaluate(sequence, choice)[:, 0].argsort(kind="stable")[:size]
    mothers, fathers = best[rng.integers(size, size=(2, 2, size)).min(axis=0)]
    # Some jobs keep their places from the mother; the others follow in the father's order.
    kept = rng.random((size, len(shop.jobs))) < 0.5
    order, donor = sequence[mothers], sequence[fathers]
    order[~kept[rows, order]] = donor[~kept[rows, donor]]
    places = rng.integers(order.shape[1], size=(size, 2))
    order[rows, places] = order[rows, places[:, ::-1]]
    # Each option comes from either parent, or now and then from a random genome.
    toss, fresh = rng.random(order.shape), evaluator.random_genomes(size, seed=rng)[1]
    options = np.select([toss < 0.02, toss < 0.51], [fresh, choice[mothers]], choice[fathers])
    sequence, choice = np.vstack([order, sequence[best]]), np.vstack([options, choice[best]])

winner = evaluator.evaluate(sequence, choice).argmin()
print(f"makespan {evaluator.decode(sequence[winner], choice[winner]).midpoints()['makespan']:g}")
