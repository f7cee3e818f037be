"""The operators of the integer form, by their definitions."""

from itertools import product

import numpy as np
import pytest
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.core.population import Population

import gfjsp_fast as gf
from gfjsp_fast.pymoo import (
    GenomeCrossover,
    GenomeDuplicates,
    GenomeMutation,
    GenomeSampling,
    ShopProblem,
)
from shops import random_genomes, random_shop

SHOP = random_shop(1, jobs=4, operations=3, machines=3)
PROBLEM = ShopProblem(SHOP, encoding="integers")
ROWS = np.hstack(random_genomes(SHOP, 60))
PAIRS = np.arange(60).reshape(30, 2)


def applied(operator, *arguments, seed=0, rows=ROWS):
    generator, population = np.random.default_rng(seed), Population.new(X=rows)
    return operator(PROBLEM, population, *arguments, random_state=generator).get("X")


def job_order_crossover(keeper, donor, kept):
    filling = (job for job in donor if not kept[job])
    return [job if kept[job] else next(filling) for job in keeper]


def test_children_are_job_order_crossovers_that_share_out_their_parents_options():
    children = applied(GenomeCrossover(prob=1), PAIRS)
    splits = [kept for kept in product([False, True], repeat=4) if 0 < sum(kept) < 4]
    for (mother, father), *twins in zip(ROWS[PAIRS], children[:30], children[30:], strict=True):
        orders = (mother[:12], father[:12]), (father[:12], mother[:12])
        possible = [[job_order_crossover(*order, kept) for order in orders] for kept in splits]
        assert [twin[:12].tolist() for twin in twins] in possible
        assert np.array_equal(np.sort(twins, 0)[:, 12:], np.sort([mother, father], 0)[:, 12:])
    assert (children[:30, 12:] != ROWS[::2, 12:]).any()


def test_a_mutant_has_one_gene_shifted_and_one_option_changed():
    mutants = applied(GenomeMutation())
    assert ((mutants[:, 12:] != ROWS[:, 12:]).sum(axis=1) == 1).all()
    assert (mutants[:, :12] != ROWS[:, :12]).any(axis=1).mean() > 0.5
    for old, new in zip(ROWS[:, :12], mutants[:, :12], strict=True):
        shortened = [{tuple(np.delete(row, place)) for place in range(12)} for row in (old, new)]
        assert set.intersection(*shortened)


def test_at_probability_zero_nothing_changes():
    assert np.array_equal(applied(GenomeMutation(prob=0)), ROWS)
    assert np.array_equal(applied(GenomeCrossover(prob=0), PAIRS), ROWS[PAIRS.T.ravel()])


def test_a_mutation_that_is_not_in_place_leaves_its_population():
    population = Population.new(X=ROWS)
    mutants = GenomeMutation().do(PROBLEM, population, inplace=False)
    assert np.array_equal(population.get("X"), ROWS)
    assert not np.array_equal(mutants.get("X"), ROWS)


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: applied(GenomeMutation(), seed=seed),
        lambda seed: applied(GenomeCrossover(), PAIRS, seed=seed),
        lambda seed: GenomeSampling()(PROBLEM, 9, random_state=np.random.default_rng(seed)).get(
            "X"
        ),
    ],
    ids=["mutation", "crossover", "sampling"],
)
def test_an_operator_draws_on_pymoos_generator(draw):
    assert np.array_equal(draw(1), draw(1))
    assert not np.array_equal(draw(1), draw(2))


def test_duplicates_are_those_that_pymoo_finds_by_distance():
    picks = np.random.default_rng(0).integers(25, size=30)
    offspring, parents = Population.new(X=ROWS[picks]), Population.new(X=ROWS[:8].astype(float))
    ours, theirs = (
        method.do(offspring, parents, return_indices=True)[1]
        for method in (GenomeDuplicates(), DefaultDuplicateElimination())
    )
    assert ours == theirs
    assert 0 < len(ours) < 25


def test_an_operator_refuses_a_bad_genome_or_probability():
    rows = ROWS.copy()
    rows[3, 5] = 99
    with pytest.raises(gf.InputError, match="row 3, column 5 of sequence: there is no job 99"):
        applied(GenomeCrossover(), PAIRS, rows=rows)
    with pytest.raises(gf.InputError, match="row 3, column 5 of sequence"):
        applied(GenomeMutation(), rows=rows)
    with pytest.raises(gf.InputError, match="prob is 2"):
        GenomeMutation(prob=2)
