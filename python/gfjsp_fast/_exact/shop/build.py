"""Putting the features together."""

from gfjsp_fast._exact.shop import clamping, fleet, jobs, machines, orders, setups
from gfjsp_fast._exact.shop.floor import Floor


def add_rules(floor: Floor, *, disjunctive: bool, pairs: bool = False) -> None:
    """Add everything that makes a schedule valid.

    A `disjunctive` model keeps operations apart pair by pair, for a solver that has no resources.
    With `pairs` it has both, which shows the orders to the linear relaxation.
    """
    jobs.add_tasks(floor)
    machines.link_machines(floor)
    clamping.add_clamping(floor)
    setups.add_setups(floor)
    jobs.chain_jobs(floor)
    fleet.add_fleet(floor)
    if not disjunctive:
        machines.occupy_machines(floor)
    if disjunctive or pairs or floor.shop.has_intervals:
        orders.order_pairs(floor)
    orders.forbid_cycles(floor)
