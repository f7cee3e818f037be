"""``gfjsp solve`` and ``gfjsp check``, run as a user runs them."""

import errno
import json
import os
import re
import shlex
import signal
import subprocess
import sys

import pytest

import gfjsp_fast as gf
from gfjsp_fast._cli import main

QUICK = ("--max-iterations", 50)


@pytest.fixture
def shop(instances):
    return instances / "machine-shop.json"


@pytest.fixture
def here(monkeypatch, capsys, tmp_path):
    """Runs the command in this process, and returns its status and what it printed."""

    def run(*arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["gfjsp", *map(str, arguments)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, capsys.readouterr()

    return run


def test_solve_writes_a_result_that_check_accepts_until_it_is_altered(gfjsp, shop, tmp_path):
    done = gfjsp("solve", shop, *QUICK, "--out", "plan.json")
    document = json.loads((tmp_path / "plan.json").read_bytes())
    objectives = document["schedules"][0]["objectives"]
    assert re.search(rf"makespan\D+{objectives['makespan']:g}", done.stdout)
    assert "is valid" in gfjsp("check", shop, "plan.json").stdout
    objectives["carbon"] -= 1
    (tmp_path / "plan.json").write_text(json.dumps(document))
    assert "carbon is reported as" in gfjsp("check", shop, "plan.json", status=1).stderr


def test_out_dash_prints_the_result_alone_and_quiet_prints_no_progress(gfjsp, shop, tmp_path):
    done = gfjsp(
        "solve", shop, "--minimize", "flow_time", "--time-limit", 0.2, "--out", "-", "--quiet"
    )
    assert json.loads(done.stdout)["goal"] == "flow_time"
    assert done.stderr == ""
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_writes_the_best_schedule_so_far_and_exits_with_130(shop, tmp_path):
    command = [sys.executable, "-m", "gfjsp_fast", "solve", shop, "--minimize", "flow_time"]
    with subprocess.Popen(
        [*command, "--time-limit", "120", "--out", tmp_path / "plan.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs, such as a test run, with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        progress = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        summary, errors = process.communicate()
    assert re.match(r" *[\d.]+ s +flow_time \d+", progress)
    assert (process.returncode, "Traceback" in errors) == (130, False)
    result = gf.Result.read(tmp_path / "plan.json")
    gf.check(gf.read(shop), result)
    assert result.status == "interrupted"
    assert "interrupted" in summary


def test_solving_imports_no_heavy_library(shop):
    command = [sys.executable, "-X", "importtime", "-m", "gfjsp_fast", "solve", shop, *QUICK]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True)
    imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert "msgspec" in imported
    assert not imported & {"numpy", "ortools", "pandas", "matplotlib", "scipy", "pymoo", "torch"}


@pytest.mark.parametrize(
    ("options", "goal"),
    [
        ("", "makespan"),
        (
            "--weighted carbon=0.5,tardiness=2 --scale carbon=100,tardiness=40",
            gf.Weighted({"carbon": 0.5, "tardiness": 2}, {"carbon": 100, "tardiness": 40}),
        ),
        (
            "--lexicographic makespan,energy --goal makespan=400",
            gf.Lexicographic(["makespan", "energy"], {"makespan": 400}),
        ),
        ("--pareto makespan,carbon,cost", gf.Pareto(["makespan", "carbon", "cost"])),
    ],
)
def test_the_command_finds_what_the_function_finds(here, shop, tmp_path, options, goal):
    settings = *QUICK, "--seed", 3, "--threads", 2, "--out", "plan.json"
    assert here("solve", shop, *options.split(), *settings)[0] == 0
    result = gf.Result.read(tmp_path / "plan.json")
    assert result.goal == goal
    wanted = gf.solve(gf.read(shop), goal, max_iterations=QUICK[1], seed=3, threads=2)
    assert result.schedules == wanted.schedules


def test_start_continues_from_a_result_which_it_may_replace(here, shop, tmp_path):
    first = gf.solve(gf.read(shop), max_iterations=3000, threads=1)
    first.write(tmp_path / "plan.json")
    status, _ = here(
        "solve", shop, "--start", "plan.json", "--max-iterations", 0, "--out", "plan.json"
    )
    again = gf.Result.read(tmp_path / "plan.json")
    assert (status, again.value) == (0, first.value)
    assert again.iterations < first.iterations


def test_a_missed_goal_and_missing_data_are_only_warnings(here, instances):
    goal = "--lexicographic", "makespan,tardiness", "--goal", "makespan=1"
    status, printed = here("solve", instances / "fekih-4x3.json", *goal, *QUICK)
    assert status == 0
    assert re.search(r"warning: makespan is \d+, which misses its goal of 1", printed.err)
    assert re.search(r'warning: tardiness is 0 .*"due"', printed.err)


def test_check_warns_of_a_result_made_for_another_shop(here, shop, samples):
    status, printed = here("check", shop, samples / "result-v1.json")
    assert status == 1
    assert "was made for another shop" in printed.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve nowhere.json", "nowhere.json"),
        ("solve SHOP --minimize carbn", 'Did you mean "carbon"'),
        ("solve SHOP --minimize cost --pareto cost,energy", "give only one"),
        ("solve SHOP --weighted cost", "not of the form name=value"),
        ("solve SHOP --weighted cost=much", '"much" is not a number'),
        ("solve SHOP --weighted cost=-1", "weight of cost is -1"),
        ("solve SHOP --weighted cost=1,cost=2", "named twice"),
        ("solve SHOP --scale cost=1", "--scale goes with --weighted"),
        ("solve SHOP --goal cost=1", "--goal goes with --lexicographic"),
        ("solve SHOP --algorithm magic", 'unknown algorithm "magic"'),
        ("solve SHOP --set speed=9", 'unknown parameter "speed"'),
        ("solve SHOP --time-limit -1", "--time-limit is -1"),
        ("solve SHOP --max-iterations=-1", "--max-iterations is -1"),
        (f"solve SHOP --seed {2**64}", f"from 0 to {2**64 - 1}"),
        ("solve SHOP --time-limit soon", "Invalid value"),
        ("solve SHOP --threads 0", "threads is 0"),
        ("solve SHOP --start nowhere.json", "nowhere.json"),
        ("solve SHOP --out missing/plan.json", "does not exist"),
        ("solve SHOP --out plan.doc", "must end in"),
        ("solve SHOP --out SHOP", "would replace the instance"),
        ("solve SHOP --out=", "the file to write is empty"),
        pytest.param(f"solve SHOP --out {'a' * 300}/plan.json", "cannot write it", id="long name"),
        ("generate singh --base SHOP --out ./SHOP", "would replace the base"),
        ("convert SHOP tables", "/ for a folder of CSV files"),
        ("check SHOP SHOP", '"gfjsp-result" is needed'),
        ("check SHOP", "RESULT"),
    ],
)
def test_bad_input_exits_with_2_before_any_search(here, shop, tmp_path, arguments, message):
    (tmp_path / "SHOP.json").write_bytes(shop.read_bytes())
    status, printed = here(*arguments.replace("SHOP", "SHOP.json").split())
    assert (status, printed.out) == (2, "")
    assert message in printed.err


@pytest.mark.skipif(sys.platform == "win32", reason="making a link takes privileges there")
def test_an_output_that_is_a_link_is_followed_but_never_to_an_input(here, shop, tmp_path):
    (tmp_path / "shop.json").write_bytes(shop.read_bytes())
    (tmp_path / "alias.json").symlink_to("shop.json")
    (tmp_path / "latest.json").symlink_to("plan.json")
    (tmp_path / "loop.json").symlink_to("loop.json")
    assert "would replace the instance" in here("solve", "shop.json", "--out=alias.json")[1].err
    assert "cannot read it" in here("solve", "loop.json", "--out=plan.json")[1].err
    assert here("solve", "shop.json", *QUICK, "--out=latest.json")[0] == 0
    assert gf.Result.read(tmp_path / "plan.json").instance == gf.read(shop).name


def test_a_file_that_cannot_be_replaced_is_refused_before_the_search(here, shop, tmp_path):
    (plan := tmp_path / "plan.xlsx").touch()
    plan.chmod(0o444)
    if os.access(plan, os.W_OK):
        pytest.skip("this user may write even a read-only file")
    status, printed = here("solve", shop, "--out", plan)
    assert (status, printed.out) == (2, "")
    assert "plan.xlsx: cannot write it" in printed.err


def test_a_full_disk_is_an_error_like_any_other(here, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(sys.stdout.buffer, "write", full)
    status, printed = here("schema")
    assert (status, printed.err) == (2, "error: No space left on device\n")


def test_the_version_is_the_package_s(here):
    assert here("--version")[1].out == f"gfjsp-fast {gf.__version__}\n"


def test_every_example_shop_has_a_command_that_works(here, instances):
    text = (instances / "README.md").read_text(encoding="utf-8")
    commands = [shlex.split(line) for line in text.splitlines() if line.startswith("gfjsp ")]
    paths = [instances.parent / command[2] for command in commands]
    assert sorted(paths) == sorted(instances.glob("*.json"))
    for path, (_, verb, _, *options) in zip(paths, commands, strict=True):
        status, printed = here(verb, path, *options, *QUICK)
        assert status == 0
        assert "is 0 in every schedule" not in printed.err
