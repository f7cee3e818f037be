"""The opening of a report: what a manager asks first."""

from gfjsp_fast._display import shares, words
from gfjsp_fast._display.floor import LOW, Floor
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._report.blocks import Card, Cards, Section, View
from gfjsp_fast._schedule import midpoint, pair

_MOST_NAMES = 3


def answers(view: View) -> Section:
    """When we are done, what is late, how much it takes, and how good the plan is."""
    floor = view.floor
    meters = [_meter(floor, meter) for meter in shares.METERS]
    cards = [_done(floor), _late(floor), _distance(view), *filter(None, meters)]
    several = len(view.result.schedules) > 1
    title = f"Schedule {view.number} at a glance" if several else "At a glance"
    return Section("answers", title, [Cards(cards)])


def _done(floor: Floor) -> Card:
    clock = floor.clock
    spread = ["with all durations low, to all high"] if LOW in floor.sides else []
    if clock.start is None:
        details = spread or ["after the start"]
        return Card("Done", words.figure(floor.makespan, 9), clock.unit, details)
    since = f"{clock.length(floor.makespan)} after {clock.text(0)}"
    return Card("Done", clock.text(floor.makespan), details=[since, *spread])


def _late(floor: Floor) -> Card:
    jobs, late = floor.shop.jobs, floor.lateness
    if not late:
        has_dues = any(job.due is not None for job in jobs)
        detail = "every due date is met" if has_dues else "no job has a due date"
        return Card("Late jobs", "None", details=[detail])
    details = [floor.describe_lateness(job) for job in list(late)[:_MOST_NAMES]]
    if len(late) > len(details):
        details[-1] += f", and {len(late) - len(details)} more"
    certain = sum(by[LOW] > 0 for by in late.values())
    return Card("Late jobs", words.figure((certain, len(late))), f"of {len(jobs)}", details, True)


def _meter(floor: Floor, meter: str) -> Card | None:
    total = floor.schedule.objectives[meter]
    if not any(pair(total)):
        return None
    parts = {k: midpoint(v) for k, v in shares.parts(floor.schedule, meter, "source", 100)}
    answer = words.figure(total, 4)
    if meter == "cost":
        answer = " to ".join(dict.fromkeys(f"{amount:,.2f}" for amount in pair(total)))
        if hire := shares.machine_time_cost(floor):
            parts = {"machine time": hire, "energy": midpoint(total) - hire}
    details = []
    if min(parts.values(), default=-1) >= 0:
        large = [(name, part / midpoint(total)) for name, part in parts.items()][:_MOST_NAMES]
        details = [", ".join(f"{share:.0%} {name}" for name, share in large if share > 0.005)]
    return Card(words.title(meter), answer, words.typeset(words.unit(meter, "")), details)


def _distance(view: View) -> Card:
    result, question = view.result, "Gap to the lower bound"
    ended = [] if result.status in ("feasible", "optimal") else [words.status(result)]
    ended = [f"status: {text.replace('goal_missed', 'goal missed')}" for text in ended]
    if result.gap is not None and view.number == 0:
        bound = f"no plan can beat {words.bound(result)}"
        bound += ", going by midpoints" if LOW in view.floor.sides else ""
        answer = "Proved optimal" if result.status == "optimal" else words.percent(result.gap)
        return Card(question, answer, details=[bound, *ended], alarming=bool(ended))
    gaps = {}
    for name in filter(result.bounds.__contains__, objectives_of(result.goal)):
        value, least = midpoint(view.floor.schedule.objectives[name]), result.bounds[name]
        gaps[name] = max(0, value - least) / (max(abs(value), abs(least)) or 1)
    if not gaps:
        return Card(question, "Unknown", details=["the result records no bound", *ended])
    (first, gap), *others = gaps.items()
    details = [", ".join(f"{words.percent(g)} on {name}" for name, g in others)] if others else []
    details += ["each bound is for that objective alone", *ended]
    return Card(question, words.percent(gap), f"on {first}", details, bool(ended))
