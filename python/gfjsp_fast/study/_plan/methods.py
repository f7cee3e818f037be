"""A study's algorithms: the package's own, pymoo's, and users' functions."""

import inspect
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from gfjsp_fast._errors import InputError, unknown, within
from gfjsp_fast._instance import Instance
from gfjsp_fast._io import files
from gfjsp_fast.algorithms._base import by_name, from_settings, resolve
from gfjsp_fast.study._plan.file import BUDGET, Effort, checked
from gfjsp_fast.study._work import functions
from gfjsp_fast.study._work.records import Method, Work


class _Entry(Effort, frozen=True, kw_only=True):
    algorithm: str
    name: str | None = None
    set: dict[str, Any] = msgspec.field(default_factory=dict)


class Entrant(NamedTuple):
    """An algorithm as the study lists it. `factors` are what a variation may change of it."""

    name: str
    method: Method
    effort: Effort
    factors: Collection[str]


def read_entrants(entries: Sequence[str | dict[str, Any]], folder: Path) -> list[Entrant]:
    """Look up every algorithm. Paths start from `folder`."""
    found: dict[str, Entrant] = {}
    for number, given in enumerate(entries):
        with within(f"algorithms[{number}]"):
            entry = checked({"algorithm": given} if isinstance(given, str) else given, _Entry)
            entrant = _entrant(entry, folder)
            if found.setdefault(entrant.name, entrant) is not entrant:
                raise InputError(f'"{entrant.name}" is there twice; give each its own name')
    return list(found.values())


def _entrant(entry: _Entry, folder: Path) -> Entrant:
    name, settings, is_open = entry.algorithm, entry.set, False
    known: Sequence[str]
    if ":" in name:
        method = _function(name, settings, folder)
        function = functions.load(method)
        known = [each for each in functions.keywords(function) if each not in functions.OFFERED]
        is_open = functions.takes_any_keyword(function)
    elif name.startswith("pymoo."):
        from gfjsp_fast.study._work import pymoo_methods

        method, known = Method("pymoo", name, settings), pymoo_methods.parameter_names(name)
    elif name in by_name():
        method, known = Method("own", name, settings), by_name()[name].__struct_fields__
    else:
        others = "pymoo's are named as pymoo.SPEA2, and a function as file.py:name."
        raise InputError(f"{unknown('algorithm', name, by_name())} {others}")
    for parameter in settings:
        if parameter not in known and (not is_open or parameter in functions.OFFERED):
            raise unknown("parameter", parameter, known)
    has_budget = any(getattr(entry, key) is not None for key in BUDGET)
    factors = {*known, *(() if has_budget else BUDGET)} - settings.keys()
    return Entrant(entry.name or name.rpartition(":")[2], method, entry, factors)


def _function(name: str, settings: dict[str, Any], folder: Path) -> Method:
    method, home = Method("function", name, settings), name.rpartition(":")[0]
    if not home.endswith(".py") and (folder / f"{home}.py").is_file():
        home += ".py"
    if home.endswith(".py"):
        path = (folder / home).resolve()
        method = Method("function", name, settings, files.read_bytes(path), str(path))
    try:
        functions.load(method)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {name}: {functions.cause(error, method)}") from None
    return method


def with_levels(method: Method, levels: Mapping[str, Any], folder: Path) -> Method:
    """Return a method with its varied parameters, and all the defaults spelled out."""
    parameters = method.parameters | dict(levels)
    if method.kind == "function":
        return msgspec.structs.replace(method, parameters=parameters)
    if method.kind == "pymoo":
        from gfjsp_fast.study._work import pymoo_methods

        return Method("pymoo", method.name, pymoo_methods.with_defaults(method.name, parameters))
    if parameters.get("export"):
        raise InputError("every run would export to the same file; use gfjsp solve for that")
    policy = parameters.get("policy")
    if isinstance(policy, str):
        parameters["policy"] = policy = str(folder / policy)
    algorithm = from_settings(method.name, parameters)
    # This reads and checks the policy, if there is one.
    algorithm._for_core()
    parameters = {k: v for k, v in msgspec.structs.asdict(algorithm).items() if k != "policy"}
    return Method("own", method.name, parameters, files.read_bytes(policy) if policy else None)


def require_fit(work: Work, shop: Instance) -> None:
    """Refuse work whose method cannot take its goal, its shop or its arguments."""
    method = work.method
    if work.polish and method.kind != "own":
        raise InputError("polish goes only with the package's own algorithms")
    if method.kind == "pymoo":
        from gfjsp_fast.study._work import pymoo_methods

        pymoo_methods.build(method, work.goal)
    elif method.kind == "function":
        function = functions.load(method)
        try:
            inspect.signature(function).bind(
                shop, work.goal, **functions.arguments(function, work, 0)
            )
        except TypeError as error:
            raise InputError(f"it cannot be called with a shop and a goal: {error}") from None
    else:
        resolve(method.name, work.goal)
        solvers = {method.name, "cpsat" if work.polish else None} & {"cpsat", "milp"}
        for solver in filter(None, solvers):
            from gfjsp_fast._exact import limits

            limits.require_fit(shop, work.goal, solver)
