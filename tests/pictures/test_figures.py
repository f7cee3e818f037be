import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from msgspec.structs import replace
from pictured import (
    AWKWARD_JOBS,
    AWKWARD_MACHINES,
    awkward_shop,
    drawn_texts,
    quickly_solved,
    random_case,
    small_schedule,
    small_shop,
    speeds_front,
)

import gfjsp_fast as gf
from gfjsp_fast import plot

OF_SCHEDULES = [plot.gantt, plot.power, plot.breakdown, plot.utilization]


@pytest.fixture(autouse=True)
def _no_windows():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def spans(ax, kind):
    (boxes,) = (each for each in ax.collections if each.get_label() == kind)
    return sorted(tuple(path.get_extents().intervalx) for path in boxes.get_paths())


def test_the_gantt_chart_shows_every_kind_of_bar_at_its_time(tmp_path):
    ax = plot.gantt(small_shop(), small_schedule())
    assert spans(ax, "processing") == [(1, 3), (4, 7), (4.5, 5.5)]
    assert spans(ax, "empty run") == [(0.5, 1), (4, 5)]
    assert set(drawn_texts(ax, tmp_path)) >= {
        *("Due dates", "Lathe", "Mill", "Vehicle 0", "Time (h)", "A (late)"),
        *("setup", "clamping", "downtime", "empty run", "small: done at 7 h, 1 job late"),
    }


def test_both_bounds_of_an_interval_schedule_are_drawn():
    steps = [gf.Operation([gf.Option("M", duration)]) for duration in ((1, 2), (3, 5))]
    shop = gf.Instance([gf.Machine("M")], [gf.Job("J", steps)])
    ax = plot.gantt(shop, quickly_solved(shop))
    assert spans(ax, "processing") == [(0, 1), (0, 2), (1, 4), (2, 7)]


@pytest.mark.parametrize("figure", [plot.gantt, plot.power])
def test_a_shop_with_a_start_time_has_clock_times(figure, tmp_path):
    ax = figure(small_shop(start_time="2026-03-02T21:00"), small_schedule())
    assert {"22:00", "00:00", "Mon 2 Mar", "Tue 3 Mar"} <= set(drawn_texts(ax, tmp_path))


def test_power_is_stacked_by_source_against_the_signal_that_varies():
    ax = plot.power(small_shop(), small_schedule())
    top, edges, _ = ax.patches[-1].get_data()
    # From 4.5 to 5 both machines work, and the vehicle is on its way back.
    assert top[np.searchsorted(edges, 4.7) - 1] == 10 + 6 + 1
    assert [layer.get_label() for layer in ax.patches] == ["standby", "transport", "processing"]
    assert list(ax.figure.axes[1].patches[0].get_data().values) == [0.1, 0.3]
    other = plot.power(small_shop(), small_schedule(), signal="carbon")
    assert other.figure.axes[1].get_ylabel() == "Emission factor (kg CO₂/kWh)"


def test_carbon_by_machine_is_drawn_largest_first():
    ax = plot.breakdown(small_shop(), small_schedule(), by="machine")
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Lathe", "Mill", "shared"]
    kwh = [3 * 10 + 2 * 2, 3 * 6, 1.5 * 2 + 1.5 * 1]
    assert [bar.get_width() for bar in ax.patches] == pytest.approx(np.multiply(kwh, 0.5))


def test_utilization_is_a_share_of_the_makespan():
    ax = plot.utilization(small_shop(), small_schedule())
    hours = {bars.get_label(): bars.datavalues * 7 / 100 for bars in ax.containers}
    assert hours["processing"] == pytest.approx([3, 3])
    assert hours["idle"] == pytest.approx([2, 2.5])


@pytest.mark.parametrize("figure", OF_SCHEDULES)
def test_each_figure_draws_on_the_callers_axes_with_a_unit(figure):
    ax = Figure().add_subplot()
    assert figure(*random_case(4, rest=True), ax=ax) is ax
    assert "(" in ax.get_xlabel()
    assert not pyplot.get_fignums()


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("figure", OF_SCHEDULES)
def test_a_shop_with_no_time_and_no_power_can_be_drawn(figure, tmp_path):
    shop = gf.Instance([gf.Machine("M")], [gf.Job("J", [gf.Operation([gf.Option("M", 0)])])])
    ax = figure(shop, quickly_solved(shop))
    assert ax.get_xlabel() in drawn_texts(ax, tmp_path)


@pytest.mark.parametrize(("jobs", "machines", "steps"), [(5, 3, 2), (50, 15, 10)])
def test_nearly_all_bars_are_labelled_from_10_to_500_operations(jobs, machines, steps, tmp_path):
    shop, _ = random_case(3, jobs=jobs, machines=machines, operations=steps, rest=False)
    shop = shop.replace(jobs=[replace(job, due=None) for job in shop.jobs])
    ax = plot.gantt(shop, quickly_solved(shop))
    if legend := ax.get_legend():
        legend.remove()
    labels = [text for text in drawn_texts(ax, tmp_path) if text.startswith("J")]
    assert 0.9 * jobs * steps <= len(labels) <= jobs * steps


