"""The shapes that the evaluator takes and gives, and the edges of its shortest path."""

import numpy as np
import pytest

import gfjsp_fast as gf
import reference
from shops import random_genomes, random_shop

SHOP = random_shop(0, jobs=2, machines=1, operations=2, rest=False, intervals=True)
SEQUENCE, CHOICE = [0, 1, 0, 1], [0, 0, 0, 0]
ROW_SHAPES = {"evaluate": (2,), "evaluate_bounds": (2, 2), "start_times": (4, 2), "to_keys": (8,)}


@pytest.fixture(scope="module")
def evaluator():
    return gf.Evaluator(SHOP, ["makespan", "energy"])


@pytest.mark.parametrize(("name", "shape"), ROW_SHAPES.items())
def test_a_result_has_a_batch_dimension_only_if_the_genomes_do(evaluator, name, shape):
    method = getattr(evaluator, name)
    assert method(SEQUENCE, CHOICE).shape == shape
    assert np.array_equal(method([SEQUENCE] * 3, [CHOICE] * 3), [method(SEQUENCE, CHOICE)] * 3)
    assert method([], []).shape == method(*evaluator.random_genomes(0)).shape == (0, *shape)


def test_keys_and_improved_genomes_keep_their_dimensions_too(evaluator):
    assert evaluator.evaluate_keys(np.full(8, 0.5)).shape == (2,)
    assert np.shape(evaluator.from_keys(np.full(8, 0.5))) == (2, 4)
    assert np.shape(evaluator.improve(SEQUENCE, CHOICE)) == (2, 4)
    assert np.shape(evaluator.improve([], [])) == np.shape(evaluator.from_keys([])) == (2, 0, 4)


@pytest.mark.parametrize("name", [*ROW_SHAPES, "improve"])
@pytest.mark.parametrize(
    ("sequence", "choice", "message"),
    [
        ([SEQUENCE, [0, 0, 1, 0]], [CHOICE] * 2, "^row 1, column 3 of sequence: job 0 appears"),
        ([SEQUENCE] * 2, [CHOICE, [0, 0, 1, 0]], "^row 1, column 2 of choice: .* no option 1"),
        ([0, 1, 0.25, 1], CHOICE, "^column 2 of sequence: 0.25 is not a whole number"),
        (SEQUENCE, [0, np.inf, 0, 0], "^column 1 of choice: inf"),
        (SEQUENCE, [0, 10**400, 0, 0], "^column 1 of choice"),
        ([SEQUENCE], [[0, None, 0, 0]], "not numbers: row 0, column 1 is None"),
        (SEQUENCE, [False] * 4, "not numbers: column 0 is False"),
        (None, CHOICE, "sequence holds values that are not numbers: None"),
        ([SEQUENCE, [0, 1]], [CHOICE] * 2, "row 1 has the length 2, but this shop needs 4"),
        ([[SEQUENCE]], [[CHOICE]], r"sequence has the shape \(1, 1, 4\)"),
        (SEQUENCE, 0, r"choice has the shape \(\)"),
        (SEQUENCE, [CHOICE], "sequence has one dimension, but choice has 1 row"),
    ],
)
def test_every_method_refuses_a_bad_genome_with_its_place(
    evaluator, name, sequence, choice, message
):
    with pytest.raises(gf.InputError, match=message):
        getattr(evaluator, name)(sequence, choice)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda evaluator: evaluator.decode([SEQUENCE], [CHOICE]), "decode takes one genome"),
        (lambda evaluator: evaluator.random_genomes(-1), "rows is -1"),
        (lambda evaluator: evaluator.random_genomes(1, seed=0.5), "seed is 0.5"),
        (lambda evaluator: evaluator.improve(SEQUENCE, CHOICE, moves=-1), "moves is -1"),
    ],
)
def test_bad_arguments_are_refused(evaluator, call, message):
    with pytest.raises(gf.InputError, match=message):
        call(evaluator)


def test_views_are_read_where_they_lie(evaluator):
    sequence, choice = random_genomes(SHOP, 6)
    both, values = np.hstack([sequence, choice]), evaluator.evaluate(sequence, choice)
    assert np.array_equal(evaluator.evaluate(both[::-1, :4], both[::-1, 4:]), values[::-1])
    assert np.array_equal(evaluator.evaluate(sequence, np.broadcast_to(0, (6, 4))), values)
    assert np.array_equal(evaluator.evaluate(np.asfortranarray(sequence)[2], choice[2]), values[2])


def spaced(array, offset, row_padding, cell_padding):
    """Return a copy with so many spare bytes before it, behind each row and behind each cell."""
    cell = array.itemsize + cell_padding
    row = cell * array.shape[1] + row_padding
    memory = bytearray(offset + row * (len(array) + 1))
    copy = np.ndarray(array.shape, array.dtype, memory, offset, (row, cell))
    copy[...] = array
    return copy


