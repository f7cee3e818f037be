"""The evaluator beside the same loop in Numba and in plain Python.

All decode the same batch into makespan, flow time and carbon. Only the evaluator checks its input.
"""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

import gfjsp_fast as gf
from plain_shops import plain_shop
from racing import race
from shops import random_genomes

OBJECTIVES = ["makespan", "flow_time", "carbon"]
GENES = 2_000_000
# Jobs, operations in each, and machines.
SIZES = [(10, 6, 6), (30, 10, 15), (300, 10, 50)]


def flat_tables(shop):
    """Return the shop as the arrays that a hand-written loop would use."""
    numbers = {machine.name: number for number, machine in enumerate(shop.machines)}
    operations = [operation for job in shop.jobs for operation in job.operations]
    options = [option for operation in operations for option in operation.options]
    machines = np.array([numbers[option.machine] for option in options])
    durations = np.array([option.duration for option in options], np.int64)
    powers = np.array([machine.power for machine in shop.machines])[machines]
    return (
        np.cumsum([0, *(len(job.operations) for job in shop.jobs[:-1])]),
        np.cumsum([0, *(len(each.options) for each in operations[:-1])]),
        machines,
        durations,
        powers * durations / 60 * shop.emission_factor,
    )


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
            job = sequence[position]
            operation = upcoming[job]
            upcoming[job] = operation + 1
            option = first_option[operation] + choice[operation]
            machine = machines[option]
            end = max(ready[job], free[machine]) + durations[option]
            ready[job] = free[machine] = end
            carbon += carbons[option]
        values[row, 0], values[row, 1], values[row, 2] = ready.max(), ready.sum(), carbon
    return values


def numba_in_halves(sequences, choices, *shop):
    """Shows what a second thread is worth on this machine, which may have only one real core."""
    middle = len(sequences) // 2
    with ThreadPoolExecutor(1) as pool:
        second = pool.submit(numba_loop, sequences[middle:], choices[middle:], *shop)
        return np.vstack([numba_loop(sequences[:middle], choices[:middle], *shop), second.result()])


@pytest.mark.parametrize("size", SIZES, ids=lambda size: f"{size[0] * size[1]} operations")
def test_evaluator(benchmark, size):
    shop = plain_shop(*size)
    genomes = random_genomes(shop, GENES // shop.operation_count)
    tables, machines = flat_tables(shop), len(shop.machines)
    one, two = (gf.Evaluator(shop, OBJECTIVES, threads=threads) for threads in (1, 2))
    # Narrow, unsigned indices spare Numba the test for negative ones, and some of the cache.
    unsigned = [genes.view(np.uint32) for genes in genomes]
    tuned = (*(table.astype(np.uint32) for table in tables[:3]), *tables[3:])
    # These few rows take Python about as long as all of them take the others.
    listed = [genes[: len(genes) // 200].tolist() for genes in genomes]
    lists = [table.tolist() for table in tables]
    rivals = {
        "one thread": lambda: one.evaluate(*genomes),
        "two threads": lambda: two.evaluate(*genomes),
        "Numba": lambda: numba_loop(*genomes, machines, tables),
        "tuned Numba": lambda: numba_loop(*unsigned, machines, tuned),
        "tuned Numba, two threads": lambda: numba_in_halves(*unsigned, machines, tuned),
        "Python": lambda: python_loop(*listed, machines, *lists),
    }
    values, genes = one.evaluate(*genomes), {}
    for name, run in rivals.items():
        found = run()
        np.testing.assert_allclose(found, values[: len(found)])
        genes[name] = len(found) * shop.operation_count

    benchmark.group = f"evaluate {GENES:,} genes"
    benchmark.pedantic(rivals["one thread"], rounds=10)
    for name, seconds in race(rivals, rounds=30).items():
        benchmark.extra_info[f"{name} ns"] = round(1e9 * seconds / genes[name], 2)
