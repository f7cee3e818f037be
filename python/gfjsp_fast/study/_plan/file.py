"""The study file's keys, with their types checked."""

import tomllib
from pathlib import Path
from typing import Annotated, Any, TypeAlias, TypeVar

import msgspec

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._goal import Goal
from gfjsp_fast._goal_text import parse_goal
from gfjsp_fast._io import documents, files
from gfjsp_fast._records import Record, explain

VERSION = 1
R = TypeVar("R", bound=Record)

Names: TypeAlias = str | list[str]
Numbers: TypeAlias = str | dict[str, float]
Entries: TypeAlias = Annotated[list[str | dict[str, Any]], msgspec.Meta(min_length=1)]
Seed: TypeAlias = Annotated[int, msgspec.Meta(ge=0)]

_GOAL_KINDS = ("minimize", "weighted", "lexicographic", "pareto")
BUDGET = ("time_limit", "max_iterations")


class Effort(Record, frozen=True, kw_only=True):
    """What a run may spend. A study sets it for all, and an algorithm's entry for itself."""

    time_limit: float | None = None
    max_iterations: int | None = None
    polish: float | None = None
    threads: int | None = None


class Settings(Effort, frozen=True, kw_only=True):
    """The keys of an experiment."""

    title: str | None = None
    instances: Entries | None = None
    algorithms: Entries | None = None
    seeds: Seed | list[Seed] | None = None
    minimize: str | None = None
    weighted: Numbers | None = None
    scale: Numbers | None = None
    lexicographic: Names | None = None
    goal: Numbers | None = None
    pareto: Names | None = None
    design: str | None = None
    vary: dict[str, Any] | None = None
    keep_schedules: bool | None = None

    def stated_goal(self) -> Goal:
        """Return the goal, which is the makespan if none is stated."""
        scale, goal = spelled(self.scale), spelled(self.goal)
        stated = parse_goal(
            self.minimize,
            spelled(self.weighted),
            [scale] if scale else None,
            spelled(self.lexicographic),
            [goal] if goal else None,
            spelled(self.pareto),
            prefix="",
        )
        return stated or "makespan"


class _File(Settings, frozen=True, kw_only=True):
    version: int = VERSION
    experiment: dict[str, dict[str, Any]] = msgspec.field(default_factory=dict)


def spelled(value: Names | Numbers | None) -> str | None:
    """Return a list or a table of numbers as the command line would have it."""
    if isinstance(value, dict):
        return ",".join(f"{name}={number}" for name, number in value.items())
    return ",".join(value) if isinstance(value, list) else value


def checked(table: dict[str, Any], kind: type[R]) -> R:
    """Convert a TOML table to a record."""
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise InputError(str(explain(error, kind)).removeprefix("top level: ")) from None


def overlaid(base: R, own: Effort) -> R:
    """Return `base` with what `own` states. A goal or a budget is replaced as a whole."""
    stated = {k: v for k, v in msgspec.structs.asdict(own).items() if v is not None}
    for triggers, dependents in (BUDGET, ()), (_GOAL_KINDS, ("scale", "goal")):
        if stated.keys() & triggers:
            stated = dict.fromkeys([*triggers, *dependents]) | stated
    shared = {key: value for key, value in stated.items() if key in base.__struct_fields__}
    return msgspec.structs.replace(base, **shared)


def read_file(path: Path) -> tuple[str, dict[str, Settings]]:
    """Return a study's title and experiments. One that has none is a single, unnamed one."""
    text = files.read_text(path)
    with within(path):
        try:
            document = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"it is not valid TOML: {error}") from None
        documents.check_version(document.get("version", VERSION), VERSION)
        top = checked(document, _File)
        experiments: dict[str, Settings] = {}
        for name, table in top.experiment.items():
            with within(f"experiment.{name}"):
                if not name.replace("-", "").replace("_", "").isalnum():
                    raise InputError("its name becomes a folder's; use letters, digits, - and _")
                if name.casefold() in map(str.casefold, experiments):
                    raise InputError("its name differs from another's only by case")
                own = checked(table, Settings)
                experiments[name] = msgspec.structs.replace(overlaid(top, own), title=own.title)
    return top.title or path.stem, experiments or {"": top}
