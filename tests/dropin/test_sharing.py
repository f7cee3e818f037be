"""Copies, threads and worker processes."""

import _thread
import copy
import multiprocessing
import pickle
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gfjsp_fast as gf
from shops import random_genomes, random_shop

COPIERS = [
    pytest.param(lambda thing: pickle.loads(pickle.dumps(thing)), id="pickle"),
    pytest.param(copy.deepcopy, id="deepcopy"),
    pytest.param(copy.copy, id="copy"),
]


@pytest.fixture(scope="module")
def shop():
    return random_shop(6, jobs=8, operations=4, rest=True)


@pytest.mark.parametrize("copier", COPIERS)
def test_instances_and_results_survive_copying(shop, copier):
    result = gf.solve(shop, gf.Weighted({"makespan": 1, "cost": 2}), max_iterations=0, threads=1)
    assert (copier(shop), copier(result)) == (shop, result)
    assert copier(shop).content_hash == result.instance_hash
    gf.check(copier(shop), copier(result))


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copied_evaluator_keeps_its_objectives_and_decoder(shop, copier):
    evaluator = gf.Evaluator(shop, ["cost", "makespan"], decoder="insert")
    genomes = random_genomes(shop, 5)
    assert np.array_equal(copier(evaluator).evaluate(*genomes), evaluator.evaluate(*genomes))


def test_unpickling_does_not_repeat_a_warning():
    with pytest.warns(gf.DataWarning):
        evaluator = gf.Evaluator(random_shop(0, setups=False), ["setup_time"])
    with warnings.catch_warnings(action="error"):
        assert pickle.loads(pickle.dumps(evaluator)).objectives == ("setup_time",)


def test_python_threads_can_share_an_evaluator(shop):
    evaluator = gf.Evaluator(shop, ["makespan", "carbon"], threads=2)
    batches = [random_genomes(shop, rows, seed=rows) for rows in (1, 7, 400, 50) * 10]
    wanted = [evaluator.evaluate(*batch) for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda batch: evaluator.evaluate(*batch), batches))
    assert all(map(np.array_equal, found, wanted))


def send_values(evaluator, genomes, pipe):
    pipe.send(evaluator.evaluate(*genomes))


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_worker_process_can_use_an_evaluator_that_its_parent_has_used(method):
    shop = random_shop(5, jobs=12, operations=5, rest=False)
    evaluator, genomes = gf.Evaluator(shop, threads=2), random_genomes(shop, 6000)
    wanted = evaluator.evaluate(*genomes)
    context = multiprocessing.get_context(method)
    receiver, sender = context.Pipe(duplex=False)
    worker = context.Process(target=send_values, args=(evaluator, genomes, sender), daemon=True)
    worker.start()
    assert receiver.poll(120)
    assert np.array_equal(receiver.recv(), wanted)
    worker.join()


def test_ctrl_c_ends_a_long_improvement(shop):
    evaluator, genomes = gf.Evaluator(shop, threads=1), random_genomes(shop, 2000)
    threading.Timer(0.05, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        evaluator.improve(*genomes, moves=100_000)
