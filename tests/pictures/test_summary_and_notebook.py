from html import unescape
from xml.etree import ElementTree

from msgspec.structs import replace
from pictured import (
    AWKWARD_JOBS,
    awkward_shop,
    quickly_solved,
    random_case,
    small_schedule,
    small_shop,
    speeds_front,
)

import gfjsp_fast as gf
from gfjsp_fast._check import assess
from gfjsp_fast._display.summary import summary


def small_result(**fields):
    return gf.Result(time_unit="h", schedules=(assess(small_shop(), small_schedule()),), **fields)


def lines(shop, result):
    return [" ".join(line.split()) for line in summary(shop, result).splitlines()]


def test_the_summary_gives_units_late_jobs_the_status_and_the_gap():
    shown = lines(small_shop(start_time="2026-03-02T21:00"), small_result(lower_bound=5.6))
    assert shown[:3] == ["small: 2 jobs, 3 operations, 2 machines, 1 vehicle", "", "makespan 7 h"]
    assert {"energy 56.5 kWh", "carbon 28.25 kg CO2"} <= set(shown)
    assert shown[-6:] == [
        "Done Tue 3 Mar 04:00",
        "Late 1 of 2 jobs",
        "A by 1 h",
        "Goal makespan",
        "Status feasible",
        "Gap 20.0% to the lower bound of 5.6 h on makespan",
    ]


def test_a_missed_goal_is_named_with_its_excess():
    goal = gf.Lexicographic(["makespan", "energy"], {"makespan": 6.5})
    shown = lines(small_shop(), small_result(goal=goal, status="goal_missed"))
    assert "Goal makespan within 6.5, then energy" in shown
    assert "Status goal_missed (makespan is 0.5 h over its goal)" in shown


def test_an_interval_job_that_is_late_only_at_worst_says_so():
    job = gf.Job("J", [gf.Operation([gf.Option("M", (2, 5))])], due=3)
    shop = gf.Instance([gf.Machine("M")], [job])
    assert {"makespan 2 to 5 min", "J by up to 2 min"} <= set(lines(shop, quickly_solved(shop)))


def test_a_front_is_a_table_with_its_marks():
    assert lines(*speeds_front())[2:8] == [
        "schedule makespan (h) carbon (kg CO2) cost (currency units)",
        "0 1 40 90 fastest",
        "1 2 12 10 knee",
        "2 5 10 8",
        "3 8 9 1 cheapest",
        "4 10 8 5 cleanest",
    ]


def test_the_summary_stays_short_with_many_late_jobs_or_schedules():
    shop, schedule = random_case(0, jobs=200)
    assert len(lines(shop, gf.Result(schedules=(schedule,)))) < 30
    shop, result = speeds_front()
    many = replace(result, schedules=tuple(replace(s) for s in result.schedules * 40))
    assert len(lines(shop, many)) < 35
    assert "Found 200 schedules, of which" in "\n".join(lines(shop, many))


def test_names_are_printed_as_typed_but_for_control_characters():
    shop = awkward_shop().replace(name="two\nlines")
    text = summary(shop, quickly_solved(shop))
    assert all(name in text for name in AWKWARD_JOBS)
    assert text.startswith("two\\nlines: ")


def test_a_notebook_shows_the_values_and_a_sketch_with_names_as_text():
    shop = awkward_shop()
    html = quickly_solved(shop)._repr_html_()
    page = ElementTree.fromstring(html.replace("<br>", "<br/>"))
    assert [cell.text for cell in page.find(".//tbody/tr")] == ["makespan", "360", "min"]
    assert len(page.findall(".//rect")) == shop.operation_count
    assert page.find(".//img") is None
    assert all(name in unescape(html) for name in (shop.name, *AWKWARD_JOBS))


def test_a_notebook_shows_a_front_as_a_table():
    page = ElementTree.fromstring(speeds_front()[1]._repr_html_().replace("<br>", "<br/>"))
    marks = [row[-1].text for row in page.iterfind(".//tbody/tr")]
    assert marks == ["fastest", "knee", None, "cheapest", "cleanest"]


def test_a_notebook_shows_a_result_file_that_holds_no_values():
    assert "<svg" in gf.Result(schedules=(small_schedule(),))._repr_html_()
