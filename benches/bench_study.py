"""What the study runner adds to a run, and its memory as the runs grow in number."""

import json
import subprocess
import sys
import time

import pytest

import gfjsp_fast as gf
from gfjsp_fast.study._batch import Batch

STUDY = """
instances = ["{shop}"]
algorithms = [{{ algorithm = "ga", set = {{ population = 4 }} }}]
max_iterations = 1
seeds = {runs}
"""
# getrusage would report the peak of the parent process, which a child inherits.
WHOLE_STUDY = r"""
import json, pathlib, re, sys
from gfjsp_fast import study

def peak(process="self"):
    status = pathlib.Path(f"/proc/{process}/status").read_text()
    return round(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024, 1)

def watch(done, total):
    if done == total:
        processes = pathlib.Path("/proc").glob("[0-9]*/status")
        mine = f"PPid:\t{pathlib.Path('/proc/self').readlink()}\n"
        workers = [path.parent.name for path in processes if mine in text_of(path)]
        figures["runner MB"], figures["worker MB"] = peak(), max(map(peak, workers))

def text_of(path):
    try:
        return path.read_text()
    except OSError:
        return ""

figures = {}
runs = study.run(sys.argv[1], sys.argv[2], on_progress=watch)
figures["with the analysis MB"] = peak()
figures["table MB"] = round(runs.memory_usage(deep=True).sum() / 2**20, 1)
print(json.dumps(figures))
"""


def study_file(folder, shop, runs):
    (path := folder / "study.toml").write_text(STUDY.format(shop=shop.as_posix(), runs=runs))
    return path


def test_time_added_to_a_run(benchmark, instances, tmp_path):
    """On one core, with planning, the worker's start and the stored schedules all counted."""
    file, runs = instances / "machine-shop.json", 500
    path, shop, method = (
        study_file(tmp_path, file, runs),
        gf.read(file),
        gf.algorithms.Ga(population=4),
    )
    began = time.perf_counter()
    for seed in range(runs):
        gf.solve(shop, algorithm=method, max_iterations=1, threads=1, seed=seed)
    bare = time.perf_counter() - began
    benchmark.pedantic(
        lambda: Batch(path, tmp_path / "out", cluster=None, cores=1, retry=False).carry_out()
    )
    benchmark.extra_info["ms a bare run"] = round(1000 * bare / runs, 2)
    benchmark.extra_info["ms added"] = round(1000 * (benchmark.stats["min"] - bare) / runs, 2)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("runs", [1_000, 10_000])
def test_peak_memory(benchmark, instances, tmp_path, runs):
    path = study_file(tmp_path, instances / "fekih-4x3.json", runs)
    command = [sys.executable, "-c", WHOLE_STUDY, path, tmp_path / "out"]
    benchmark.extra_info.update(json.loads(benchmark.pedantic(subprocess.check_output, (command,))))
