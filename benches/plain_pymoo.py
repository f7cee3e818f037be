"""A plain shop in pymoo as one would write it without this package, with the same operators."""

import random

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling


class PlainProblem(Problem):
    """Makespan and carbon, from lists that are built once."""

    def __init__(self, shop):
        numbers = {machine.name: number for number, machine in enumerate(shop.machines)}
        rates = {each.name: each.power / 60 * shop.emission_factor for each in shop.machines}
        self.jobs = [number for number, job in enumerate(shop.jobs) for _ in job.operations]
        self.firsts = [self.jobs.index(number) for number in range(len(shop.jobs))]
        self.options = [
            [(numbers[o.machine], o.duration, rates[o.machine] * o.duration) for o in step.options]
            for job in shop.jobs
            for step in job.operations
        ]
        self.machines, self.count = len(numbers), len(self.jobs)
        super().__init__(n_var=2 * self.count, n_obj=2, vtype=int)

    def _evaluate(self, rows, out, *_, **__):
        out["F"] = np.array([self.decode(row) for row in rows.tolist()])

    def decode(self, row):
        upcoming, choice, carbon = self.firsts.copy(), row[self.count :], 0.0
        ready, free = [0] * len(upcoming), [0] * self.machines
        for job in row[: self.count]:
            operation = upcoming[job]
            upcoming[job] += 1
            machine, duration, emitted = self.options[operation][choice[operation]]
            ready[job] = free[machine] = max(ready[job], free[machine]) + duration
            carbon += emitted
        return max(ready), carbon


def _generator(random_state):
    """Python's generator, which draws single numbers several times faster than NumPy's."""
    return random.Random(int(random_state.integers(2**63)))


class PlainSampling(Sampling):
    def _do(self, problem, n_samples, random_state=None, **_):
        rng = _generator(random_state)
        return np.array(
            [
                rng.sample(problem.jobs, problem.count)
                + [rng.randrange(len(options)) for options in problem.options]
                for _ in range(n_samples)
            ]
        )


class PlainCrossover(Crossover):
    def __init__(self):
        super().__init__(n_parents=2, n_offsprings=2)

    def _do(self, problem, parents, random_state=None, **_):
        rng, count, children = _generator(random_state), problem.count, ([], [])
        for mother, father in zip(*parents.tolist(), strict=True):
            kept = [rng.random() < 0.5 for _ in problem.firsts]
            coins = [rng.random() < 0.5 for _ in range(count)]
            for brood, own, other in (children[0], mother, father), (children[1], father, mother):
                filling = (job for job in other[:count] if not kept[job])
                sequence = [job if kept[job] else next(filling) for job in own[:count]]
                genes = zip(coins, own[count:], other[count:], strict=True)
                brood.append(sequence + [mine if coin else theirs for coin, mine, theirs in genes])
        return np.array(children)


class PlainMutation(Mutation):
    def _do(self, problem, population, random_state=None, **_):
        rng, count, rows = _generator(random_state), problem.count, population.tolist()
        for row in rows:
            row.insert(rng.randrange(count), row.pop(rng.randrange(count)))
            operation = rng.randrange(count)
            row[count + operation] = rng.randrange(len(problem.options[operation]))
        return np.array(rows)


def plain_operators():
    """Duplicates are left to pymoo's default."""
    return {"sampling": PlainSampling(), "crossover": PlainCrossover(), "mutation": PlainMutation()}
