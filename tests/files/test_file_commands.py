"""``gfjsp convert``, ``schema`` and ``generate``, and the options for reading a shop."""

import json
import re
import sys

import pytest

import gfjsp_fast as gf
from gfjsp_fast._cli import main

ORDERS = "job,operation,machine,duration,power\nHub,10,Lathe,30,12\nHub,20,Mill,60,6\n"
PRICES = "Time,Price (EUR/MWh)\n2026-03-02 06:00,100\n2026-03-02 07:00,200\n2026-03-02 08:00,50\n"


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Runs a command line in this process, and returns what it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        monkeypatch.setattr(sys, "argv", ["gfjsp", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        printed = capsys.readouterr()
        assert (end.value.code or 0) == status, printed.err
        return printed

    return command


def test_convert_goes_through_every_full_format_and_back(run, save, samples):
    original = save((samples / "instance-v1.json").read_bytes(), "a.json")
    for step in ("a.json b.xlsx", "b.xlsx c/", "c d.json"):
        run(f"convert {step}")
    assert gf.read("d.json") == gf.read(original)
    assert "drops" in run("convert d.json e.fjs").err


@pytest.mark.parametrize(
    ("target", "message"),
    [("orders.csv", "would replace the source"), ("a.pdf", "must end in"), ("x/a.json", "folder")],
)
def test_convert_refuses_a_bad_target(run, save, target, message):
    source = save(ORDERS, "orders.csv")
    assert message in run(f"convert orders.csv {target}", status=2).err
    assert source.read_text() == ORDERS


def test_every_command_reads_the_shop_with_the_same_options(run, save, tmp_path):
    save(ORDERS, "orders.csv")
    save(PRICES, "prices.csv")
    grid = "--prices prices.csv --start-time 2026-03-02T06:30"
    run(f"solve orders.csv {grid} --max-iterations 1 --out plan.json")
    assert gf.Result.read("plan.json").best.objectives["cost"] == pytest.approx(6 * 0.1 + 6 * 0.2)
    assert "is valid" in run(f"check orders.csv plan.json {grid}").out
    assert "cost" in run("check orders.csv plan.json", status=1).err
    run(f"report orders.csv plan.json {grid}")
    run(f"plot orders.csv plan.json {grid} --out plan.svg")
    assert {"plan.html", "plan.svg"} <= {path.name for path in tmp_path.iterdir()}


def test_a_result_becomes_a_table_at_once_or_later(run, save, tmp_path):
    save(ORDERS, "orders.csv")
    run("solve orders.csv --max-iterations 1 --out plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines()[2] == "Hub,1,20,0,Mill,30,90"
    document = json.loads(run("solve orders.csv --max-iterations 1 --out -").out)
    save(json.dumps(document, sort_keys=True).encode("utf-16"), "plan.json")
    run("convert plan.json later.csv")
    assert (tmp_path / "later.csv").read_text().splitlines()[2] == "Hub,1,0,Mill,30,90"


def test_schema_prints_json(run):
    assert json.loads(run("schema").out)["required"] == ["machines", "jobs"]


def test_generate_adds_to_a_base_as_its_python_twin_does(run, save):
    base = save(ORDERS, "orders.csv")
    run("generate zhou --base orders.csv --seed 3 --out green.xlsx")
    assert gf.read("green.xlsx") == gf.generate("zhou", base=base, seed=3)


def test_the_generated_examples_are_what_their_commands_make(run, instances):
    folder = instances / "generated"
    rows = re.findall(r"(?m)^\| `(.*?)` \| `(.*?)`", (folder / "README.md").read_text("utf-8"))
    assert sorted(name for name, _ in rows) == sorted(path.name for path in folder.glob("*.json"))
    for name, arguments in rows:
        run(f"generate {arguments} --out {name}")
        assert gf.read(name) == gf.read(folder / name)
