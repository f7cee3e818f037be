"""Writing the classic format, with machines from 1."""

from collections.abc import Iterable

from gfjsp_fast._instance import Instance, Table
from gfjsp_fast._io.losses import warn_of_losses
from gfjsp_fast._io.text.routes import VEHICLES
from gfjsp_fast._schedule import midpoint

_MAX_SETUP_CELLS = 10_000_000


def classic_text(shop: Instance, place: object) -> bytes:
    """Write the routes, and the setups and travel times that fit its matrices; warn of the rest."""
    numbers = {machine.name: number for number, machine in enumerate(shop.machines, 1)}
    counts = [len(step.options) for job in shop.jobs for step in job.operations]
    lines = [_line([len(shop.jobs), len(numbers), round(sum(counts) / len(counts), 2)])]
    for job in shop.jobs:
        row: list[float] = [len(job.operations)]
        for step in job.operations:
            row.append(len(step.options))
            for option in step.options:
                row += numbers[option.machine], midpoint(option.duration)
        lines.append(_line(row))

    kept = set()
    if _setups_fit(shop):
        kept |= {"machine setups", "job family"}
        families = [job.name if job.family is None else job.family for job in shop.jobs]
        lines += [line for machine in shop.machines for line in _matrix(machine.setups, families)]
    further = ["intervals (it has their midpoints)"] if shop.has_intervals else []
    if (transport := shop.transport) and transport.origin and transport.origin not in numbers:
        kept |= {"transport", "transport origin", "transport vehicles"}
        lines += _matrix(transport.times, [transport.origin, *numbers])
        if transport.vehicles != VEHICLES:
            further.append(f"the fleet's size (it reads back as {VEHICLES})")
    if any(name != f"M{number}" for name, number in numbers.items()):
        further.append("machine names")
    if any(job.name != f"J{number}" for number, job in enumerate(shop.jobs, 1)):
        further.append("job names")
    warn_of_losses(shop, place, kept, further)
    return "".join(lines).encode()


def _setups_fit(shop: Instance) -> bool:
    return (
        any(machine.setups for machine in shop.machines)
        and all(step.family is None for job in shop.jobs for step in job.operations)
        and len(shop.machines) * len(shop.jobs) ** 2 <= _MAX_SETUP_CELLS
    )


def _matrix(table: Table, names: list[str]) -> list[str]:
    return [_line(table.get(a, {}).get(b, 0) for b in names) for a in names]


def _line(values: Iterable[float]) -> str:
    return " ".join(repr(value).removesuffix(".0") for value in values) + "\n"
