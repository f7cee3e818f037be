"""The kept schedules that beat a published makespan, and the manual's list of them."""

import re
from pathlib import Path

import pytest

import gfjsp_fast as gf

ROOT = Path(__file__).parent.parent
RECORDS = ROOT / "benches" / "records"
NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in RECORDS.glob("*/*.json"))
#: By shop: our makespan, the published one and the lower bound.
LISTED = {
    name: [float(number) for number in numbers]
    for name, *numbers in re.findall(
        r"(?m)^\| (\w+/\w+) \| (\d+) \| (\d+) \| (\d+) \|",
        (ROOT / "docs" / "benchmarks.md").read_text(encoding="utf-8"),
    )
}


def test_the_manual_lists_each_record_and_no_other():
    assert NAMES
    assert sorted(LISTED) == NAMES


@pytest.mark.usefixtures("public_data")
@pytest.mark.parametrize("name", NAMES)
def test_a_record_keeps_every_rule_and_has_the_listed_makespan(name):
    result = gf.Result.read(RECORDS / f"{name}.json")
    ours, published, bound = LISTED[name]
    gf.check(gf.read(name), result.best)
    assert max(row.end for row in result.best.operations) == ours
    assert bound == result.published.lower <= ours < published <= result.published.upper
