"""The evaluator against the plain reference."""

import random
from itertools import product

import numpy as np
import pytest

import gfjsp_fast as gf
import reference
from shops import FEATURES, STANDBY, random_genomes, random_shop

pytestmark = pytest.mark.filterwarnings("ignore:setup_time is 0")
DECODERS = ("append", "insert")


def expected(shop, genomes, objectives=gf.OBJECTIVES, decoder="append"):
    schedules = [reference.decode(shop, *genome, decoder) for genome in zip(*genomes, strict=True)]
    values = [reference.midpoints(shop, schedule) for schedule in schedules]
    return np.array([[row[name] for name in objectives] for row in values])


def assert_close(actual, wanted, note=""):
    np.testing.assert_allclose(actual, wanted, rtol=1e-9, atol=1e-9, err_msg=note)


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("seed", range(60))
def test_any_subset_of_objectives_equals_the_reference_on_mixed_shops(seed, decoder):
    shop = random_shop(seed, rest=True if seed % 6 == 0 else None)
    genomes = random_genomes(shop, 3, seed)
    columns = dict(zip(gf.OBJECTIVES, expected(shop, genomes, decoder=decoder).T, strict=True))
    some = random.Random(seed).sample(gf.OBJECTIVES, 3)
    for names in [gf.OBJECTIVES, some, *([name] for name in gf.OBJECTIVES)]:
        values = gf.Evaluator(shop, names, decoder=decoder).evaluate(*genomes)
        assert_close(values.T, [columns[name] for name in names], str(names))


@pytest.mark.parametrize("feature", [None, *FEATURES])
def test_a_shop_with_a_single_feature_takes_no_shortcut_that_ignores_it(feature):
    for seed, standby in enumerate(STANDBY):
        shop = random_shop(seed, standby=standby, rest=False, **{feature: True} if feature else {})
        genomes = random_genomes(shop, 2, seed)
        names = [name for name in gf.OBJECTIVES if not name.endswith("load")]
        for subset, decoder in product([names, names[:2], ["cost"]], DECODERS):
            values = gf.Evaluator(shop, subset, decoder=decoder).evaluate(*genomes)
            assert_close(values, expected(shop, genomes, subset, decoder), f"{subset}, {standby}")


@pytest.mark.parametrize("decoder", DECODERS)
@pytest.mark.parametrize("seed", range(100, 130))
def test_decode_gives_the_rows_of_the_reference(seed, decoder):
    shop = random_shop(seed)
    (sequence,), (choice,) = random_genomes(shop, 1, seed)
    schedule = gf.Evaluator(shop, decoder=decoder).decode(sequence, choice)
    wanted = reference.decode(shop, sequence, choice, decoder)
    assert set(schedule.operations) == set(wanted.operations)
    assert set(schedule.trips) == set(wanted.trips)
    assert schedule.midpoints() == pytest.approx(reference.midpoints(shop, wanted))


def test_the_inserting_decoder_fills_a_gap_that_appending_leaves():
    def job(name, *route):
        return gf.Job(name, [gf.Operation([gf.Option(*stop)]) for stop in route])

    jobs = [job("A", ("M", 5), ("N", 2)), job("B", ("N", 5))]
    shop = gf.Instance([gf.Machine("M"), gf.Machine("N")], jobs)
    genome = [[0, 0, 1]], [[0, 0, 0]]
    assert gf.Evaluator(shop).evaluate(*genome) == [[5 + 2 + 5]]
    assert gf.Evaluator(shop, decoder="insert").evaluate(*genome) == [[5 + 2]]


@pytest.mark.parametrize(
    "spread",
    [
        pytest.param(lambda keys: keys, id="uniform"),
        pytest.param(lambda keys: keys.round(1), id="ties and both ends"),
        pytest.param(lambda keys: 0.5 + keys * 1e-9, id="crowded in the middle"),
        pytest.param(lambda keys: keys * 1e-9, id="crowded at zero"),
    ],
)
@pytest.mark.parametrize("plain", [True, False])
def test_keys_stand_for_their_sorted_order_and_even_shares_of_the_options(spread, plain):
    shop = random_shop(3, jobs=25, operations=(3, 6), rest=not plain)
    keys = spread(np.random.default_rng(0).random((4, 2 * shop.operation_count)))
    evaluator = gf.Evaluator(shop, ["makespan", "flow_time", "carbon"])
    sequence, choice = zip(*(reference.genes(shop, row) for row in keys), strict=True)
    assert_close(evaluator.evaluate_keys(keys), evaluator.evaluate(sequence, choice))


