"""Warnings of what a new plan cannot do, or leaves out of account."""

from gfjsp_fast._goal import Goal, Lexicographic
from gfjsp_fast._io.messages import warn
from gfjsp_fast._replan.past import Past


def warn_of_limits(past: Past, goal: Goal, change_weight: float) -> None:
    """Warn where the plan may not be what the user expects."""
    _warn_of_stranded_jobs(past)
    _warn_of_removed_jobs(past)
    # The charge goes on objectives without a goal, and the makespan is one unless it is named.
    if (
        change_weight
        and isinstance(goal, Lexicographic)
        and {"makespan", *goal.objectives} <= set(goal.goals)
    ):
        warn("change_weight has no effect, as every objective has a goal; add one that has none")


def _warn_of_stranded_jobs(past: Past) -> None:
    for trip in (ride.row for ride in past.rides if ride.started):
        if past.caught.get(trip.job) != trip.operation:
            continue
        options = past.jobs[trip.job].operations[trip.operation].options
        if any(option.machine != trip.target for option in options):
            warn(
                f'job "{trip.job}", operation {trip.operation} was brought to "{trip.target}", '
                "and so waits for the machine. To move it, cut the job short there and add the "
                "rest as a new job."
            )


def _warn_of_removed_jobs(past: Past) -> None:
    with_setups = {machine.name for machine in past.shop.machines if machine.setups}
    started = [work.job for work in past.abandoned if work.machine in with_setups]
    started += [trip.job for trip in past.abandoned_trips if trip.vehicle is not None]
    for job in sorted(past.removed.intersection(started)):
        warn(
            f'job "{job}" was removed after it had started, so the plan does not know where it '
            "left setups and vehicles. Keep it in the shop, cut short to its started operations."
        )
