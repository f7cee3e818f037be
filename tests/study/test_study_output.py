import re

import pandas as pd
import pytest
from studying import FLEET, SMALL, planned, table_of, written

from gfjsp_fast import study
from gfjsp_fast.study._output import collect, curves, formats, tables
from gfjsp_fast.study._output.comparison import Comparison
from gfjsp_fast.study._run import complete
from gfjsp_fast.study._work.records import Finished, Run, failure


def compared(folder, text, outcome):
    """Store made-up runs, and return their comparison, its tables and the store."""
    batch = planned(folder, text)
    (experiment,) = batch.study.experiments
    cells = {cell.key: cell for cell in experiment.cells}
    for task in batch._tasks():
        batch.store.write(task, outcome(cells[task.key], task.seed))
    comparison = Comparison(collect.collect(experiment, batch.store))
    return comparison, {table.name: table.rows for table in tables.tables(comparison)}, batch.store


def made_up(status="feasible", history=(), time=1.0, **objectives):
    return Finished(Run(status=status, time=time, objectives=objectives, history=list(history)))


def test_the_smallest_study_from_the_command_line(gfjsp, tmp_path):
    (tmp_path / "shops").mkdir()
    (tmp_path / "shops/a.fjs").write_text("2 2\n2 2 1 3 2 4 1 2 2\n2 1 1 2 2 1 5 2 1\n")
    text = """instances = [{path = "shops/*.fjs", name = "a & <b>"}]
    algorithms = ["pso", "ga"]
    seeds = 6
    max_iterations = 3"""
    path, out = written(tmp_path, text), tmp_path / "out"
    assert "12 to do" in gfjsp("study", path, "--out", out, "--dry-run").stdout
    assert not out.exists()
    assert "summary.html" in gfjsp("study", path, "--out", out).stdout
    runs = pd.read_csv(out / "runs.csv")
    assert runs["seed"].tolist() == [*range(6)] * 2
    assert {"instance", "algorithm", "makespan", "carbon", "status", "time"} <= set(runs)
    page = (out / "summary.html").read_text("utf-8")
    assert "tied in every block" in page
    assert "a &amp; &lt;b&gt;" in page
    assert r"a \& \textless{}b" in (out / "tables/cases.tex").read_text("utf-8")
    assert page.count("data:image/png") == 2
    assert all((out / link).is_file() for link in re.findall(r'<a href="([^#"]+)"', page))
    written(tmp_path, text + "\nseed = 1")
    assert 'Did you mean "seeds"' in gfjsp("study", path, "--out", out, status=2).stderr


def test_fronts_are_measured_and_an_edit_removes_only_stale_files(tmp_path):
    text = """algorithms = ["nsga2", "auto"]
    pareto = "makespan,carbon"
    seeds = 2
    max_iterations = 1
    [experiment.fleet]
    vary.vehicles = [1, 2]"""
    out = tmp_path / "out"
    runs = study.run(written(tmp_path, FLEET + text), out)
    again = study.indicators(
        pd.read_csv(out / "fronts.csv"), ["makespan", "carbon"], block=["vehicles", "seed"]
    )
    pd.testing.assert_frame_equal(runs[again.columns], again, check_dtype=False)
    assert (out / "figures/fleet/effects.pdf").is_file()
    (out / "tables/fleet/mine.txt").touch()
    failing = written(tmp_path, FLEET + 'algorithms = ["f.py:f"]', f="def f(shop, goal): 1 / 0")
    assert study.run(failing, out)["status"].tolist() == ["failed"]
    assert "1 run of f failed: ZeroDivisionError" in (out / "summary.html").read_text("utf-8")
    left = {p.name for p in out.rglob("*.*") if "runs" not in p.relative_to(out).parts}
    assert left == {"runs.csv", "summary.html", "mine.txt"}


