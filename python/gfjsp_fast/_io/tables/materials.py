"""Materials, and what uses them up."""

from collections.abc import Collection
from typing import Any

from msgspec.structs import replace

from gfjsp_fast._instance import Job, Option
from gfjsp_fast._io.messages import quoted
from gfjsp_fast._io.tables.jobs import Routing, operation_numbers
from gfjsp_fast._io.tables.references import keyed, references
from gfjsp_fast._io.tables.table import Table


def read_materials(table: Table) -> dict[str, float]:
    """Return the kg CO2 for a unit of each material."""
    rows = keyed(table, "material", carbon=table.full("carbon", table.numbers("carbon")))
    return {name: row["carbon"] for name, row in rows.items()}


class Consumption:
    """The consumption table.

    A row with only a machine is for each hour of its processing. One with a job and an operation
    is for that operation, or, with an option's number from 1 or a machine, for those options.
    """

    def __init__(
        self,
        table: Table,
        materials: Collection[str],
        machines: dict[str, dict[str, Any]],
        routing: Routing,
        options: list[Option],
    ) -> None:
        """Give `machines` and `options` their amounts, and keep those of the operations."""
        self._routing = routing
        self._of_operations: dict[str, dict[float, dict[str, float]]] = {}
        of_options: dict[int, dict[str, float]] = {}
        rows = zip(
            table.full("material", references(table, "material", materials)),
            table.full("amount", table.numbers("amount")),
            references(table, "machine", machines),
            references(table, "job", routing),
            operation_numbers(table),
            table.numbers("option"),
            strict=True,
        )
        for index, (material, amount, machine, job, step, option) in enumerate(rows):
            if machine and job is None and step is None and option is None:
                users = [machines[machine].setdefault("materials_per_hour", {})]
            elif job is None or step is None:
                raise table.error(index, "give a machine, or a job and an operation")
            elif step not in routing[job]:
                raise table.error(index, f"job {quoted(job)} has no operation {step:g}")
            elif machine is None and option is None:
                users = [self._of_operations.setdefault(job, {}).setdefault(step, {})]
            else:
                users = [
                    of_options.setdefault(row, {})
                    for number, row in enumerate(routing[job][step], 1)
                    if option in (None, number) and machine in (None, options[row].machine)
                ]
            if not users:
                raise table.error(index, f"operation {step:g} of that job has no such option")
            for amounts in users:
                if material in amounts:
                    raise table.error(index, f"it gives {quoted(material)} a second amount")
                amounts[material] = amount
        for row, amounts in of_options.items():
            options[row] = replace(options[row], materials=amounts)

    def added_to(self, job: Job) -> Job:
        """Return the job with its operations' amounts."""
        if not (used := self._of_operations.get(job.name)):
            return job
        steps = zip(self._routing[job.name], job.operations, strict=True)
        return replace(
            job, operations=tuple(replace(s, materials=used.get(n, {})) for n, s in steps)
        )
