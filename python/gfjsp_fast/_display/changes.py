"""What a new plan changed, in words."""

from gfjsp_fast._changes import Abandoned, Changes, Moved
from gfjsp_fast._display import words
from gfjsp_fast._display.clock import Clock
from gfjsp_fast._instance import Instance

_MOST_LINES = 12


def facts(shop: Instance, changes: Changes, clock: Clock) -> list[tuple[str, str]]:
    """Return labelled lines; those that continue a label have none of their own."""
    jobs = {job.name: job.operations for job in shop.jobs}

    def named(work: Abandoned | Moved) -> str:
        own = jobs.get(work.job, ())[work.operation : work.operation + 1]
        return f"{work.job}, {(own and own[0].name) or f'operation {work.operation}'}"

    def given_up(work: Abandoned) -> str:
        fate = "caught by downtime, done again" if work.reason == "breakdown" else "cancelled"
        return f"{named(work)} on {work.machine} from {clock.text(work.start)}: {fate}"

    def how_moved(move: Moved) -> str:
        parts = [f"{move.old_machine} to {move.machine}"] * (move.machine != move.old_machine)
        if move.shift:
            parts.append(
                f"{clock.length(abs(move.shift))} {'later' if move.shift > 0 else 'earlier'}"
            )
        return f"{named(move)}: {', '.join(parts)}"

    moved = sorted(changes.moved, key=lambda m: (m.machine == m.old_machine, -abs(m.shift)))
    elsewhere = sum(move.machine != move.old_machine for move in moved)
    trips = [f"{t.job}, trip from {t.source} to {t.target}" for t in changes.abandoned_trips]
    found = [("Replanned", f"at {clock.text(changes.at)}")]
    for label, names in ("Added", changes.added), ("Cancelled", changes.cancelled):
        found += [(label, ", ".join(_few(list(names))))] * bool(names)
    lost = _few([*map(given_up, changes.abandoned), *trips])
    found += [("" if number else "Abandoned", line) for number, line in enumerate(lost)]
    heading = f"{words.count(len(moved), 'operation')}, {elsewhere} to another machine"
    found.append(("Moved", heading if moved else "nothing"))
    return found + [("", f"  {line}") for line in _few(list(map(how_moved, moved)))]


def _few(lines: list[str]) -> list[str]:
    return lines[:_MOST_LINES] + [f"and {len(lines) - _MOST_LINES} more"] * (
        len(lines) > _MOST_LINES
    )
