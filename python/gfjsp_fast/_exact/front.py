"""The front of two objectives, by the epsilon-constraint method."""

from gfjsp_fast._exact.prover import Prover
from gfjsp_fast._exact.stage import Cap, Stage

#: At first no stage takes more of the remaining budget, so that a short run spreads its points.
_FIRST_SHARE = 0.125


def trace_front(prover: Prover, first: str, second: str) -> bool:
    """Find every point that no schedule beats. Return whether the front is proved complete."""
    return any(_sweep(prover, first, second, share) for share in (_FIRST_SHARE, 1.0))


def _sweep(prover: Prover, first: str, second: str, share: float) -> bool:
    # With the far end known, every later stage has a valid start, and the sweep a proved end.
    proved = prover.minimize(Stage({second: 1}), share)
    stage = Stage({first: 1})
    while prover.best(stage):
        proved &= prover.minimize(stage, share)
        reached = _values(prover, stage)[first]
        tied = Stage({second: 1}, [Cap({first: 1}, reached)])
        proved &= prover.minimize(tied, share)
        level = _values(prover, tied)[second]
        step = max(2 * prover.tolerance * abs(level), 1e-12)
        stage = Stage({first: 1}, [Cap({second: 1}, level - step)])
    return proved


def _values(prover: Prover, stage: Stage) -> dict[str, float]:
    # A schedule leaves the front only for one that every stage admits as well.
    return (prover.best(stage) or prover.run.schedules[0]).midpoints()
