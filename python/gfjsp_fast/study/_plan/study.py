"""A whole study, with every mistake found before anything runs."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gfjsp_fast import _arguments
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal import OBJECTIVES, Goal, objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._missing import warn_of_missing_data
from gfjsp_fast._solve import time_limit_for
from gfjsp_fast.study._plan import designs, factors, methods
from gfjsp_fast.study._plan.file import BUDGET, Effort, Settings, checked, overlaid, read_file
from gfjsp_fast.study._plan.shops import Listed, read_shops
from gfjsp_fast.study._work.records import Method, Work

_MOST_RUNS = 5_000_000


class Case(NamedTuple):
    """An instance under one variation of the problem. `shop` is pickled."""

    instance: str
    group: str
    levels: Mapping[str, Any]
    goal: Goal
    shop: bytes
    bounds: Mapping[str, float]
    best_makespan: float | None


class Cell(NamedTuple):
    """An algorithm with some `levels` of its own factors, on a case. It runs once for each seed."""

    case: Case
    algorithm: str
    levels: Mapping[str, Any]
    work: Work
    key: str


class Experiment(NamedTuple):
    """Runs that are compared with each other."""

    name: str
    title: str | None
    design: str
    factors: Mapping[str, Sequence[Any]]
    seeds: Sequence[int]
    keep_schedules: bool
    cells: Sequence[Cell]


class Study(NamedTuple):
    """All that a study file asks for."""

    title: str
    experiments: Sequence[Experiment]


def plan(path: Path, cores: int | None) -> Study:
    """Read and check a study for a machine with so many `cores`, or for a cluster if None."""
    title, stated = read_file(path)
    experiments = []
    for name, settings in stated.items():
        with within(f"{path}, experiment.{name}" if name else path):
            experiments.append(_experiment(name, settings, path.parent, cores))
    return Study(title, experiments)


def _experiment(name: str, settings: Settings, folder: Path, cores: int | None) -> Experiment:
    if settings.instances is None or settings.algorithms is None:
        missing = "instances" if settings.instances is None else "algorithms"
        raise InputError(f'the required field "{missing}" is missing')
    seeds, design = _seeds(settings.seeds), settings.design or "grid"
    entrants = methods.read_entrants(settings.algorithms, folder)
    varied = factors.read_factors(settings.vary or {}, entrants)
    rows, shops = designs.variations(design, varied), read_shops(settings.instances, folder)
    if (count := len(shops) * len(rows) * len(entrants) * len(seeds)) > _MOST_RUNS:
        raise InputError(f"it has up to {count:,} runs; the limit is {_MOST_RUNS:,}")
    planner = _Planner(settings, folder, cores)
    cells = [cell for listed in shops for cell in planner.cells(listed, rows, entrants)]
    keep = settings.keep_schedules is not False
    return Experiment(name, settings.title if name else None, design, varied, seeds, keep, cells)


def _seeds(given: int | list[int] | None) -> Sequence[int]:
    if not isinstance(given, list):
        return range(_arguments.whole_number("seeds", 1 if given is None else given, 1, _MOST_RUNS))
    if not given or len(set(given)) < len(given):
        raise InputError("seeds: the list must have at least one seed, and none twice")
    return [_arguments.whole_number("a seed", seed, 0) for seed in given]


class _Planner:
    def __init__(self, settings: Settings, folder: Path, cores: int | None) -> None:
        self._settings, self._folder, self._cores = settings, folder, cores
        self._methods: dict[tuple[object, ...], Method] = {}

    def cells(
        self, listed: Listed, rows: Sequence[Mapping[str, Any]], entrants: Sequence[methods.Entrant]
    ) -> Iterator[Cell]:
        """Yield an instance's cells. An algorithm that lacks a factor is not repeated for it."""
        fleets = {row.get("vehicles") for row in rows}
        shops = {fleet: factors.varied_shop(listed, fleet) for fleet in fleets}
        pickled = {fleet: pickle.dumps(shop) for fleet, shop in shops.items()}
        cases: dict[tuple[object, ...], Case] = {}
        seen = set()
        for row in rows:
            problem = {k: level for k, level in row.items() if k in factors.OF_THE_PROBLEM}
            shop, place = shops[row.get("vehicles")], tuple(problem.values())
            if place not in cases:
                cases[place] = self._case(listed, problem, shop, pickled[row.get("vehicles")])
            for entrant in entrants:
                own = {k: x for k, x in row.items() if k in entrant.factors and k not in problem}
                if (identity := (place, entrant.name, *own.values())) not in seen:
                    seen.add(identity)
                    with within(f'algorithm "{entrant.name}" on "{listed.name}"'):
                        work = self._work(entrant, own, shop, cases[place].goal)
                    yield Cell(cases[place], entrant.name, own, work, work.key())

    def _case(self, listed: Listed, levels: dict[str, Any], shop: Instance, data: bytes) -> Case:
        goal = factors.varied_goal(self._settings, levels, listed)
        warn_of_missing_data(shop, objectives_of(goal))
        bounds = dict(zip(OBJECTIVES, shop._shop.lower_bounds(), strict=True))
        best = listed.best_makespan if shop.transport == listed.shop.transport else None
        return Case(listed.name, listed.group, levels, goal, data, bounds, best)

    def _work(
        self, entrant: methods.Entrant, levels: dict[str, Any], shop: Instance, goal: Goal
    ) -> Work:
        parameters = {name: level for name, level in levels.items() if name not in BUDGET}
        if (identity := (entrant.name, *parameters.values())) not in self._methods:
            self._methods[identity] = methods.with_levels(entrant.method, parameters, self._folder)
        stated = overlaid(overlaid(Effort(), self._settings), entrant.effort)
        budget = {name: levels.get(name, getattr(stated, name)) for name in BUDGET}
        effort = checked(budget, Effort)
        if (iterations := effort.max_iterations) is not None:
            _arguments.whole_number("max_iterations", iterations, 0)
        threads = _arguments.thread_count(1 if stated.threads is None else stated.threads)
        if self._cores is not None and threads > self._cores:
            raise InputError(f"threads is {threads}, but the study has only {self._cores} cores")
        work = Work(
            instance_hash=shop.content_hash,
            goal=goal,
            method=self._methods[identity],
            time_limit=time_limit_for(effort.time_limit, iterations),
            max_iterations=iterations,
            polish=_arguments.seconds("polish", stated.polish or 0),
            threads=threads,
        )
        methods.require_fit(work, shop)
        return work
