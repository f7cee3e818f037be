"""A file as people and programs save it gives the same shop as a clean one."""

import io
import unicodedata
from datetime import datetime, timedelta

import openpyxl
import pytest

import gfjsp_fast as gf

HEADER = "job,operation,machine,duration"
CLEAN = {
    "table": f"{HEADER}\nGröße 1,1,Fräse,12.5\nGröße 1,2,Säge,1200\n",
    "text": "# Größe\n1 2\n2 1 1 12.5 1 2 1200\n",
    "json": '{"machines": [{"name": "Fräse"}],\n"jobs": [{"name": "Größe",\n'
    '"operations": [{"options": [{"machine": "Fräse", "duration": 12.5}]}]}]}\n',
}
TABLE = CLEAN["table"]
GERMAN = TABLE.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_and_any_line_end(read, kind, line_end, encoding):
    assert read(CLEAN[kind].replace("\n", line_end).encode(encoding)) == read(CLEAN[kind])


@pytest.mark.parametrize(
    ("page", "name"),
    [
        ("cp1252", "Fräse"),
        ("cp1250", "Tokarka mała"),
        ("cp1251", "Токарный станок"),
        ("cp932", "マシニングセンタ"),
    ],
)
def test_a_windows_code_page_is_guessed_with_a_warning_or_else_stated(read, page, name):
    data = f"{HEADER}\nA,1,{name},5\n".encode(page)
    with pytest.warns(gf.DataWarning, match=f"read as {page}, .*--encoding"):
        assert read(data).machines[0].name == name
    assert read(data, encoding=page).machines[0].name == name


def test_one_stray_byte_does_not_garble_a_utf8_file(read):
    with pytest.raises(gf.InputError, match="line 4: a letter there is not UTF-8"):
        read(TABLE.encode() + "B,1,Säge,5\n".encode("cp1252"))


@pytest.mark.parametrize(
    "saved",
    [
        GERMAN,
        GERMAN.replace("1200", "1.200"),
        GERMAN.replace("1200", "1 200,0"),
        f"sep=;\n{GERMAN}",
        TABLE.replace(",", "\t"),
        TABLE.replace("1200", '"1,200"'),
        TABLE.replace(",", " , "),
        TABLE.replace(HEADER, HEADER.upper()),
        TABLE.replace("\n", "\n\n,,,\n"),
        TABLE.replace("\n", ",\n"),
        TABLE.replace(" ", "\xa0", 1),
        f"Orders for week 12,,,\nPrinted 2026-03-02\n\n{TABLE}# end\n",
        unicodedata.normalize("NFD", TABLE),
    ],
)
def test_separators_numbers_titles_and_empty_rows(read, saved):
    assert read(saved) == read(TABLE)


def test_a_mark_that_could_group_thousands_is_not_guessed(read):
    with pytest.raises(gf.InputError, match=r'row 2: duration "1.200" could be 1200 or 1.200'):
        read("job;operation;machine;duration\nA;1;M;1.200\n")


@pytest.mark.parametrize(
    "date",
    [
        "2026-03-25T14:30",
        "2026/03/25 14:30:00",
        "25.03.2026 14:30",
        "25.3.26 14:30",
        "25/03/2026 14:30",
        "3/25/2026 2:30 PM",
        "25-Mar-2026 14:30",
        '"Wed, March 25, 2026 at 2:30 pm"',
        "2026-03-25T13:30Z",
    ],
)
def test_spellings_of_a_date(read, date):
    shop = read(f"{HEADER},due\nA,1,M,5,{date}\n", start_time="2026-03-25T06:00+01:00")
    assert shop.jobs[0].due == 8.5 * 60


def test_day_and_month_are_settled_by_another_date_or_not_at_all(read):
    rows = f"{HEADER} (h),release,due\nA,1,M,5,02/03/2026,"
    assert read(f"{rows}25/03/2026\n", start_time="2026-03-01").jobs[0].release == 24
    with pytest.raises(gf.InputError, match="could be 2026-03-02 or 2026-02-03"):
        read(f"{rows}04/03/2026\n", start_time="2026-01-01")
    with pytest.raises(gf.InputError, match=r"row 3: .* in another order"):
        read(f"{rows}25/03/2026\nB,1,M,5,0,03/26/2026\n", start_time="2026-01-01")


def workbook(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


def test_a_workbook_has_typed_cells(read):
    data = workbook(
        ["Week 10"],
        [],
        [None, *HEADER.split(","), "due"],
        [None, 4711, 10, "M", timedelta(hours=1, minutes=30), datetime(2026, 3, 2, 9)],
        [None, 4711.0, "20", "M", 1.125],
    )
    clean = f"{HEADER},due\n4711,10,M,90,180\n4711,20,M,1.125,\n"
    assert read(data, start_time="2026-03-02T06:00") == read(clean, start_time="2026-03-02T06:00")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook(HEADER.split(","), ["A", 1, "M", "=2*3"]), "cell D2 .* has no value yet"),
        (workbook(HEADER.split(","), ["A", 1, "M", "x"]), 'sheet "Sheet", row 2: duration "x"'),
        (workbook(HEADER.split(","))[:-40], "not a sound .xlsx workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "save it as plain .xlsx"),
    ],
    ids=["formula", "word", "cut short", "xls"],
)
def test_a_fault_in_a_workbook_is_named(read, data, message):
    with pytest.raises(gf.InputError, match=message):
        read(data, "shop.xlsx")