def test_names_are_drawn_as_typed(tmp_path):
    shop = awkward_shop()
    result = quickly_solved(shop)
    texts = drawn_texts(plot.gantt(shop, result), tmp_path)
    assert set(AWKWARD_MACHINES) <= set(texts)
    assert {f"#{k} {name} (late)" for k, name in enumerate(AWKWARD_JOBS, 1)} <= set(texts)
    assert any(text.startswith("<h2>$Shop$</h2>: ") for text in texts)
    assert set(AWKWARD_JOBS) <= set(drawn_texts(plot.breakdown(shop, result, by="job"), tmp_path))


def test_a_character_that_no_font_has_is_reported(tmp_path):
    # Elymaic, which only a font made for it holds.
    name = "\U00010fe0"
    shop = gf.Instance([gf.Machine(name)], [gf.Job("J", [gf.Operation([gf.Option(name, 1)])])])
    if any("Elymaic" in font.name for font in pyplot.matplotlib.font_manager.fontManager.ttflist):
        pytest.skip("a font for Elymaic is installed")
    with pytest.warns(gf.DataWarning, match=f'no installed font has "{name}"'):
        plot.save(plot.utilization(shop, quickly_solved(shop)), tmp_path / "figure.png")


@pytest.mark.parametrize("figure", OF_SCHEDULES)
def test_a_result_of_another_shop_is_refused(figure):
    with pytest.raises(gf.InputError, match=r"does not belong to the shop .* another version"):
        figure(small_shop(auxiliary_power=1), quickly_solved(small_shop()))
    with pytest.raises(gf.InputError, match=r'does not belong .* has no job "A"'):
        figure(awkward_shop(), small_schedule())


@pytest.mark.parametrize(
    ("pick", "end"), [(None, 2), ("fastest", 1), ("cleanest", 10), ("cost", 8), (2, 5)]
)
def test_one_schedule_of_a_front_is_picked(pick, end):
    assert spans(plot.gantt(*speeds_front(), pick=pick), "processing") == [(0, end)]


def test_a_front_of_two_objectives_is_a_plane_with_its_marks(tmp_path):
    ax = plot.front(speeds_front()[1], ["makespan", "carbon"])
    points = ax.collections[0].get_offsets().tolist()
    assert points == [[1, 40], [2, 12], [5, 10], [8, 9], [10, 8]]
    marks = {text.get_text(): text.xy for text in ax.texts}
    assert marks == {"fastest": (1, 40), "knee": (2, 12), "cheapest": (8, 9), "cleanest": (10, 8)}
    assert {"Makespan (h)", "Carbon (kg CO₂)"} <= set(drawn_texts(ax, tmp_path))


def test_a_third_objective_is_depth_or_on_plain_axes_colour(tmp_path):
    _, result = speeds_front()
    ax = plot.front(result)
    assert ax.name == "3d"
    assert "Cost (currency units)" in drawn_texts(ax, tmp_path)
    flat = plot.front(result, ax=Figure().add_subplot())
    assert list(flat.collections[0].get_array()) == pytest.approx([90, 10, 8, 1, 5])


def test_four_objectives_of_several_results_share_parallel_axes(tmp_path):
    _, result = speeds_front(["makespan", "carbon", "cost", "tardiness"])
    ax = plot.front({"all": result, "_$two$": replace(result, schedules=result.schedules[:2])})
    assert list(ax.lines[0].get_ydata()) == list(ax.lines[5].get_ydata()) == [0, 1, 1, 0]
    assert {"all", "_$two$"} <= set(drawn_texts(ax, tmp_path))


def test_convergence_runs_to_the_end_of_the_search_above_the_bound():
    steps = [(0.1, 9), (0.5, 8), (1, 7)]
    history = tuple(gf.Progress(time, 0, {"makespan": value}, value) for time, value in steps)
    result = replace(quickly_solved(small_shop()), history=history, run_time=3, lower_bound=6)
    curve, bound = plot.convergence(result).lines
    assert curve.get_xydata().tolist() == [[0.1, 9], [0.5, 8], [1, 7], [3, 7]]
    assert bound.get_ydata()[0] == 6


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda shop, result: plot.gantt(shop, result, pick=5), "has schedules 0 to 4"),
        (lambda shop, result: plot.gantt(shop, result, pick="kne"), 'Did you mean "knee"'),
        (lambda shop, result: plot.gantt(result, shop), "expected an Instance"),
        (lambda shop, result: plot.gantt(shop, result, ax=Figure()), "must be a matplotlib Axes"),
        (lambda shop, result: plot.power(shop, result, signal="cost"), "price, carbon"),
        (lambda shop, result: plot.breakdown(shop, result, by="lane"), "source, machine, job"),
        (lambda shop, result: plot.breakdown(shop, result, "makespan"), "energy, carbon, cost"),
        (lambda shop, result: plot.front(result, ["cost"]), "two or more objectives"),
        (lambda shop, result: plot.front([]), "at least one"),
        (lambda shop, result: plot.front([result, replace(result, time_unit="s")]), "time units"),
        (lambda shop, result: plot.convergence(result), "no history of makespan"),
    ],
)
def test_a_bad_argument_is_refused_before_a_figure_is_made(draw, cause):
    with pytest.raises(gf.InputError, match=cause):
        draw(*speeds_front())
    assert not pyplot.get_fignums()
