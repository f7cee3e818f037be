import chromium
import pytest
from chromium import wait_for
from pictured import (
    AWKWARD_JOBS,
    AWKWARD_MACHINES,
    awkward_shop,
    quickly_solved,
    random_case,
    small_schedule,
    small_shop,
    speeds_front,
)

import gfjsp_fast as gf
from gfjsp_fast import plot

GANTT = "document.querySelector('#schedule .chart')"


@pytest.fixture(scope="module")
def browser():
    with chromium.started() as driver:
        yield driver


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report, and afterwards fails the test if the console holds anything."""

    def visit(shop, result, **options):
        plot.report(shop, result, tmp_path / "plan.html", **options)
        chromium.visit(browser, tmp_path / "plan.html")

    yield visit
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
    return browser.execute_script(script, selector)


def pointer(browser, selector, number=0):
    """Move the mouse onto an element, and return the chain for what it does next."""
    from selenium.webdriver import ActionChains

    element = browser.find_elements("css selector", selector)[number]
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    ActionChains(browser, duration=0).move_to_element(element).perform()
    return ActionChains(browser, duration=0)


def operations(browser):
    """The lane, start and length of the operations in the Gantt chart."""
    traces = f"{GANTT}.data.filter(trace => trace.name === 'processing')"
    rows = "flatMap(trace => trace.x.map((x, k) => [trace.y[k], trace.base[k], x]))"
    return sorted(browser.execute_script(f"return {traces}.{rows}"))


def test_a_click_on_the_front_shows_that_schedule(browser, show):
    show(*speeds_front())
    assert sorted(texts(browser, "#front .annotation-text")) == [
        *("cheapest", "cleanest", "fastest", "knee")
    ]
    assert operations(browser) == [[1, 0, 2]]

    chain = pointer(browser, "#front .scatterlayer .point", 2)
    wait_for(browser, "document.querySelector('#front .hovertext')")
    chain.click().perform()
    wait_for(browser, "document.body.dataset.drawn === '2'")
    assert operations(browser) == [[2, 0, 5]]
    assert texts(browser, ".answer")[:2] == ["5 h", "None "]

    browser.find_element("xpath", "//button[text()='Cleanest']").click()
    wait_for(browser, "document.body.dataset.drawn === '4'")
    assert operations(browser) == [[4, 0, 10]]
    assert "M4: 1 operation" in texts(browser, "#work-lists summary")


def test_markup_in_a_name_stays_text(browser, show):
    shop = awkward_shop()
    result = quickly_solved(shop)
    show(shop, result, simulation=gf.simulate(shop, result))
    assert texts(browser, "h1") == [shop.name]
    assert not texts(browser, "main :is(img, b, i, u, s), h1 *")
    assert set(AWKWARD_JOBS) <= set(texts(browser, "#jobs td"))
    assert set(AWKWARD_JOBS) <= set(texts(browser, "#spread td"))
    assert texts(browser, "#spread .barlayer .point")
    assert set(AWKWARD_JOBS) <= set(texts(browser, "#schedule .bartext"))
    for anchor in ("schedule", "breakdowns", "utilization"):
        assert set(AWKWARD_MACHINES) <= set(texts(browser, f"#{anchor} .ytick text"))

    pointer(browser, "#schedule .barlayer .point")
    tip = wait_for(browser, "document.querySelector('#schedule .hovertext')?.textContent")
    assert tip.startswith(f"{AWKWARD_JOBS[0]}step 1/2 <s>cut</s>, {AWKWARD_MACHINES[0]}")


def test_the_gantt_chart_zooms_with_the_shops_clock_and_follows_a_job(browser, show):
    show(small_shop(start_time="2026-03-02T21:00"), small_schedule())
    assert {"21:00Mon 2 Mar", "00:00Tue 3 Mar"} <= set(texts(browser, "#schedule .xtick text"))

    drag = pointer(browser, "#schedule .nsewdrag").click_and_hold()
    drag.move_by_offset(60, 0).move_by_offset(60, 0).release().perform()
    wait_for(browser, f"{GANTT}.layout.xaxis.ticktext.includes('00:45')")
    assert len(operations(browser)) == 1
    pointer(browser, "#schedule .nsewdrag").pause(0.4).double_click().perform()
    wait_for(browser, f"{GANTT}.layout.xaxis.range[0] === 0")
    assert operations(browser) == [[0, 1, 2], [0, 4.5, 1], [1, 4, 3]]

    chain = pointer(browser, "#schedule .bartext", -1)
    wait_for(browser, "document.querySelector('#schedule .hovertext')")
    chain.pause(0.4).click().perform()
    wait_for(browser, f"!{GANTT}.data.some(trace => trace.text?.includes('B'))")


def test_a_large_report_is_unpacked_and_drawn_plainly_until_zoomed(browser, show, monkeypatch):
    monkeypatch.setattr("gfjsp_fast._report.page._MOST_INLINE", 50_000)
    show(*random_case(1, jobs=150, machines=8, operations=6, rest=True))
    assert operations(browser) == []
    assert len(texts(browser, "#schedule .imagelayer image")) == 1
    browser.execute_script(f"Plotly.relayout({GANTT}, {{'xaxis.range': [100, 200]}})")
    wait_for(browser, "document.querySelector('#schedule .barlayer .point')")
    assert all(100 <= start <= 200 for _, start, _ in operations(browser))

    assert texts(browser, "#jobs td") == []
    browser.find_element("css selector", "#jobs summary").click()
    wait_for(browser, "document.querySelectorAll('#jobs tbody tr').length === 150")
