"""The evaluator beside the same loop in Numba and in plain Python.

All three decode the same batch into makespan, flow time and carbon. Only the evaluator checks
its input.
"""

import numba
import numpy as np
import pytest

import gfjsp_fast as gf
from plain_shops import plain_shop
from shops import random_genomes

OBJECTIVES = ["makespan", "flow_time", "carbon"]
GENES = 2_000_000
# Jobs, operations in each, and machines.
SIZES = [(10, 6, 6), (30, 10, 15), (300, 10, 50)]


class Batch:
    """Genomes, their values, and the shop as the flat tables that a hand-written loop would use."""

    def __init__(self, size):
        self.shop = shop = plain_shop(*size)
        self.genomes = random_genomes(shop, GENES // shop.operation_count)
        self.values = gf.Evaluator(shop, OBJECTIVES).evaluate(*self.genomes)
        numbers = {machine.name: number for number, machine in enumerate(shop.machines)}
        operations = [operation for job in shop.jobs for operation in job.operations]
        options = [option for operation in operations for option in operation.options]
        # Unsigned indices spare Numba the test for negative ones.
        machines = np.array([numbers[option.machine] for option in options], np.uint32)
        durations = np.array([option.duration for option in options], np.int64)
        powers = np.array([machine.power for machine in shop.machines])[machines]
        self.tables = (
            np.cumsum([0, *(len(job.operations) for job in shop.jobs[:-1])], dtype=np.uint32),
            np.cumsum([0, *(len(each.options) for each in operations[:-1])], dtype=np.uint32),
            machines,
            durations,
            powers * durations / 60 * shop.emission_factor,
        )

    def measure(self, benchmark, loop, *arguments):
        np.testing.assert_allclose(loop(*arguments), self.values)
        benchmark.group = f"evaluate {GENES:,} genes, {self.shop.operation_count} operations a row"
        benchmark(loop, *arguments)
        if benchmark.stats:
            fastest = benchmark.stats["min"] / self.genomes[0].size
            benchmark.extra_info["ns an operation"] = round(1e9 * fastest, 2)


@pytest.fixture(scope="module", params=SIZES, ids=lambda size: f"{size[0] * size[1]}")
def batch(request):
    return Batch(request.param)


def python_loop(sequences, choices, machine_count, *tables):
    first_operation, first_option, machines, durations, carbons = tables
    values = []
    for sequence, choice in zip(sequences, choices, strict=True):
        upcoming, carbon = first_operation.copy(), 0.0
        ready, free = [0] * len(upcoming), [0] * machine_count
        for job in sequence:
            operation = upcoming[job]
            upcoming[job] = operation + 1
            option = first_option[operation] + choice[operation]
            machine = machines[option]
            ready[job] = free[machine] = max(ready[job], free[machine]) + durations[option]
            carbon += carbons[option]
        values.append((max(ready), sum(ready), carbon))
    return values


@numba.njit(nogil=True)
def numba_loop(sequences, choices, machine_count, tables):
    first_operation, first_option, machines, durations, carbons = tables
    values = np.empty((len(sequences), 3))
    upcoming = np.empty_like(first_operation)
    ready, free = np.empty(len(upcoming), np.int64), np.empty(machine_count, np.int64)
    for row in range(len(sequences)):
        sequence, choice, carbon = sequences[row], choices[row], 0.0
        for job in range(len(upcoming)):
            upcoming[job], ready[job] = first_operation[job], 0
        free[:] = 0
        for position in range(len(sequence)):
            job = np.uint32(sequence[position])
            operation = upcoming[job]
            upcoming[job] = operation + 1
            option = first_option[operation] + np.uint32(choice[operation])
            machine = machines[option]
            end = max(ready[job], free[machine]) + durations[option]
            ready[job] = free[machine] = end
            carbon += carbons[option]
        values[row, 0], values[row, 1], values[row, 2] = ready.max(), ready.sum(), carbon
    return values


@numba.njit(parallel=True)
def numba_in_halves(sequences, choices, machine_count, tables):
    values = np.empty((len(sequences), 3))
    for half in numba.prange(2):
        first, last = len(values) * np.int64(half) // 2, len(values) * np.int64(half + 1) // 2
        rows = sequences[first:last], choices[first:last]
        values[first:last] = numba_loop(rows[0], rows[1], machine_count, tables)
    return values


@pytest.mark.parametrize("threads", [1, 2], ids="threads={}".format)
def test_evaluator(benchmark, batch, threads):
    evaluator = gf.Evaluator(batch.shop, OBJECTIVES, threads=threads)
    batch.measure(benchmark, evaluator.evaluate, *batch.genomes)


@pytest.mark.parametrize("loop", [numba_loop, numba_in_halves], ids=["threads=1", "threads=2"])
def test_numba(benchmark, batch, loop):
    batch.measure(benchmark, loop, *batch.genomes, len(batch.shop.machines), batch.tables)


@pytest.mark.benchmark(min_rounds=3)
def test_python(benchmark, batch):
    genomes, tables = ([array.tolist() for array in each] for each in (batch.genomes, batch.tables))
    batch.measure(benchmark, python_loop, *genomes, len(batch.shop.machines), *tables)
