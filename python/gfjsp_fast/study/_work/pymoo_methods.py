"""pymoo's algorithms in a study."""

import math
import time
from collections.abc import Sequence
from copy import deepcopy
from importlib import import_module
from typing import Any, NamedTuple

import msgspec

from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._evaluator import Decoder
from gfjsp_fast._goal import Goal, Lexicographic, Pareto, objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._records import Record, explain
from gfjsp_fast._result import Progress, Result
from gfjsp_fast.algorithms._papers import Share, Size
from gfjsp_fast.pymoo import GenomeCrossover, GenomeMutation, ShopProblem, operators
from gfjsp_fast.study._work.records import Method, Work


class _OnKeys(Record, frozen=True):
    """The parameters of a continuous optimizer, which keeps pymoo's own operators."""

    population: Size = 100
    decoder: Decoder = "append"


class _Genetic(_OnKeys, frozen=True):
    crossover: Share = 0.9
    mutation: Share = 0.5


class _Kind(NamedTuple):
    module: str
    parameters: type[_OnKeys] = _Genetic
    needs_directions: bool = False


_KINDS = {
    "pymoo.NSGA2": _Kind("moo.nsga2"),
    "pymoo.SPEA2": _Kind("moo.spea2"),
    "pymoo.SMSEMOA": _Kind("moo.sms"),
    "pymoo.NSGA3": _Kind("moo.nsga3", needs_directions=True),
    "pymoo.UNSGA3": _Kind("moo.unsga3", needs_directions=True),
    "pymoo.MOEAD": _Kind("moo.moead", needs_directions=True),
    "pymoo.GA": _Kind("soo.nonconvex.ga"),
    "pymoo.DE": _Kind("soo.nonconvex.de", _OnKeys),
    "pymoo.PSO": _Kind("soo.nonconvex.pso", _OnKeys),
}


def parameter_names(name: str) -> Sequence[str]:
    """Return what can be set of an algorithm."""
    if name not in _KINDS:
        raise unknown("algorithm", name, _KINDS)
    return _KINDS[name].parameters.__struct_fields__


def with_defaults(name: str, settings: dict[str, Any]) -> dict[str, Any]:
    """Check an algorithm's parameters, and add those that are not given."""
    kind = _KINDS[name].parameters
    try:
        return msgspec.structs.asdict(msgspec.convert(settings, kind))
    except msgspec.ValidationError as error:
        raise explain(error, kind) from None


def build(method: Method, goal: Goal) -> Any:
    """Return a new pymoo algorithm, if it can take `goal`."""
    kind, given = _KINDS[method.name], method.parameters
    takes_fronts = kind.module.startswith("moo")
    if isinstance(goal, Lexicographic) or isinstance(goal, Pareto) != takes_fronts:
        raise InputError(
            f"it takes only {'Pareto' if takes_fronts else 'single and weighted'} goals"
        )
    options: dict[str, Any] = {"pop_size": given["population"]}
    if kind.parameters is _Genetic:
        options |= operators()
        options["crossover"] = GenomeCrossover(prob=given["crossover"])
        options["mutation"] = GenomeMutation(prob=given["mutation"])
    if kind.needs_directions:
        options["ref_dirs"] = _directions(len(objectives_of(goal)), given["population"])
    if method.name == "pymoo.MOEAD":
        # It has one individual for each direction, and keeps duplicates.
        del options["pop_size"], options["eliminate_duplicates"]
    module = import_module(f"pymoo.algorithms.{kind.module}")
    # Some default arguments, such as SPEA2's survival, would carry state from run to run.
    return deepcopy(getattr(module, method.name.removeprefix("pymoo."))(**options))


def _directions(objectives: int, population: int) -> Any:
    """Return the finest even grid of directions that has no more than the population."""
    from pymoo.util.ref_dirs import get_reference_directions

    if population < objectives:
        raise InputError(f"population is {population}; it needs one for each of the objectives")
    steps = 1
    while math.comb(steps + objectives, objectives - 1) <= population:
        steps += 1
    return get_reference_directions("das-dennis", objectives, n_partitions=steps)


def search(algorithm: Any, work: Work, shop: Instance, *, seed: int) -> Result:
    """Run an algorithm until its budget is spent. An iteration is a generation of offspring."""
    goal, began = work.goal, time.perf_counter()
    assert not isinstance(goal, Lexicographic)
    problem = ShopProblem(
        shop,
        [goal] if isinstance(goal, str) else goal,
        encoding="integers" if _KINDS[work.method.name].parameters is _Genetic else "keys",
        decoder=work.method.parameters["decoder"],
        threads=work.threads,
    )
    generations = math.inf if work.max_iterations is None else work.max_iterations + 1
    algorithm.setup(problem, termination=("n_gen", generations), seed=seed)
    history: list[Progress] = []
    deadline = began + (math.inf if work.time_limit is None else work.time_limit)
    while not history or (algorithm.has_next() and time.perf_counter() < deadline):
        algorithm.next()
        # pymoo counts the first population, and stands at the generation that comes next.
        done = algorithm.n_iter - 2
        best = _best(problem, algorithm.opt, objectives_of(goal))
        if not history or best != history[-1].objectives:
            history.append(Progress(time.perf_counter() - began, done, best))
    result = problem.to_result(algorithm.result())
    return msgspec.structs.replace(
        result, parameters=work.method.parameters, iterations=done, history=tuple(history)
    )


def _best(problem: ShopProblem, optimum: Any, names: Sequence[str]) -> dict[str, float]:
    values = optimum.get("F")
    if values.shape[1] < len(names) or len(names) == 1:
        # pymoo may hold a weighted sum, and not its parts.
        values = problem.evaluator.evaluate(*problem.genomes(optimum.get("X")[:1]))
    return dict(zip(names, values.min(axis=0).tolist(), strict=True))
