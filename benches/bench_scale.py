"""Time and peak memory from an instance file to a first checked schedule, in a new process."""

import json
import subprocess
import sys

import pytest

import gfjsp_fast as gf
from plain_shops import plain_shop

# getrusage would report the peak of the parent process, which a child inherits.
FIRST_SCHEDULE = r"""
import json, pathlib, re, sys, time
import gfjsp_fast as gf

began = time.perf_counter()
shop = gf.read(sys.argv[1])
reading = time.perf_counter() - began
result = gf.solve(shop, time_limit=0.05, threads=2)
solving = time.perf_counter() - began - reading
peak = re.search(r"VmHWM:\s*(\d+)", pathlib.Path("/proc/self/status").read_text())[1]
figures = {
    "s to read": round(reading, 3),
    "s to a checked schedule": round(solving, 3),
    "peak MB": round(int(peak) / 1024),
    "% above the lower bound": round(100 * (result.value / result.lower_bound - 1), 1),
}
print(json.dumps(figures))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.benchmark(group="first schedule, with the start of Python")
@pytest.mark.parametrize("stretch", [1, 1000], ids="durations x {}".format)
@pytest.mark.parametrize(
    ("jobs", "machines"), [(30, 10), (300, 30), (3000, 100)], ids=["300", "3000", "30000"]
)
def test_first_schedule(benchmark, tmp_path, jobs, machines, stretch):
    gf.write(plain_shop(jobs, 10, machines, stretch), tmp_path / "shop.json")
    command = [sys.executable, "-c", FIRST_SCHEDULE, tmp_path / "shop.json"]
    printed = benchmark.pedantic(subprocess.check_output, (command,), rounds=3)
    benchmark.extra_info.update(json.loads(printed))


@pytest.mark.benchmark(group="a minute on 30,000 operations")
@pytest.mark.parametrize("goal", ["makespan", "flow_time"])
def test_a_minute_of_search(benchmark, goal):
    budget = {"time_limit": 60, "threads": 2}
    result = benchmark.pedantic(gf.solve, (plain_shop(3000, 10, 100), goal), budget, rounds=1)
    for seconds in 1, 10, 30, 60:
        reached = min(each.value for each in result.history if each.seconds <= seconds)
        benchmark.extra_info[f"after {seconds} s"] = reached
    last = result.history[-1].seconds
    benchmark.extra_info.update({"bound": result.lower_bound, "s to the last gain": round(last, 1)})
