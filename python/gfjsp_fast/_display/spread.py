"""A simulation in words and tables."""

from gfjsp_fast._display import words
from gfjsp_fast._display.clock import Clock
from gfjsp_fast._schedule import pair
from gfjsp_fast._simulate import Simulation

SURE = 0.95
_COLUMNS = {"best": 0, "5%": 0.05, "median": 0.5, "95%": SURE, "worst": 1}
# Sampling leaves a mean or a quantile with no more digits than these.
_DIGITS = 4


def assumptions(simulation: Simulation) -> list[tuple[str, str]]:
    """Return how the scenarios were drawn and run, each fact under its heading."""
    within = f"within {words.number(simulation.spread)}% of the plan"
    if simulation.shop.has_intervals:
        within = "from their intervals" + (f", or {within}" if simulation.spread else "")
    planned = "in the low scenario" if simulation.shop.has_intervals else "planned"
    starts = "as early as possible" if simulation.early else f"no sooner than {planned}"
    return [
        ("Scenarios", f"{words.number(simulation.samples)}, seed {simulation.seed}"),
        ("Durations", f"drawn evenly {within}"),
        ("Starts", starts),
    ]


def objective_table(simulation: Simulation) -> list[list[str]]:
    """Return a row of headings, and one for each objective that is not always 0."""
    columns = [simulation.mean(), *map(simulation.quantile, _COLUMNS.values())]
    rows = [["objective", "planned", "mean", *_COLUMNS, "unit"]]
    for name, planned in simulation.schedule.objectives.items():
        cells = [words.figure(planned, _DIGITS), *(words.number(c[name], _DIGITS) for c in columns)]
        if name == "makespan" or set(cells) != {"0"}:
            rows.append([name, *cells, words.unit(name, simulation.shop.time_unit)])
    return rows


def done_by(simulation: Simulation) -> str:
    """Say by when the work is done in a `SURE` share of the scenarios."""
    shop, time = simulation.shop, simulation.quantile(SURE)["makespan"]
    clock = Clock(shop.time_unit, shop.start_time, time)
    if clock.start is None:
        return f"{words.number(time, _DIGITS)} {clock.unit}"
    is_long = time * clock.seconds_per_unit >= 1800
    return clock.text(clock.next_minute(time) if is_long else time)


def all_on_time(simulation: Simulation) -> str:
    """Say how likely it is that no job is late."""
    return chance(float((simulation.values["tardy_jobs"] == 0).mean()))


def risks(simulation: Simulation) -> list[tuple[str, float]]:
    """Return the jobs that are ever late with their chances, the highest first."""
    return sorted((r for r in simulation.chance_late.items() if r[1]), key=lambda r: -r[1])


def chance(share: float) -> str:
    """Write a chance, which reads 0% or 100% only if it is."""
    if share in (0, 1):
        return f"{share:.0%}"
    return "over 99.9%" if share > 0.9995 else words.percent(share)


def varies(simulation: Simulation, objective: str) -> bool:
    """Whether an objective differs between scenarios by more than rounding."""
    column = simulation.values[objective]
    size = max(1.0, *map(abs, pair(simulation.schedule.objectives[objective])))
    return bool(column.max() - column.min() > 1e-8 * size)
