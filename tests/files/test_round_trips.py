"""Writing a shop and reading it again."""

import csv
import json
import warnings

import jsonschema
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import gfjsp_fast as gf
from gfjsp_fast._io.schema import instance_schema
from shops import random_shop

LOSSLESS = ["shop.json", "shop.xlsx", "tables/"]
AWKWARD = ["=1+1", "-5", "@a", "'=x", " a ", "1,5", "007", "1e3", "#N/A", '"q"', "a\nb", "n/a"]
names = st.text(min_size=1, max_size=6) | st.sampled_from([*AWKWARD, "_x000A_", "job", "h", "-"])


def again(shop, path):
    gf.write(shop, path)
    with warnings.catch_warnings(action="ignore", category=gf.DataWarning):
        return gf.read(path)


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.mark.parametrize("name", LOSSLESS)
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_any_shop_comes_back_as_it_was(scratch, name, seed):
    shop = random_shop(seed)
    gf.write(shop, f"{scratch}/{name}")
    back = gf.read(scratch / name)
    assert (back, back.content_hash) == (shop, shop.content_hash)
    assert hash(back) == hash(shop), "a mutable list or dictionary would have no hash"


@pytest.mark.parametrize("name", LOSSLESS)
@settings(max_examples=25)
@given(labels=st.lists(names, min_size=2, unique=True), power=st.floats(0, 1e6))
@example(labels=AWKWARD, power=1.234)
@example(labels=["1,5", "b"], power=1.234)
@example(labels=["-", "\u2013"], power=0)
@example(labels=["\u2013", "-"], power=0)
def test_any_name_and_any_number_come_back(scratch, name, labels, power):
    setups = {labels[0]: {labels[1]: 1}}
    machines = [gf.Machine(label, power, setups=setups, initial_family=label) for label in labels]
    steps = [gf.Operation([gf.Option(x, 1)], x, x, materials={x: power}) for x in labels]
    jobs = [gf.Job(label, [step]) for label, step in zip(labels, steps, strict=True)]
    shop = gf.Instance(machines, jobs, labels[0], materials=dict.fromkeys(labels, 1))
    assert again(shop, f"{scratch}/{name}") == shop


@pytest.mark.parametrize("name", ["tables-v1", "tables-v1.xlsx"])
def test_the_samples_of_version_1_still_read(samples, name):
    assert gf.read(samples / name) == gf.read(samples / "instance-v1.json")


@pytest.mark.parametrize("name", ["shop.csv", "shop.tsv"])
def test_one_table_keeps_all_that_one_table_gave(read, tmp_path, name):
    shop = read(
        "job,operation,machine,duration (h),low,high,energy,due,family,clamp\n"
        "B,10,Mill,,1,2.125,3,9,steel,0.5\nB,20,Saw,4,,,,,,\nA,1,Mill,1,,,,,,\n"
    )
    gf.write(shop, tmp_path / name)
    assert gf.read(tmp_path / name) == shop


@pytest.mark.parametrize("matrix", ["", "0 1\n2 0\n0 3\n4 0\n", "0 1 2\n3 0 4.5\n5 6 0\n"])
def test_classic_text_comes_back_letter_for_letter(read, tmp_path, matrix):
    text = f"2 2 1.5\n1 2 1 3 2 4.5\n1 1 2 6\n{matrix}"
    gf.write(read(text), tmp_path / "again.fjs")
    assert (tmp_path / "again.fjs").read_text() == text


@pytest.mark.parametrize(
    ("name", "lost", "kept"),
    [
        ("shop.fjs", ["emission_factor", "job due", "intervals", "machine names"], "duration"),
        ("shop.csv", ["emission_factor", "machine power", "transport"], "job due"),
    ],
)
def test_a_smaller_format_says_what_it_drops(samples, tmp_path, name, lost, kept):
    with pytest.warns(gf.DataWarning, match="drops") as caught:
        gf.write(gf.read(samples / "instance-v1.json"), tmp_path / name)
    message = str(caught[0].message).partition("drops")[2]
    assert all(field in message for field in lost)
    assert kept not in message
    assert gf.read(tmp_path / name).operation_count == 3


@pytest.mark.parametrize("label", ["=SUM(A1)", "+1", "-1", "@x"])
def test_a_name_like_a_formula_stays_text(tmp_path, label):
    shop = gf.Instance([gf.Machine("M")], [gf.Job(label, [gf.Operation([gf.Option("M", 1)])])])
    for write in (lambda path: gf.write(shop, path), gf.solve(shop, max_iterations=1).write):
        write(tmp_path / "out.xlsx")
        write(tmp_path / "out.csv")
        cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["operations"]["A2"]
        assert (cell.value, cell.data_type) == (label, "s")
        rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        assert next(rows)["job"] == f"'{label}"


def test_the_schema_accepts_instances_and_refuses_faults(samples, instances):
    schema = json.loads(instance_schema())
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    sample = json.loads((samples / "instance-v1.json").read_bytes())
    for document in (sample, *(json.loads(p.read_bytes()) for p in instances.rglob("*.json"))):
        validator.validate(document)
    for fault in ({"jobs": []}, {"standby": "off"}, {"auxiliary_power": -1}, {"colour": "red"}):
        assert not validator.is_valid(sample | fault)
