"""A user's own function as a study's algorithm."""

import hashlib
import inspect
import sys
import traceback
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from msgspec.structs import replace

from gfjsp_fast._check import assess
from gfjsp_fast._errors import InputError, suggestion
from gfjsp_fast._goal import Lexicographic, is_met
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result, origin
from gfjsp_fast._schedule import Schedule
from gfjsp_fast.study._work.records import Method, Work, standing

Function: TypeAlias = Callable[..., object]

#: What a function is given by keyword, as far as it takes it.
OFFERED = ("seed", "time_limit", "max_iterations", "threads")


def load(method: Method) -> Function:
    """Return the function that ``file.py:name`` or ``module:name`` stands for."""
    home, _, name = method.name.rpartition(":")
    if method.attachment is None:
        module = import_module(home)
    else:
        module = _module_from(method.attachment, str(method.path))
    function: Function | None = getattr(module, name, None)
    if not callable(function):
        raise InputError(f'{home} has no function "{name}".{suggestion(name, vars(module))}')
    return function


@cache
def _module_from(source: bytes, path: str) -> ModuleType:
    module = ModuleType(f"_gfjsp_study_{hashlib.sha256(source).hexdigest()[:12]}")
    module.__file__ = path
    # Dataclasses look their module up, and a script expects to import its neighbours.
    sys.modules[module.__name__] = module
    if (folder := str(Path(path).parent)) not in sys.path:
        sys.path.append(folder)
    exec(compile(source, path, "exec"), vars(module))
    return module


def keywords(function: Function) -> list[str]:
    """Return the names of a function's parameters, after the shop and the goal."""
    parameters = list(inspect.signature(function).parameters.values())[2:]
    return [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]


def takes_any_keyword(function: Function) -> bool:
    """Whether a function has a ``**`` parameter."""
    return any(p.kind is p.VAR_KEYWORD for p in inspect.signature(function).parameters.values())


def arguments(function: Function, work: Work, seed: int) -> dict[str, Any]:
    """Return the keywords to call a function with."""
    values = seed, work.time_limit, work.max_iterations, work.threads
    taken = OFFERED if takes_any_keyword(function) else keywords(function)
    offered = {name: value for name, value in zip(OFFERED, values, strict=True) if name in taken}
    return offered | work.method.parameters


def search(function: Function, work: Work, shop: Instance, *, seed: int) -> Result:
    """Call a function, and check and value its schedules anew."""
    goal, answer = work.goal, function(shop, work.goal, **arguments(function, work, seed))
    found = answer.schedules if isinstance(answer, Result) else answer
    listed: Sequence[Any] = found if isinstance(found, list | tuple) else [found]
    if not listed or not all(isinstance(each, Schedule) for each in listed):
        expected = "a Result, a Schedule or a list of schedules"
        raise InputError(f"the function returned {answer!r:.60}; it must return {expected}")
    checked = [assess(shop, schedule) for schedule in listed]
    schedules = tuple(sorted(checked, key=lambda schedule: standing(goal, schedule.midpoints())))
    # A status, bound or history holds only for the shop and the goal that it was found for.
    if isinstance(answer, Result) and (answer.goal, answer.instance_hash) == (
        goal,
        shop.content_hash,
    ):
        return replace(answer, algorithm=work.method.name, schedules=schedules)
    values = schedules[0].midpoints()
    missed = isinstance(goal, Lexicographic) and not all(
        is_met(goal, name, values[name]) for name in goal.goals
    )
    return Result(
        **origin(shop),
        goal=goal,
        algorithm=work.method.name,
        parameters=work.method.parameters,
        seed=seed,
        threads=work.threads,
        status="goal_missed" if missed else "feasible",
        schedules=schedules,
    )


def cause(error: BaseException, method: Method) -> str:
    """Say in one line what went wrong, and where, if it was in a user's file."""
    text = " ".join(str(error).split())
    if not isinstance(error, InputError):
        text = f"{type(error).__name__}: {text}".removesuffix(": ")
    own = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == method.path]
    return f"{text} ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else text
