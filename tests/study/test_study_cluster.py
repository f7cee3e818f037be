import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from studying import SMALL, planned, small_shop, stored, table_of, wait_until

import gfjsp_fast as gf
from gfjsp_fast.study._work import cluster

pytest.importorskip("distributed")

SCHEDULER = """
import asyncio, distributed

async def main():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()

asyncio.run(main())
"""
WORKER = """
import asyncio, sys, distributed

async def main():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=1, dashboard_address="127.0.0.1:0"
    ) as worker:
        await worker.finished()

asyncio.run(main())
"""
# The first worker to get seed 3 says so, and stays in that run until it is killed.
SEARCH = """
import os, pathlib, time
import gfjsp_fast as gf

def search(shop, goal, seed, signs):
    if seed == 3 and not any(pathlib.Path(signs).iterdir()):
        pathlib.Path(signs, str(os.getpid())).touch()
        time.sleep(600)
    if seed == 5:
        raise ValueError("no luck")
    return gf.solve(shop, goal, algorithm="pso", max_iterations=1, threads=1, seed=seed)
"""


def start(stack, folder, source, *arguments):
    command = [sys.executable, "-c", source, *arguments]
    process = stack.enter_context(
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    )
    stack.callback(process.kill)
    return process


@pytest.mark.filterwarnings("ignore:the scheduler at .* has no workers yet")
def test_a_study_outlives_a_worker_and_shares_no_files(tmp_path):
    for name in ("home", "signs"):
        (tmp_path / name).mkdir()
    gf.write(small_shop(), tmp_path / "home/shop.json")
    text = f"""instances = ["shop.json"]
    algorithms = [{{algorithm = "mine.py:search", set = {{signs = '{tmp_path / "signs"}'}}}}, "pso"]
    max_iterations = 1
    seeds = 8"""
    with ThreadPoolExecutor(1) as background, ExitStack() as stack:
        scheduler = start(stack, tmp_path, SCHEDULER)
        address = scheduler.stdout.readline().strip()
        workers = [start(stack, tmp_path, WORKER, address) for _ in range(2)]
        batch = planned(tmp_path / "home", text, cluster=address, mine=SEARCH)
        shutil.rmtree(tmp_path / "home")
        running = background.submit(batch.carry_out)
        sign = wait_until(lambda: running.done() or next((tmp_path / "signs").iterdir(), None))
        wait_until(lambda: running.done() or stored(tmp_path / "home"))
        assert not running.done(), running.exception()
        next(worker for worker in workers if worker.pid == int(sign.name)).kill()
        running.result(timeout=180)

        # With the scheduler gone too, a study ends with a message and does not hang.
        endless = SMALL + 'algorithms = ["pso"]\nmax_iterations = 1\nseeds = 5000'
        more = planned(tmp_path, endless, cluster=address)
        running = background.submit(more.carry_out)
        wait_until(lambda: stored(tmp_path))
        scheduler.kill()
        with pytest.raises(gf.InputError, match="the scheduler is lost"):
            running.result(timeout=180)

    runs = table_of(batch)
    options = {"algorithm": "pso", "max_iterations": 1, "threads": 1}
    expected = [gf.solve(small_shop(), seed=seed, **options).value for seed in range(8)]
    assert runs["error"].dropna().tolist() == ["ValueError: no luck (mine.py, line 10)"]
    assert runs["makespan"].dropna().tolist() == expected[:5] + expected[6:] + expected
    assert set(table_of(more)["status"]) <= {"feasible", "optimal"}


def test_an_address_without_a_scheduler_is_reported(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(gf.InputError, match="cannot reach a Dask scheduler"):
            next(cluster.run_on_cluster([], address))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gf.InputError, match=r"gfjsp-fast\[cluster\]"):
        next(cluster.run_on_cluster([], ""))
