"""A result or a simulation in a few lines of text."""

from gfjsp_fast._display import changes, front, spread, words
from gfjsp_fast._display.floor import Floor
from gfjsp_fast._display.text import aligned, printable
from gfjsp_fast._goal import objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._result import Result
from gfjsp_fast._simulate import Simulation

_MOST_LATE_JOBS = 8
_MOST_RISKS = 15
_MOST_SCHEDULES = 25


def summary(shop: Instance, result: Result) -> str:
    """Describe the best schedule, or the schedules of a front."""
    facts = words.verdict(result) + _published(result)
    if (size := len(result.schedules)) == 1:
        table = aligned(front.objective_table(result), "<><")
        facts = _deadlines(Floor(shop, result.best)) + facts
    else:
        numbers = front.sample(result, _MOST_SCHEDULES)
        rows = front.front_table(result, numbers)
        table = aligned(rows, ">" * (len(rows[0]) - 1) + "<")
        shown = f", of which {len(numbers)} are shown" if len(numbers) < size else ""
        facts.insert(0, ("Found", words.count(size, "schedule") + shown))
    if result.changes:
        facts += changes.facts(shop, result.changes, Floor(shop, result.best).clock)
    heading = words.introduction(shop)
    lines = [heading, "", *(f"  {line}" for line in table), "", *aligned(facts, "<<")]
    return printable(lines)


def simulation_summary(simulation: Simulation, number: int, schedules: int) -> str:
    """Describe the spread of schedule `number`, of a result that has that many `schedules`."""
    shop, rows = simulation.shop, spread.objective_table(simulation)
    facts = [("Done by", f"{spread.done_by(simulation)}, in {spread.SURE:.0%} of the scenarios")]
    if simulation.chance_late:
        facts.append(("On time", f"every job, in {spread.all_on_time(simulation)} of them"))
    risks = spread.risks(simulation)
    chances = [(spread.chance(share), job) for job, share in risks[:_MOST_RISKS]]
    if len(risks) > len(chances):
        chances.append(("", f"and {len(risks) - len(chances)} more, which --out lists"))
    facts += [
        ("" if row else "Chance late", line) for row, line in enumerate(aligned(chances, "><"))
    ]
    if schedules > 1:
        facts.append(("Schedule", f"number {number}, of a front of {schedules}"))
    facts += spread.assumptions(simulation)
    table = aligned(rows, "<" + ">" * (len(rows[0]) - 2) + "<")
    lines = [words.introduction(shop), "", *(f"  {line}" for line in table), ""]
    return printable([*lines, *aligned(facts, "<<")])


def _published(result: Result) -> list[tuple[str, str]]:
    if not (known := result.published) or "makespan" not in objectives_of(result.goal):
        return []
    parts = []
    if known.upper and (gap := result.published_gap) is not None:
        side = f"{words.percent(abs(gap))} {'above' if gap > 0 else 'below'}" if gap else "equal to"
        kind = "optimal" if known.lower == known.upper else "best known"
        parts.append(f"{side} the {kind} makespan of {words.number(known.upper)}")
    if known.lower is not None and known.lower != known.upper:
        parts.append(f"lower bound {words.number(known.lower)}")
    return [("Published", "; ".join(parts)), ("", f"from {known.source}")] if parts else []


def _deadlines(floor: Floor) -> list[tuple[str, str]]:
    jobs, clock, late = floor.shop.jobs, floor.clock, floor.lateness
    facts = [("Done", clock.text(floor.makespan))] if clock.start else []
    if not late:
        has_dues = any(job.due is not None for job in jobs)
        return [*facts, ("Late", "none")] if has_dues else facts
    lines = [floor.describe_lateness(job) for job in list(late)[:_MOST_LATE_JOBS]]
    if len(late) > len(lines):
        lines.append(f"and {len(late) - len(lines)} more")
    heading = f"{len(late)} of {words.count(len(jobs), 'job')}"
    return [*facts, ("Late", heading), *(("", f"  {line}") for line in lines)]