@pytest.mark.parametrize("plain", [True, False])
def test_a_row_has_the_same_values_alone_and_on_any_thread(plain):
    shop = random_shop(5, jobs=12, operations=5, rest=not plain)
    sequence, choice = random_genomes(shop, 3001)
    one, three = (gf.Evaluator(shop, ["makespan", "cost"], threads=count) for count in (1, 3))
    values = three.evaluate(sequence, choice)
    assert np.array_equal(values, one.evaluate(sequence, choice))
    for row in (0, 1500, 3000):
        assert np.array_equal(values[[row]], one.evaluate(sequence[[row]], choice[[row]]))


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        lambda genes: genes.astype(np.int64),
        lambda genes: genes.astype(np.uint8),
        lambda genes: genes.astype(">i4"),
        lambda genes: genes.astype(np.float32),
        lambda genes: genes.repeat(2, axis=1)[:, ::2],
        lambda genes: np.frombuffer(b"\0" + genes.tobytes(), np.int32, offset=1).reshape(4, -1),
    ],
    ids=["list", "fortran", "int64", "uint8", "big-endian", "float32", "strided", "unaligned"],
)
def test_genes_may_have_any_number_type_and_memory_order(convert):
    shop = random_shop(7)
    genomes = random_genomes(shop, 4)
    values = gf.Evaluator(shop, ["flow_time", "energy"]).evaluate(*map(convert, genomes))
    assert values.dtype == np.float64
    assert_close(values, expected(shop, genomes, ["flow_time", "energy"]))


def test_an_empty_batch_gives_an_empty_table():
    shop = random_shop(7)
    evaluator = gf.Evaluator(shop, ["makespan", "energy"])
    assert evaluator.evaluate(*random_genomes(shop, 0)).shape == (0, 2)
    assert evaluator.evaluate_keys(np.empty((0, 2 * shop.operation_count))).shape == (0, 2)


def test_times_beyond_32_bits_of_ticks_stay_exact():
    job = gf.Job("A", [gf.Operation([gf.Option("M", time)]) for time in (5_000_000_001, 2)])
    evaluator = gf.Evaluator(gf.Instance([gf.Machine("M")], [job]))
    assert evaluator.evaluate([[0, 0]], [[0, 0]]) == [[5_000_000_003]]


SEQUENCE, CHOICE = [0, 1, 0, 1], [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("sequence", "choice", "message"),
    [
        (SEQUENCE[:3], CHOICE[:3], r"sequence has the shape \(3,\).*\(rows, 4\)"),
        ([SEQUENCE], [CHOICE[:3]], r"choice has the shape \(1, 3\)"),
        ([SEQUENCE] * 2, [CHOICE], "sequence has 2 rows, but choice has 1"),
        ([SEQUENCE, [0]], [CHOICE] * 2, "sequence has rows of different lengths"),
        ([list("0101")], [CHOICE], "sequence .* not numbers"),
        ([SEQUENCE, [0, 1, 2, 1]], [CHOICE] * 2, "row 1, column 2 of sequence: .* no job 2"),
        ([[0, -1, 0, 1]], [CHOICE], "row 0, column 1 of sequence: .* no job -1"),
        ([[0, 0, 0, 1]], [CHOICE], "row 0, column 2 of sequence: job 0 appears more often"),
        ([[1, 1, 1, 1]], [CHOICE], "row 0, column 2 of sequence: job 1 appears more often"),
        ([[0, 1, 0.5, 1]], [CHOICE], "row 0, column 2 of sequence: 0.5"),
        ([[0, 1, np.nan, 1]], [CHOICE], "row 0, column 2 of sequence: NaN"),
        ([[0, 1, 2**32, 1]], [CHOICE], "row 0, column 2 of sequence: 4294967296"),
        ([SEQUENCE], [[0, 1, 0, 0]], "row 0, column 1 of choice: .* no option 1"),
        ([SEQUENCE], [[0, 0, 0, -1]], "row 0, column 3 of choice: .* no option -1"),
    ],
)
@pytest.mark.parametrize("decoder", DECODERS)
def test_a_bad_genome_is_refused_with_its_place(sequence, choice, message, decoder):
    shop = random_shop(0, jobs=2, machines=1, operations=2, rest=False)
    with pytest.raises(gf.InputError, match=message):
        gf.Evaluator(shop, decoder=decoder).evaluate(sequence, choice)


def test_the_first_bad_row_of_a_large_batch_is_the_one_named():
    shop = random_shop(5, jobs=12, operations=5, rest=False)
    sequence, choice = random_genomes(shop, 6000)
    choice[2900:, 7] = 9
    with pytest.raises(gf.InputError, match="row 2900, column 7 of choice"):
        gf.Evaluator(shop, threads=3).evaluate(sequence, choice)


def test_bad_keys_are_refused_with_their_place():
    evaluator = gf.Evaluator(random_shop(0, jobs=2, operations=1))
    with pytest.raises(gf.InputError, match=r"keys has the shape \(1, 2\).*\(rows, 4\)"):
        evaluator.evaluate_keys([[0.1, 0.2]])
    with pytest.raises(gf.InputError, match="row 1, column 3 of keys"):
        evaluator.evaluate_keys([[0.1] * 4, [0.1, 0.1, 0.1, np.nan]])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"decoder": "inset"}, 'Did you mean "insert"'),
        ({"objectives": ["co2"]}, 'unknown objective "co2"'),
        ({"objectives": []}, "no objective"),
        ({"threads": 0}, "threads is 0"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(gf.InputError, match=message):
        gf.Evaluator(random_shop(0), **settings)
