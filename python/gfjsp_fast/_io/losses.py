"""What a shop loses when it is written in a format that cannot hold all of the model."""

from collections.abc import Collection, Iterable, Iterator

import msgspec

from gfjsp_fast._instance import Instance
from gfjsp_fast._io.messages import listed, warn
from gfjsp_fast._records import Record


def warn_of_losses(
    shop: Instance, place: object, kept: Collection[str], further: Iterable[str] = ()
) -> None:
    """Name the optional fields that the shop uses and that are not `kept`, and `further` losses.

    Fields are named as ``"job due"``, or, at the top level, ``"standby"``.
    """
    operations = [operation for job in shop.jobs for operation in job.operations]
    levels: dict[str, Collection[Record]] = {
        "": [shop],
        "machine ": shop.machines,
        "job ": shop.jobs,
        "operation ": operations,
        "option ": [option for operation in operations for option in operation.options],
        "transport ": [shop.transport] if shop.transport and "transport" in kept else [],
    }
    used = [level + name for level, records in levels.items() for name in _in_use(records)]
    if lost := [*(name for name in used if name not in kept and name != "name"), *further]:
        warn(f"{place}: this format drops {listed(lost)}. JSON and .xlsx keep everything")


def _in_use(records: Collection[Record]) -> Iterator[str]:
    for field in msgspec.structs.fields(next(iter(records))) if records else ():
        if not field.required and any(getattr(r, field.name) != field.default for r in records):
            yield field.name
