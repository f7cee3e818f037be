"""A result as CSV, as a workbook and in pandas."""

from datetime import datetime

import pandas as pd
import pytest

import gfjsp_fast as gf

ORDERS = "job,operation,machine,duration\nHub,10,Lathe,30\nHub,20,Mill,45.5\n"


def solved(shop, goal="makespan"):
    return gf.solve(shop, goal, max_iterations=5, threads=1)


def test_operations_have_clock_times_and_names(read):
    shop = read(ORDERS, start_time="2026-03-02T23:00")
    assert solved(shop).to_frame(shop=shop).to_dict("records")[1] == {
        "job": "Hub",
        "operation": 1,
        "operation_name": "20",
        "option": 0,
        "machine": "Mill",
        "start": 30,
        "end": 75.5,
        "start_clock": datetime(2026, 3, 2, 23, 30),
        "end_clock": datetime(2026, 3, 3, 0, 15, 30),
    }


def test_without_a_start_time_there_is_no_clock(read):
    columns = list(solved(read(ORDERS)).to_frame())
    assert columns == ["job", "operation", "option", "machine", "start", "end"]


def test_a_workbook_has_a_sheet_for_each_table(samples, tmp_path):
    result = solved(gf.read(samples / "instance-v1.json"))
    result.write(tmp_path / "plan.xlsx")
    sheets = pd.read_excel(tmp_path / "plan.xlsx", sheet_name=None)
    assert list(sheets) == ["operations", "trips", "objectives", "breakdown"]
    for name, sheet in sheets.items():
        pd.testing.assert_frame_equal(sheet, result.to_frame(name), check_dtype=False)
    assert sheets["objectives"]["makespan_high"][0] == result.best.objectives["makespan"][1]


@pytest.mark.parametrize(("name", "separator"), [("plan.csv", ","), ("plan.tsv", "\t")])
def test_one_table_lists_operations_and_trips(samples, tmp_path, name, separator):
    result = solved(gf.read(samples / "instance-v1.json"))
    result.write(tmp_path / name)
    table = pd.read_csv(tmp_path / name, sep=separator)
    for kind, steps in (("operation", result.best.operations), ("trip", result.best.trips)):
        rows = table[table["kind"] == kind]
        assert list(zip(rows["end_low"], rows["end_high"], strict=True)) == [s.end for s in steps]


def test_the_schedules_of_a_front_are_numbered(read):
    shop = read("job,operation,machine,duration,energy\nA,1,Fast,1,9\nA,1,Slow,5,2\n")
    front = solved(shop, gf.Pareto(["makespan", "energy"]))
    assert front.to_frame()[["schedule", "machine"]].values.tolist() == [[0, "Fast"], [1, "Slow"]]
    assert front.to_frame("objectives")["energy"].tolist() == [9, 2]


def test_mistakes_are_explained(read, tmp_path):
    result = solved(read(ORDERS))
    with pytest.raises(gf.InputError, match='Did you mean "trips"'):
        result.to_frame("trip")
    with pytest.raises(gf.InputError, match=r"give its \.json form"):
        gf.Result.read(tmp_path / "plan.csv")
