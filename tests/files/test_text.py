"""The text dialects of the literature."""

import json

import pytest

import gfjsp_fast as gf

JOBS = "2 2 1 3 2 4 1 3 5\n1 1 2 6\n"
ROUTES = [[[("M1", 3), ("M2", 4)], [("M3", 5)]], [[("M2", 6)]]]
JOB_SHOP = [[[("M1", 7)], [("M3", 8)], [("M2", 9)]], [[("M2", 4)], [("M1", 5)], [("M3", 6)]]]
TRAVEL = "0 1 2 3\n4 0 5 6\n7 8 0 9.5\n10 11 12 0\n"


def routes(shop):
    return [
        [[(option.machine, option.duration) for option in step.options] for step in job.operations]
        for job in shop.jobs
    ]


@pytest.mark.parametrize(
    "text",
    [
        f"2 3\n{JOBS}",
        f"2 3 1.33\n{JOBS}",
        f"2 3 1,33\n{JOBS}",
        f"2\t3\t99\r\n{JOBS}\n\n",
        "2 3\n2 2 0 3 1 4 1 2 5\n1 1 1 6",
        "2 3 2\n2 2 1 3\n  2 4\n1 3 5 1\n1 2 6\n",
        f"2 3 {JOBS}".replace("\n", " "),
        f"# job, operation, machine, duration\n2 3 // size\n% 5 5\n{JOBS}",
        f"Shop 7 of 1993\n2 3\n{JOBS}",
        "3 1 3\n0 1\n2 0 3 1 4\n1 2 5\n1 1 6\n",
    ],
)
def test_every_spelling_of_a_flexible_shop_gives_its_routes(read, text):
    shop = read(text)
    assert routes(shop) == ROUTES
    assert shop.content_hash == gf.Instance(shop.machines, shop.jobs).content_hash


@pytest.mark.parametrize(
    "text",
    [
        "2 3\n0 7 2 8 1 9\n1 4 0 5 2 6\n",
        "instance x2\n+++++\nSomebody's 2x3 instance\n2 3\n0 7 2 8 1 9\n1 4 0 5 2 6\n+++++\n",
        "2 3\n7 8 9\n4 5 6\n1 3 2\n2 1 3\n",
        "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
        "2 3 840612802 398197754 24 24\nTimes\n7 8 9\n4 5 6\nMachines\n1 3 2\n2 1 3\n",
    ],
)
def test_or_library_and_taillard_give_a_job_shop(read, text):
    assert routes(read(text)) == JOB_SHOP


def test_trailing_setup_matrices_have_the_job_before_in_their_rows(read):
    shop = read(f"2 3\n{JOBS}0 1\n2 0\n0 3\n4 0\n0 5\n6 0\n")
    between = [(m.setups["J1"]["J2"], m.setups["J2"]["J1"]) for m in shop.machines]
    assert between == [(1, 2), (3, 4), (5, 6)]


def test_setup_matrices_may_be_between_operations(read):
    shop = read(f"2 3\n{JOBS}" + " ".join(map(str, range(100, 127))))
    assert shop.jobs[0].operations[1].family == "J1.2"
    assert shop.machines[1].setups["J1.2"]["J2.1"] == 100 + 9 + 3 + 2


def test_a_trailing_travel_matrix_has_a_depot_and_two_vehicles(read):
    floor = read(f"2 3\n{JOBS}{TRAVEL}").transport
    assert (floor.origin, floor.destination, floor.vehicles) == ("depot", None, 2)
    assert (floor.times["depot"]["M3"], floor.times["M2"]["M3"]) == (3, 9.5)
    assert read(f"2 3\n{JOBS}{TRAVEL}", vehicles=5).transport.vehicles == 5


def test_vehicles_need_travel_times(read):
    with pytest.raises(gf.InputError, match="no travel times"):
        read(f"2 3\n{JOBS}", vehicles=3)


def test_a_matrix_that_fits_setups_and_travel_needs_the_format(read):
    text = "2 1\n1 1 1 5\n1 1 1 6\n0 7\n8 0\n"
    with pytest.raises(gf.InputError, match="--format classic-setups or --format classic-travel"):
        read(text)
    assert read(text, format="classic-setups").machines[0].setups["J2"]["J1"] == 8
    assert read(text, format="classic-travel").transport.times["M1"]["depot"] == 8


def test_numbers_that_fit_two_dialects_need_the_format(read):
    text = "1 2\n1 1 2 1\n"
    with pytest.raises(gf.InputError, match="reads as classic, or-library and taillard alike"):
        read(text)
    assert routes(read(text, format="classic")) == [[[("M2", 1)]]]
    assert routes(read(text, format="or-library")) == [[[("M1", 1)], [("M2", 1)]]]


def test_a_doubtful_numbering_is_pointed_out_only_where_it_changes_the_shop(read):
    text = "1 3\n2 1 1 3 1 2 4\n"
    assert routes(read(text)) == [[[("M1", 3)], [("M2", 4)]]]
    with pytest.warns(gf.DataWarning, match="Taking 1; .*classic-from-0"):
        assert routes(read(text + TRAVEL)) == routes(read(text))
    assert routes(read(text + TRAVEL, format="classic-from-0")) == [[[("M2", 3)], [("M3", 4)]]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"2 3\n{JOBS}7\n", "line 4: 7 is left over"),
        (f"2 3\n{JOBS}1 1 1 9\n", "line 4: .* 1 more than the header's 2 jobs"),
        (f"2 3\n{JOBS}{TRAVEL}5\n", "line 4: 17 numbers, .* a travel matrix 16"),
        (f"3 3\n{JOBS}", "line 3: the file ends where the number of operations of job 3"),
        ("2 3\n2 2 1 3 2 4 1 3 5\n1 1 9 6\n", "line 3: a machine is 9"),
        ("2 3\n2 2 1 3 2 4 1 3 5\n1 1 1.5 6\n", "line 3: a machine is 1.5"),
        ("2 3\n2 2 1 -3 2 4 1 3 5\n1 1 2 6\n", "line 2: a duration is -3"),
        ("2 3\n2 2 1 3 2 4 1 3 5\n1 1 2 6O\n", 'line 3: "6O" is not a number'),
        ("2 3\n2 2 0 3 2 4 1 3 5\n1 1 2 6\n", "machines: .* both 0 and 3"),
        ("3 2 3\n0 1\n0 2\n1 0 3\n1 2 5\n1 1 6\n", "operation 0 .* both 1 and 2, .* a chain"),
        ("2 2 2\n0 1\n1 0\n1 0 3\n1 1 5\n", "operation 0 lies on a cycle"),
        ("Dear planner,\nsee below.\n", "line 1: it is not JSON, a table"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(read, text, message):
    with pytest.raises(gf.InputError, match=f"shop.txt, .*{message}"):
        read(text)


def test_fjsplib_json_is_ordered_by_its_precedences(read):
    options = [(1, 0, 3), (1, 1, 4), (0, 2, 5), (2, 1, 6)]
    document = {
        "instance": "tiny",
        "operations": [{"operation": o, "machine": m, "duration": d} for o, m, d in options],
        "precedences": [{"before": 1, "after": 0}],
    }
    shop = read(json.dumps(document))
    assert (shop.name, routes(shop)) == ("tiny", ROUTES)


def test_an_unknown_format_suggests_a_known_one(read):
    with pytest.raises(gf.InputError, match='Did you mean "taillard"'):
        read(f"2 3\n{JOBS}", format="tailard")
