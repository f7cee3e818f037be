"""Operations with a precedence graph: the text form, and FJSPLib's JSON."""

from typing import Annotated, Any

import msgspec

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance
from gfjsp_fast._io.messages import listed, quoted, warn
from gfjsp_fast._io.text.numbers import Numbers
from gfjsp_fast._io.text.routes import Options, Routes, chains
from gfjsp_fast._records import Record, explain

_LABELS = {"instance", "family", "family_long", "year", "format"}


class _Option(Record, frozen=True):
    operation: int
    machine: Annotated[int, msgspec.Meta(ge=0, lt=_core.MAX_MACHINES)]
    duration: Annotated[float, msgspec.Meta(ge=0)]
    option: int = 0


class _Arc(Record, frozen=True):
    before: int
    after: int
    job: int | None = None


class _Graph(Record, frozen=True, forbid_unknown_fields=False):
    operations: Annotated[list[_Option], msgspec.Meta(min_length=1)]
    precedences: list[_Arc]
    instance: str = ""


def read(numbers: Numbers) -> Routes:
    """Read the counts of operations, arcs and machines, the arcs, and each operation's options."""
    count = numbers.whole("the number of operations", 1)
    arc_count = numbers.whole("the number of arcs", 0)
    machines = numbers.whole("the number of machines", 1, _core.MAX_MACHINES)
    ends = [numbers.whole("an arc's operation", 0, count - 1) for _ in range(2 * arc_count)]
    operations = [numbers.options(machines) for _ in range(count)]
    numbers.finish()
    jobs = chains(range(count), list(zip(ends[::2], ends[1::2], strict=True)))
    return Routes(machines, [[operations[number] for number in job] for job in jobs])


def is_fjsplib(document: Any) -> bool:
    """Tell FJSPLib's JSON from this package's."""
    return isinstance(document, dict) and "operations" in document and "jobs" not in document


def read_fjsplib(document: Any, name: str, place: object) -> Instance:
    """Build the shop of a parsed FJSPLib file, whose machines count from 0."""
    try:
        graph = msgspec.convert(document, _Graph)
    except msgspec.ValidationError as error:
        raise explain(error, _Graph) from None
    if unused := sorted(document.keys() - _LABELS - set(_Graph.__struct_fields__)):
        warn(f"{place}: nothing is read from {listed(map(quoted, unused))}")
    operations: dict[int, Options] = {}
    for row in sorted(graph.operations, key=lambda row: (row.operation, row.option)):
        operations.setdefault(row.operation, []).append((row.machine, row.duration))
    arcs = [(arc.before, arc.after) for arc in graph.precedences]
    for index, arc in enumerate(arcs):
        if absent := [number for number in arc if number not in operations]:
            raise InputError(f"precedences[{index}]: operation {absent[0]} is not listed")
    jobs = [[operations[number] for number in job] for job in chains(list(operations), arcs)]
    machines = max(row.machine for row in graph.operations) + 1
    return Routes(machines, jobs).shop(graph.instance or name, first_machine=0)
