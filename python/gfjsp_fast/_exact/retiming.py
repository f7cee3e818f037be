"""A solution's options and order, with everything as early as it can be."""

from gfjsp_fast._instance import Instance
from gfjsp_fast._schedule import Schedule


def without_waiting(shop: Instance, rows: Schedule) -> Schedule:
    """Return the checked schedule that the core decodes from rows in order of their starts."""
    from gfjsp_fast._evaluator import Evaluator

    jobs = {job.name: number for number, job in enumerate(shop.jobs)}
    sequence = [jobs[row.job] for row in rows.operations]
    in_job_order = sorted(rows.operations, key=lambda row: (jobs[row.job], row.operation))
    return Evaluator(shop, threads=1).decode(sequence, [row.option for row in in_job_order])
