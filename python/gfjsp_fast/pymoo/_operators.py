"""Genetic operators for the integer form of a shop problem.

Each handles a whole population in one call to the core, seeded from pymoo's generator.
"""

import zlib
from copy import deepcopy
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.individual import Individual
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling
from pymoo.core.variable import get

from gfjsp_fast import _arguments, _core
from gfjsp_fast._arrays import numbers
from gfjsp_fast._errors import InputError
from gfjsp_fast._evaluator import MOST_MOVES, Seed, draw_seed
from gfjsp_fast._goal import Weighted
from gfjsp_fast.pymoo._problem import ShopProblem


def operators() -> dict[str, Any]:
    """Return the arguments that fit a genetic algorithm to integers: ``NSGA2(**operators())``."""
    return {
        "sampling": GenomeSampling(),
        "crossover": GenomeCrossover(),
        "mutation": GenomeMutation(),
        "eliminate_duplicates": GenomeDuplicates(),
    }


class GenomeSampling(Sampling):
    """Draws valid genomes, each as likely as any other."""

    def _do(
        self, problem: Any, n_samples: int, *_: Any, random_state: Seed = None, **__: Any
    ) -> NDArray[np.int32]:
        return _core_of(problem).sample(n_samples, draw_seed(random_state))


class GenomeCrossover(Crossover):
    """Crosses a pair with probability `prob`: sequences by POX, choices uniformly."""

    def __init__(self, *, prob: float = 0.9) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=_probability(prob))

    def do(
        self,
        problem: Any,
        pop: Any,
        parents: Any = None,
        *_: Any,
        random_state: Seed = None,
        **__: Any,
    ) -> Population:
        """Return two children of each pair: all the first ones, and then all the second."""
        pairs = np.asarray(pop) if parents is None else np.asarray(pop)[np.asarray(parents)]
        core, rows = _core_of(problem), _variables(pairs.ravel().tolist())
        rates = _rates(self.prob, len(pairs))
        sequence, choice = problem.genomes(rows)
        children = core.cross(sequence, choice, rates, draw_seed(random_state))
        return _population([*children[::2], *children[1::2]])


class GenomeMutation(Mutation):
    """With probability `prob`, shifts one gene of a sequence and changes one option."""

    def __init__(self, *, prob: float = 1.0) -> None:
        super().__init__(prob=_probability(prob))

    def do(
        self,
        problem: Any,
        pop: Any,
        inplace: bool = True,
        *_: Any,
        random_state: Seed = None,
        **__: Any,
    ) -> Population:
        """Mutate a population, or a copy of it."""
        core, rates = _core_of(problem), _rates(self.prob, len(pop))
        pop = pop if inplace else deepcopy(pop)
        sequence, choice = problem.genomes(_variables(individuals := pop.tolist()))
        mutants = core.mutate(sequence, choice, rates, draw_seed(random_state))
        for individual, row in zip(individuals, mutants, strict=True):
            individual.X = row.copy()
        return pop


class GenomeDuplicates(DuplicateElimination):
    """Finds equal genomes by hashing, where pymoo's default measures all their distances."""

    def do(self, pop: Any, *others: Any, to_itself: bool = True, **settings: Any) -> Any:
        """Drop the individuals that are in any of `others`, and with them all repeats."""
        # A pass against others finds the population's own repeats too.
        to_itself = to_itself and not any(map(len, others))
        return super().do(pop, *others, to_itself=to_itself, **settings)

    def _do(self, pop: Any, other: Any, is_duplicate: NDArray[np.bool_]) -> NDArray[np.bool_]:
        known = [] if other is None else other.tolist()
        rows = _variables(known + pop.tolist())
        repeats = _core.Operators.repeats(numbers("X", rows, rows.shape[-1]), rows.shape[-1])
        return is_duplicate | np.array(repeats[len(known) :], np.bool_)


class LocalSearch(Repair):
    """Makes an algorithm memetic: as its ``repair``, tries `moves` moves on each new solution.

    No objective gets worse, nor anything that has a limit. It suits both encodings.
    """

    def __init__(self, *, moves: int = 200) -> None:
        super().__init__()
        self._moves = _arguments.whole_number("moves", moves, 0, MOST_MOVES)

    def _do(self, problem: Any, X: Any, random_state: Seed = None, **_: Any) -> NDArray[Any]:  # noqa: N803
        _require_shop_problem(problem)
        # PSO hands a repair no generator. Its solutions come from one, so they can stand in.
        seed = random_state or zlib.crc32(X.tobytes())
        is_sum = isinstance(problem._goal, Weighted) and not problem.has_constraints()
        genomes = problem.evaluator.improve(
            *problem.genomes(X),
            moves=self._moves,
            goal=problem._goal if is_sum else None,
            seed=seed,
        )
        return np.asarray(problem.variables(*genomes))


def _require_shop_problem(problem: Any) -> None:
    # Not by type, since pymoo's wrappers of problems pass attributes on.
    if not hasattr(problem, "genomes"):
        raise InputError(f"this operator needs a ShopProblem, not {type(problem).__name__}")


def _core_of(problem: ShopProblem) -> _core.Operators:
    _require_shop_problem(problem)
    if problem.encoding != "integers":
        raise InputError('this operator needs ShopProblem(..., encoding="integers"), not keys')
    return problem.evaluator._operators


def _probability(value: object) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"prob is {value!r}; it must be a number from 0 to 1")
    return float(value)


def _rates(probability: Any, count: int) -> list[float]:
    """Return one rate for each row: pymoo's parameter control may set them apart."""
    return list(np.broadcast_to(get(probability), count).tolist())


# `Population.get` and `Population.new` would take several times as long as the operators do.
def _variables(individuals: list[Individual]) -> NDArray[Any]:
    return np.array([individual.X for individual in individuals])


def _population(rows: list[NDArray[np.int32]]) -> Population:
    config = Individual.default_config()
    # A view would keep its whole generation in memory for as long as it survives.
    individuals = (Individual(config, X=row.copy()) for row in rows)
    return np.fromiter(individuals, object, len(rows)).view(Population)
