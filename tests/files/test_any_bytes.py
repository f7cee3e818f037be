"""Whatever a file holds, reading it gives a shop or an `InputError`."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gfjsp_fast as gf
from gfjsp_fast._io import limits

pytestmark = pytest.mark.filterwarnings("ignore::gfjsp_fast.DataWarning")

SHOP = b"1 1\n1 1 1 5\n"
SEEDS = [
    b"2 3 1.5\n2 2 1 3 2 4 1 3 5\n1 1 2 6\n0 1 2 3\n4 0 5 6\n7 8 0 9\n1 1 1 0\n",
    b"3 1 3\n0 1\n2 0 3 1 4\n1 2 5\n1 1 6\n",
    b"2 3 1 1 9 9\nTimes\n7 8 9\n4 5 6\nMachines\n1 3 2\n2 1 3\n",
    b"job;operation;machine;duration (h);due;family\nA;10;M;1,5;25.03.2026 14:00;a\nA;20;N;2;;b\n",
    b'{"operations": [{"operation": 0, "machine": 0, "duration": 3}], "precedences": []}',
    b'{"version": 1, "machines": [{"name": "M", "downtime": [[1, 2]]}], "jobs": [{"name": "A", '
    b'"operations": [{"options": [{"machine": "M", "duration": [1, 2]}]}]}]}',
]
GRID = (
    b"From;To;Price [EUR/MWh]\n27.10.2024 01:00;27.10.2024 02:00;-1,5\n"
    b"27.10.2024 02:00;27.10.2024 03:00;-\n27.10.2024 02:00;27.10.2024 03:00;80\n"
)
PIECES = [
    *b'0 -1 1e999 nan NaN 0.5 9999999999999999999999 , ; " # [ { } null - Z +99:00 \\ud800'.split(),
    *(b"", b" ", b"\n", b"\0", b"\xff", "\u0663".encode(), "\xb2".encode(), b"0001-01-01"),
]


@st.composite
def damaged(draw, originals):
    data = draw(st.sampled_from(originals))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        piece = draw(st.sampled_from(PIECES) | st.binary(max_size=3))
        data = data[:start] + piece + data[start + draw(st.sampled_from([0, 1, 2, 5, 40])) :]
    return data


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


def read_or_refuse(path, **options):
    with suppress(gf.InputError):
        assert gf.read(path, **options).operation_count > 0


@settings(max_examples=400)
@given(data=st.binary() | damaged(SEEDS), suffix=st.sampled_from(["txt", "csv", "json"]))
def test_as_a_shop(scratch, data, suffix):
    (path := scratch / f"shop.{suffix}").write_bytes(data)
    read_or_refuse(path, start_time="2026-03-02")


@settings(max_examples=200)
@given(data=damaged([GRID]) | damaged([b"t,EUR/MWh\n2026-01-01T00:00Z,1\n2026-01-01T01:00Z,2\n"]))
def test_as_grid_data(scratch, data):
    (scratch / "shop.fjs").write_bytes(SHOP)
    (scratch / "grid.csv").write_bytes(data)
    read_or_refuse(scratch / "shop.fjs", prices=scratch / "grid.csv")


@settings(max_examples=100)
@given(data=st.data())
def test_as_one_table_of_a_folder(scratch, samples, data):
    tables = {path.name: path.read_bytes() for path in sorted((samples / "tables-v1").iterdir())}
    name = data.draw(st.sampled_from(list(tables)))
    tables[name] = data.draw(damaged([tables[name]]))
    (folder := scratch / "tables").mkdir(exist_ok=True)
    for name, content in tables.items():
        (folder / name).write_bytes(content)
    read_or_refuse(folder)


@settings(max_examples=40)
@given(data=st.data())
def test_as_one_part_of_a_workbook(scratch, samples, data):
    with zipfile.ZipFile(samples / "tables-v1.xlsx") as book:
        parts = {name: book.read(name) for name in book.namelist()}
    name = data.draw(st.sampled_from(list(parts)))
    parts[name] = data.draw(damaged([parts[name]]))
    with zipfile.ZipFile(scratch / "shop.xlsx", "w") as book:
        for name, content in parts.items():
            book.writestr(name, content)
    read_or_refuse(scratch / "shop.xlsx")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("2000000000 10\n1 1 1 5\n", "jobs is 2000000000; .* limit of 1,000,000"),
        ("1 2000000000\n1 1 1 5\n", "machines is 2000000000; .* limit of 10,000"),
        ("[" * 200_000, "nested too deeply; the limit is"),
        ('{"jobs":' * 200_000, "nested too deeply; the limit is"),
        ("job,operation,machine,duration\n" + "," * 9000 + "\nA" * 9000, "limit is 20,000,000"),
        ('{"jobs": [], "jobs": []}', 'the key "jobs" 2 times'),
        ('{"name": "NaN",\n"auxiliary_power": NaN}', "line 2: .* a finite number"),
        ('{"version": "1"}', "write a number, without quotes"),
    ],
    ids=["jobs", "machines", "arrays", "objects", "cells", "repeated key", "NaN", "version"],
)
def test_what_is_beyond_a_limit_or_a_format_is_refused(read, content, message):
    with pytest.raises(gf.InputError, match=message):
        read(content)


def test_a_workbook_that_unpacks_to_gigabytes_is_refused_unread(read):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", "")
        book.infolist()[0].file_size = 3 * 2**30
    with pytest.raises(gf.InputError, match="unpacks to 3072 MiB; the limit is 256 MiB"):
        read(out.getvalue())


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "shop.txt").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(gf.InputError, match="limit of 256 MiB"):
        gf.read(tmp_path / "shop.txt")
