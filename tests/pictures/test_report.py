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
    assert hidden == ["front", "spread", "power", "breakdowns"]


def test_every_chart_is_a_valid_plotly_figure(written):
    shop, schedule = random_case(5, rest=True)
    steps = tuple(gf.Progress(k + 0.01, k, {"makespan": 99 - k}, 99 - k) for k in range(3))
    searched = gf.Result(schedules=(schedule,), algorithm="auto", history=steps, lower_bound=1)
    pages = written(shop, searched) + written(*speeds_front())
    charts = re.findall(r'aria-label="(.*?)">\n.*\n<script type="application/json">(.*)</', pages)
    kinds = {"Gantt chart", "Power over time", "Convergence", "The front", "Spread of carbon"}
    assert kinds <= dict(charts).keys()
    for _, figure in charts:
        graph_objects.Figure(json.loads(figure))


def test_a_front_too_large_for_one_file_keeps_the_marked_and_the_picked(written, monkeypatch):
    monkeypatch.setattr(_report, "_MOST_ROWS", 1)
    shop, result = speeds_front()
    assert re.findall('<option value="(.)"', written(shop, result)) == list("0134")
    assert "holds 4 of the 5 schedules" in written(shop, result)
    assert re.findall('<option value="(.)"', written(shop, result, pick=2)) == list("01234")


def test_a_work_list_names_the_speed_where_a_machine_has_several(written):
    speeds = [gf.Option("Other", 1), gf.Option("M", 4), gf.Option("M", 2)]
    jobs = [gf.Job("J", [gf.Operation(speeds), gf.Operation(speeds[:2])])]
    shop = gf.Instance([gf.Machine("M"), gf.Machine("Other")], jobs)
    page = written(shop, gf.Evaluator(shop).decode([0, 0], [2, 1]))
    assert "| J | 1/2 | option 2 | 0 | 2 | M | J | 2/2 | | 2 | 6" in words(
        section(page, "work-lists")
    )


def test_the_report_shows_a_simulation_and_opens_on_its_schedule(written):
    shop, result = speeds_front()
    simulation = gf.simulate(shop, result, pick=2, spread=40, samples=5000)
    page = written(shop, result, simulation=simulation)
    text = words(section(page, "spread"))
    assert '<body data-schedule="2">' in page
    assert "Scenarios: 5000, seed 0" in text
    assert "within 40% of the plan" in text
    assert f"| Shaft | {simulation.chance_late['Shaft']:.1%}" in text
    bars = json.loads(re.search('json">(.*)</script>', section(page, "spread"))[1])["data"][0]
    assert sum(bars["y"]) == pytest.approx(100)
    assert (bars["x"][0], bars["x"][-1]) == pytest.approx((3.05, 6.95), abs=0.01)
    with pytest.raises(gf.InputError, match="the simulation is not of this result"):
        written(shop, result.schedules[0], simulation=simulation)


def test_the_report_of_an_interval_shop_shows_its_spread_unasked(written):
    text = words(section(written(*random_case(5, rest=True)), "spread"))
    assert "drawn evenly from their intervals" in text


def test_a_wrong_value_or_another_shop_is_refused_and_nothing_is_written(written, tmp_path):
    flattering = replace(small_schedule(), objectives={"makespan": 5})
    with pytest.raises(gf.InputError, match="makespan is reported as 5 but is 7"):
        written(small_shop(), flattering)
    with pytest.raises(gf.InputError, match='it was made for "small"'):
        written(speeds_front()[0], quickly_solved(small_shop()))
    assert not list(tmp_path.iterdir())
