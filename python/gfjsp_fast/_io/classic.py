"""The classic text format: a header, then each job's operations as machine and duration pairs."""

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance, Job, Machine, Operation, Option


def read(text: str, name: str) -> Instance:
    """Parse a shop whose machines count from 0 or from 1."""
    lines = [(number, line.split()) for number, line in enumerate(text.splitlines(), 1)]
    lines = [line for line in lines if line[1]]
    if not lines or len(lines[0][1]) not in (2, 3):
        raise InputError("line 1: expected a header with the numbers of jobs and machines")
    words = [(number, word) for number, line in lines for word in line]
    del words[2 : len(lines[0][1])]
    stream, line = iter(words), 1

    def take(what: str) -> float:
        nonlocal line
        line, word = next(stream, (line, ""))
        try:
            return float(word)
        except ValueError:
            found = f'"{word}"' if word else "the end of the file"
            raise InputError(f"line {line}: expected {what}, found {found}") from None

    def count(what: str, least: int, most: int) -> int:
        if not least <= (value := take(what)) <= most or not value.is_integer():
            raise InputError(f"line {line}: {what} is {value:g}; expected {least} to {most}")
        return int(value)

    def options() -> list[tuple[int, float]]:
        size = count("the number of options", 1, _core.MAX_OPERATIONS)
        return [(count("a machine", 0, machines), take("a duration")) for _ in range(size)]

    jobs = count("the number of jobs", 1, _core.MAX_OPERATIONS)
    machines = count("the number of machines", 1, _core.MAX_MACHINES)
    routes = [
        [options() for _ in range(count("the number of operations", 1, _core.MAX_OPERATIONS))]
        for _ in range(jobs)
    ]
    if extra := next(stream, None):
        raise InputError(f'line {extra[0]}: "{extra[1]}" follows the last job')
    shift = int(any(machine == 0 for route in routes for step in route for machine, _ in step))
    return Instance(
        [Machine(f"M{number + 1}") for number in range(machines)],
        [
            Job(f"J{j}", [Operation([Option(f"M{m + shift}", d) for m, d in o]) for o in route])
            for j, route in enumerate(routes, 1)
        ],
        name,
    )
