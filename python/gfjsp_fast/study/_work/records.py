"""What is sent to a worker, and what comes back."""

import hashlib
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import msgspec

from gfjsp_fast import _core
from gfjsp_fast._goal import Goal, Lexicographic, is_met, objectives_of, terms_of, total
from gfjsp_fast._records import Record

FAILED = "failed"


class Method(Record, frozen=True):
    """One of the package's algorithms, one of pymoo's or a user's function, with its parameters.

    `attachment` is the content of the file that it needs, a policy or a function's source, since a
    worker may not see the file at `path`.
    """

    kind: Literal["own", "pymoo", "function"]
    name: str
    parameters: dict[str, Any]
    attachment: bytes | None = None
    path: str | None = None


class Work(Record, frozen=True, kw_only=True):
    """All that decides a run's outcome, but for its seed."""

    instance_hash: str
    goal: Goal
    method: Method
    time_limit: float | None
    max_iterations: int | None
    polish: float
    threads: int
    package_version: str = _core.VERSION

    def description(self) -> dict[str, Any]:
        """Return the work as plain data, with nothing that depends on where its files lie."""
        method, content = self.method, self.method.attachment
        return msgspec.structs.asdict(self) | {
            "method": method.name,
            "parameters": method.parameters,
            "file_hash": content and hashlib.sha256(content).hexdigest(),
        }

    def key(self) -> str:
        """Return a name that changes when the work does, but not with the package's release."""
        lasting = {k: v for k, v in self.description().items() if k != "package_version"}
        text = msgspec.json.encode(lasting, order="deterministic")
        return hashlib.sha256(text).hexdigest()[:20]


class Task(NamedTuple):
    """One run to carry out. `shop` is a pickled instance, and `key` is the work's."""

    key: str
    work: Work
    shop: bytes
    seed: int
    keep_schedules: bool


class Run(Record, frozen=True, kw_only=True, omit_defaults=True):
    """The figures of a finished run, or the cause of its failure.

    Of a front, `objectives` holds the best of each. A row of `front` has the goal's objectives,
    and a row of `history` has the seconds before those.
    """

    status: str
    time: float | None = None
    error: str | None = None
    objectives: dict[str, float] = msgspec.field(default_factory=dict)
    value: float | None = None
    lower_bound: float | None = None
    iterations: int | None = None
    front: list[list[float]] = msgspec.field(default_factory=list)
    history: list[list[float]] = msgspec.field(default_factory=list)
    work: dict[str, Any] = msgspec.field(default_factory=dict)


class Finished(NamedTuple):
    """A run, and its result file if the schedules are to be kept."""

    run: Run
    result: bytes | None = None


def failure(cause: str, time: float | None = None) -> Finished:
    """Describe a run that gave no schedule."""
    return Finished(Run(status=FAILED, error=cause, time=time))


def standing(goal: Goal, values: Mapping[str, float]) -> tuple[float, ...]:
    """Return what sorts schedules from best to worst; those of a front, by its objectives."""
    if isinstance(goal, Lexicographic):
        return tuple(0 if is_met(goal, o, values[o]) else values[o] for o in goal.objectives)
    value = total(terms_of(goal, values), values)
    return tuple(values[name] for name in objectives_of(goal)) if value is None else (value,)