def test_energy_saved_by_missing_the_goal_does_not_count(tmp_path):
    def outcome(cell, seed):
        if cell.algorithm == "pso" and seed:
            return made_up("goal_missed", makespan=500 + seed, energy=1)
        return made_up(makespan=400 - seed, energy={"pso": 30, "ga": 20}[cell.algorithm])

    text = 'algorithms = ["ga", "pso"]\nlexicographic = "makespan,energy"\ngoal = "makespan=450"'
    comparison, made, _ = compared(tmp_path, SMALL + "seeds = 8\n" + text, outcome)
    assert made["methods"][["goal_met", "energy"]].to_numpy().tolist() == [[100, 20], [12.5, 30]]
    assert comparison.runs["rank"].tolist() == [4.5] * 8 + [*range(9, 17)]
    assert made["wilcoxon"]["wins"].tolist() == [8]
    assert made["rpd"]["rpd"].tolist() == [0, 50]


def test_one_at_a_time_effects_hold_the_other_factors_at_their_first_level(tmp_path):
    text = """algorithms = ["ga"]
    design = "one-at-a-time"
    vary = {population = [4, 2], stall = [10, 30]}"""
    _, made, _ = compared(
        tmp_path, SMALL + text, lambda cell, _: made_up(makespan=sum(cell.levels.values()))
    )
    expected = [["population", 2, 12], ["population", 4, 14], ["stall", 10, 14], ["stall", 30, 34]]
    assert made["effects"][["factor", "level", "makespan"]].to_numpy().tolist() == expected


def test_many_cases_are_blocks_and_a_failing_method_spoils_nothing(tmp_path):
    def outcome(cell, seed):
        value = {"ga": 100, "pso": 110 + 10 * len(cell.case.group) + seed}.get(cell.algorithm)
        return made_up(makespan=value) if value else failure("no")

    text = """instances = [
        {generate = "fekih", jobs = 2, count = 3, class = "s"},
        {generate = "fekih", jobs = 3, count = 3, class = "xl"},
    ]
    algorithms = ["lns", "ga", "pso"]
    seeds = 3"""
    _, made, _ = compared(tmp_path, text, outcome)
    assert made["methods"]["failed"].tolist() == [18, 0, 0]
    assert made["friedman"][["method", "blocks"]].to_numpy().tolist() == [["ga", 6], ["pso", 6]]
    pso = made["rpd"].query("method == 'pso'")
    assert dict(zip(pso["class"], pso["rpd"], strict=True)) == {"s": 21, "xl": 31, "all": 26}


def test_a_curve_is_the_mean_from_when_all_runs_have_begun(tmp_path):
    def outcome(_, seed):
        return made_up(
            makespan=10 * seed + 10, history=[[0.01 * 10**seed, 50], [0.5, 10 * seed + 10]]
        )

    comparison, _, store = compared(tmp_path, SMALL + 'algorithms = ["ga"]\nseeds = 2', outcome)
    found = curves.mean_curves(comparison, store, "method")
    expected = [-1 if time < 0.1 else 50 if time < 0.5 else 15 for time in found.seconds]
    assert pd.Series(found.means["ga"][:, 0]).fillna(-1).tolist() == expected


def test_a_note_takes_the_place_of_a_p_value():
    rows = pd.DataFrame({"method": ["a|b", "c_d"], "p": [6.17e-7, None], "note": ["", "Too few."]})
    printed = formats.Printed(tables.Table("t", "Title", "Caption.", rows))
    assert printed.grid()[2:] == [r"| a\|b   | 6.17e-07 |", "| c_d    |      (1) |"]
    assert b"(1) Too few." in printed.markdown()
    assert rb"c\_d & (1) \\" in printed.latex()


@pytest.mark.parametrize("goal", ["pareto", "lexicographic", "weighted"])
def test_no_runs_or_only_failed_ones_still_make_a_table(tmp_path, goal):
    names = "makespan=1,carbon=1" if goal == "weighted" else "makespan,carbon"
    batch = planned(tmp_path, SMALL + f'algorithms = ["auto"]\n{goal} = "{names}"')
    assert table_of(batch).empty
    for task in batch._tasks():
        batch.store.write(task, failure("no"))
    runs, (section,) = complete(planned(tmp_path, (tmp_path / "study.toml").read_text()), None)
    assert (runs["error"].tolist(), section.failures) == (["no"], ["1 run of auto failed: no"])
