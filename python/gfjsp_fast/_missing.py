"""Warnings for objectives that a shop has no data for."""

import warnings
from collections.abc import Iterable

from gfjsp_fast._errors import DataWarning
from gfjsp_fast._instance import Instance, Signal


def warn_of_missing_data(shop: Instance, objectives: Iterable[str]) -> None:
    """Warn the caller's caller of each objective that is 0 in every schedule."""
    for name in objectives:
        if cause := _cause(shop, name):
            warnings.warn(f"{name} is 0 in every schedule: {cause}", DataWarning, stacklevel=3)


def _cause(shop: Instance, objective: str) -> str | None:
    if objective in ("tardiness", "max_tardiness", "tardy_jobs"):
        return None if any(job.due is not None for job in shop.jobs) else 'no job has a "due" date'
    if objective == "setup_time":
        has_setups = any(any(row.values()) for m in shop.machines for row in m.setups.values())
        return None if has_setups else 'no machine has "setups"'
    if objective not in ("energy", "carbon", "cost"):
        return None

    lacks = [] if _draws_power(shop) else ['no machine or option has a "power" or "energy"']
    if objective == "carbon":
        if _uses_materials(shop):
            return None
        if not any(
            map(_counts, [shop.emission_factor, *(m.emission_factor for m in shop.machines)])
        ):
            lacks.append('the shop has no "emission_factor"')
    if objective == "cost":
        if any(machine.cost_per_hour for machine in shop.machines):
            return None
        if not _counts(shop.energy_price):
            lacks.append('the shop has no "energy_price" and no machine a "cost_per_hour"')
    return ", and ".join(lacks) or None


def _counts(rate: float | Signal | None) -> bool:
    return any(rate.values) if isinstance(rate, Signal) else bool(rate)


def _draws_power(shop: Instance) -> bool:
    options = (o for job in shop.jobs for operation in job.operations for o in operation.options)
    return bool(
        shop.auxiliary_power
        or (shop.transport and (shop.transport.loaded_power or shop.transport.empty_power))
        or any(machine.power or machine.idle_power for machine in shop.machines)
        or any(option.power or option.energy for option in options)
    )


def _uses_materials(shop: Instance) -> bool:
    operations = (operation for job in shop.jobs for operation in job.operations)
    return any(shop.materials.values()) and (
        any(machine.materials_per_hour for machine in shop.machines)
        or any(each.materials or any(o.materials for o in each.options) for each in operations)
    )
