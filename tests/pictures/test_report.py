"""The report's content, without a browser."""

import json
import re
from html import unescape

import pytest
from msgspec.structs import replace
from pictured import quickly_solved, random_case, small_schedule, small_shop, speeds_front
from plotly import graph_objects

import gfjsp_fast as gf
from gfjsp_fast import _report, plot
from gfjsp_fast._report.blocks import Note, Section


@pytest.fixture
def written(tmp_path):
    def write(*arguments, **options):
        plot.report(*arguments, tmp_path / "plan.html", **options)
        return (tmp_path / "plan.html").read_text(encoding="utf-8")

    return write


def section(page, anchor):
    return page.split(f'<section id="{anchor}"')[1].split("</section>")[0]


def words(html):
    html = re.sub("<script.*?</script>", "", html, flags=re.DOTALL).replace("<td>", " | ")
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def test_the_report_opens_with_a_managers_questions(written):
    result = gf.Result(schedules=(small_schedule(),), lower_bound=5.6)
    page = written(small_shop(start_time="2026-03-02T21:00"), result)
    assert re.findall('<section id="(.*?)"', page)[0] == "answers"
    text = words(section(page, "answers"))
    for answer in (
        "Done Tue 3 Mar 04:00",
        "Late jobs 1 of 2 A by 1 h",
        "Gap to the lower bound 20.0% no plan can beat 5.6 h",
        "Energy 56.5 kWh",
        "Carbon 28.25 kg CO₂",
        f"Cost {3 * 30 + 26.5 * 0.1 + 30 * 0.3:.2f} currency units 89% machine time, 11% energy",
    ):
        assert answer in text


def test_work_lists_give_each_machines_and_vehicles_work_in_order(written):
    text = words(section(written(small_shop(), small_schedule()), "work-lists"))
    assert "| A | 1/2 Turn | 0.5 | | 0.5 | 1 | 3 | 0.5 | Mill | B | 1/1 | 3.5 | 1 | | 4.5 |" in text
    assert "| A | Lathe | Mill | 3.5 | 4 | (empty) | Mill | Store | 4 | 5" in text


def test_sections_that_a_shop_has_no_data_for_are_left_out(written):
    shop = gf.Instance([gf.Machine("M")], [gf.Job("J", [gf.Operation([gf.Option("M", 0)])])])
    hidden = re.findall('<section id="([a-z]*)" hidden', written(shop, quickly_solved(shop)))
    assert hidden == ["front", "power", "breakdowns"]


def test_every_chart_is_a_valid_plotly_figure(written):
    shop, schedule = random_case(5, rest=True)
    steps = tuple(gf.Progress(k + 0.01, k, {"makespan": 99 - k}, 99 - k) for k in range(3))
    searched = gf.Result(schedules=(schedule,), algorithm="auto", history=steps, lower_bound=1)
    pages = written(shop, searched) + written(*speeds_front())
    charts = re.findall(r'aria-label="(.*?)">\n.*\n<script type="application/json">(.*)</', pages)
    assert {"Gantt chart", "Power over time", "Convergence", "The front"} <= dict(charts).keys()
    for _, figure in charts:
        graph_objects.Figure(json.loads(figure))


def test_a_front_too_large_for_one_file_keeps_the_marked_and_the_picked(written, monkeypatch):
    monkeypatch.setattr(_report, "_MOST_ROWS", 1)
    shop, result = speeds_front()
    assert re.findall('<option value="(.)"', written(shop, result)) == list("0134")
    assert "holds 4 of the 5 schedules" in written(shop, result)
    assert re.findall('<option value="(.)"', written(shop, result, pick=2)) == list("01234")


def test_a_further_section_needs_no_change_to_the_page(tmp_path):
    def spread(view):
        return Section("spread", "Spread", [Note(f"Of schedule {view.number} <only>")])

    _report.write(*speeds_front(), tmp_path / "plan.html", extra=[spread])
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert '<a href="#spread">Spread</a>' in page
    assert "Of schedule 1 &lt;only&gt;" in section(page, "spread")


def test_a_wrong_value_or_another_shop_is_refused_and_nothing_is_written(written, tmp_path):
    flattering = replace(small_schedule(), objectives={"makespan": 5})
    with pytest.raises(gf.InputError, match="makespan is reported as 5 but is 7"):
        written(small_shop(), flattering)
    with pytest.raises(gf.InputError, match='it was made for "small"'):
        written(speeds_front()[0], quickly_solved(small_shop()))
    assert not list(tmp_path.iterdir())
