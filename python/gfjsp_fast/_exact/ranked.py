"""Single, weighted and lexicographic goals, as a row of stages."""

import math
from collections.abc import Iterator

from gfjsp_fast._exact.prover import Prover
from gfjsp_fast._exact.stage import Cap, Stage
from gfjsp_fast._goal import Goal, Lexicographic, terms_of

#: Shortening a proved optimum may take as long again as the proof did, or else this many seconds.
_LEAST_FOR_TIES = 1.0


def levels(goal: Goal) -> list[Stage]:
    """Return what a goal minimizes, in order, without the caps that earlier levels impose."""
    if isinstance(goal, Lexicographic):
        return [Stage({name: 1}, (), goal.goals.get(name, -math.inf)) for name in goal.objectives]
    return [Stage(terms_of(goal, {}))]


def stages(prover: Prover, wanted: list[Stage]) -> Iterator[Stage]:
    """Yield each level, capped so that it cannot undo what the best schedule has by then."""
    caps: list[Cap] = []
    for level in wanted:
        yield level._replace(caps=tuple(caps))
        caps.append(Cap(level.terms, max(level.value(prover.run.schedules[0]), level.enough)))


def minimize_in_order(prover: Prover) -> None:
    """Settle each level in turn, and then prefer the shortest of equally good schedules."""
    run, wanted = prover.run, levels(prover.run.request.goal)
    # A level with no goal may never be settled, so at first it leaves half for the later ones.
    for share in (0.5, 1.0) if wanted[1:] else (1.0,):
        for number, stage in enumerate(stages(prover, wanted), 1):
            takes_all = stage.enough > -math.inf or number == len(wanted)
            prover.minimize(stage, 1.0 if takes_all else share)
    if is_proved(prover) and not run.is_over and Stage({"makespan": 1}) not in wanted:
        *_, shortest = stages(prover, [*wanted, Stage({"makespan": 1})])
        allowed = max(run.seconds, _LEAST_FOR_TIES) / run.seconds_left
        prover.minimize(shortest, allowed if 0 < allowed < 1 else 1.0)


def is_proved(prover: Prover) -> bool:
    """Whether no schedule is better than the best known."""
    return all(map(prover.is_settled, stages(prover, levels(prover.run.request.goal))))


def lower_bound(prover: Prover) -> float:
    """Return the bound on the level that decides `Result.value`."""
    goal, best = prover.run.request.goal, prover.run.schedules[0]
    deciding = terms_of(goal, best.midpoints())
    return next(prover.bound(s) for s in stages(prover, levels(goal)) if s.terms == deciding)
