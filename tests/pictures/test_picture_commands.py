import json
import subprocess
import sys

import pytest
from pictured import quickly_solved, small_shop, speeds_front
from typer.testing import CliRunner

import gfjsp_fast as gf
from gfjsp_fast._cli import app


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gf.write(small_shop(), "shop.json")
    quickly_solved(small_shop()).write("plan.json")
    shop, result = speeds_front()
    gf.write(shop, "speeds.json")
    result.write("front.json")


def run(command):
    """Run in this process, so that matplotlib is imported only once."""
    return CliRunner().invoke(app, command.split(), catch_exceptions=False).stdout


def test_solve_writes_a_report_and_says_where_the_files_went(gfjsp, tmp_path):
    done = gfjsp("solve", "shop.json", "--max-iterations=1", "--out=a.json", "--report=a.html")
    assert done.stdout.endswith("Wrote a.json\nWrote a.html\n")
    assert "<h1>small</h1>" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_report_leaves_json_on_standard_output_whole():
    out = run("solve shop.json --max-iterations 1 --out - --report a.html")
    assert json.loads(out)["instance"] == "small"


def test_a_report_goes_beside_its_result_and_opens_on_the_picked_schedule(tmp_path):
    assert run("report speeds.json front.json --pick cheapest") == "Wrote front.html\n"
    assert '<body data-schedule="3">' in (tmp_path / "front.html").read_text(encoding="utf-8")


def test_a_result_of_another_shop_is_bad_input(gfjsp):
    error = gfjsp("report", "speeds.json", "plan.json", "--out", "a.html", status=2).stderr
    assert 'plan.json, the result does not belong to the shop "speeds"' in error


@pytest.mark.parametrize(
    ("arguments", "name", "mark"),
    [
        ("shop.json plan.json", "a.png", b"\x89PNG"),
        ("shop.json plan.json --figure power --signal carbon", "a.PDF", b"%PDF"),
        ("shop.json plan.json --figure cost --by job", "a.svg", b"cost by job"),
        ("shop.json plan.json --figure convergence", "a.svg", b"Search time (s)"),
        ("shop.json plan.json --figure convergence --objectives makespan", "a.svg", b"Makespan ("),
        ("speeds.json front.json --pick 4", "a.svg", b"done at 10 h"),
        ("speeds.json front.json --figure front --objectives cost,energy", "a.svg", b"(kWh)"),
    ],
)
def test_a_figure_is_saved_in_the_format_of_its_name(arguments, name, mark, tmp_path):
    assert run(f"plot {arguments} --out {name}") == f"Wrote {name}\n"
    assert mark in (tmp_path / name).read_bytes()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve shop.json --time-limit 600 --report no/a.html", "the folder no does not exist"),
        ("report shop.json plan.json --out plan.json", "must end in .html"),
        ("plot shop.json plan.json --out a.jpg", "must end in .png, .svg or .pdf"),
        ("plot shop.json plan.json --out a.png --figure gant", 'Did you mean "gantt"'),
        ("plot shop.json plan.json --out a.png --by job", "--by does not go with the gantt"),
        ("plot shop.json plan.json --out a.png --figure=convergence --objectives=a,b", "not 2"),
        ("plot shop.json plan.json plan.json --out a.png", "takes one result, not 2"),
        ("plot speeds.json front.json --out a.png --pick -1", "there is no schedule -1"),
    ],
)
def test_bad_usage_is_refused_with_its_cause(command, cause):
    with pytest.raises(gf.InputError, match=cause):
        run(command)


def test_the_command_and_its_summary_import_nothing_heavy():
    heavy = "{'numpy', 'matplotlib', 'plotly', 'jinja2'}"
    code = f"import sys, gfjsp_fast._cli; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