@pytest.mark.parametrize(
    "spacing", [(1, 0, 0), (4, 0, 0), (0, 1, 0), (0, 0, 1), (0, 1, 8)], ids=str
)
@pytest.mark.parametrize("rows", [0, 1, 3])
def test_unaligned_arrays_are_read_correctly(evaluator, rows, spacing):
    genomes = random_genomes(SHOP, rows)
    values, keys = evaluator.evaluate(*genomes), spaced(evaluator.to_keys(*genomes), *spacing)
    assert np.array_equal(evaluator.evaluate_keys(keys), values)
    for kind in (np.int32, np.int64, np.float64):
        sequence, choice = (spaced(genes.astype(kind), *spacing) for genes in genomes)
        assert np.array_equal(evaluator.evaluate(sequence, choice), values)
        for row in range(rows):
            assert np.array_equal(evaluator.evaluate(sequence[row], choice[row]), values[row])


@pytest.mark.parametrize("jobs", range(7, 27))
def test_the_plain_path_is_right_for_every_remainder_of_its_vectors(jobs):
    shop = random_shop(jobs, jobs, operations=1 + 2 * (jobs > 17), rest=False, releases=True)
    names, genomes = gf.OBJECTIVES[:-1], random_genomes(shop, 2)
    for values, *genome in zip(gf.Evaluator(shop, names).evaluate(*genomes), *genomes, strict=True):
        wanted = reference.midpoints(shop, reference.decode(shop, *genome))
        assert values == pytest.approx([wanted[name] for name in names])


def test_the_plain_path_lets_no_changed_gene_through():
    shop = random_shop(1, jobs=3, operations=(4, 5), rest=False)
    evaluator = gf.Evaluator(shop, ["makespan", "carbon"])
    (sequence,), (choice,) = random_genomes(shop, 1)
    values = evaluator.evaluate(sequence, choice)
    for column in range(len(sequence)):
        for step in (1, -1, 3, 8, 256, 2**16 - 3, 2**16, -(2**31)):
            change = np.int32(step) * (np.arange(len(sequence)) == column)
            with pytest.raises(gf.InputError, match="of sequence"):
                evaluator.evaluate(sequence + change, choice)
            if abs(step) > 1:
                with pytest.raises(gf.InputError, match=f"column {column} of choice"):
                    evaluator.evaluate(sequence, choice + change)
    assert np.array_equal(evaluator.evaluate(sequence, choice), values)


@pytest.mark.parametrize(
    ("jobs", "machines", "options", "duration"),
    [
        (257, 256, 255, 1),
        (257, 256, 256, 1),
        (300, 257, 1, 1),
        (127, 1, 1, 2**24 - 1),
        (129, 1, 1, 2**24 - 1),
        (8, 2, 1, 2**24),
    ],
)
def test_shops_at_the_limits_of_the_plain_path_have_the_right_values(
    jobs, machines, options, duration
):
    park = [gf.Machine(f"M{number}") for number in range(machines)]
    steps = [gf.Operation([gf.Option(machine.name, duration)] * options) for machine in park]
    shop = gf.Instance(park, [gf.Job(f"J{job}", [steps[job % machines]]) for job in range(jobs)])
    queues = np.bincount(np.arange(jobs) % machines)
    evaluator = gf.Evaluator(shop, ["makespan", "max_load", "total_load", "flow_time"])
    values = evaluator.evaluate(np.arange(jobs), np.full(jobs, options - 1)) / duration
    assert values.tolist() == [queues.max(), queues.max(), jobs, (queues * (queues + 1)).sum() / 2]


def test_the_order_of_a_sequence_cannot_change_the_last_digit_of_a_meter():
    shop = random_shop(4, jobs=20, operations=6, rest=False)
    sequence, choice = random_genomes(shop, 200)
    evaluator = gf.Evaluator(shop, ["energy", "carbon", "cost"])
    values = evaluator.evaluate(sequence, np.broadcast_to(choice[0], choice.shape))
    assert len(np.unique(values, axis=0)) == 1
    wanted = reference.midpoints(shop, reference.decode(shop, sequence[0], choice[0]))
    assert values[0] == pytest.approx([wanted[name] for name in evaluator.objectives], rel=1e-12)


def test_a_huge_charge_does_not_round_away_a_small_one():
    options = [gf.Option("M", 1, energy=1.2345678e-4), gf.Option("M", 1, energy=1e15)]
    shop = gf.Instance([gf.Machine("M")], [gf.Job("A", [gf.Operation(options)] * 8)])
    values = gf.Evaluator(shop, ["energy"]).evaluate([[0] * 8] * 2, [[0] * 8, [1] * 8])
    assert values[:, 0] / 8 == pytest.approx([1.2345678e-4, 1e15], rel=1e-12, abs=0)
